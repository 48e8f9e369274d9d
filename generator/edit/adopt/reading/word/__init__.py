"""Word files, prepared for pandoc."""
