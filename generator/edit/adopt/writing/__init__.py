"""Passages as templates, with their pictures and references, and the account of it all."""
