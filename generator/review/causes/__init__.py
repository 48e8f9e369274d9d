"""Findings with one cause, put together as one."""
