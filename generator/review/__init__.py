"""Tools for the team and its reviewers: check, diff and explain."""
