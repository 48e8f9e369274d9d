"""What templates see: the facts, with figures that print themselves and names that link. A view decides nothing."""
