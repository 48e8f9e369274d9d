"""The vocabulary of an inventory: categories, pollutants, units, notation keys and submissions."""
