"""Official tables, read for `iir import`: Annex I workbooks, WebDab exports and plain emissions tables."""
