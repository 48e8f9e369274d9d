"""From results to Markdown pages, charts and downloads."""
