"""Writes a country's Informative Inventory Report. The Python interface is `generator.api`."""
