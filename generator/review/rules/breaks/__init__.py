"""Breaks in time series, and the slips in spreadsheets that cause them."""
