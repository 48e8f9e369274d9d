"""The summary of a diff, made from the facts of both sides."""
