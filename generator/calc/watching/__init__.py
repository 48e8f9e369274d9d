"""Finds out what a piece of work reads, so that it need not be done again while all of that stays the same."""
