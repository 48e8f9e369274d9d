"""Recomputes what the generated pages say from the input tables, and shares no code with the generator."""
