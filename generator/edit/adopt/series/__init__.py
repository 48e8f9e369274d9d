"""Which series of the data a text names, and whether the figure that it gives is the same."""
