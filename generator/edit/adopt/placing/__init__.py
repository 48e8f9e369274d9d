"""Splits documents by their headings, and finds each stretch its place in the report."""
