"""Typed tables, held against the data, and the text's references to tables and figures."""
