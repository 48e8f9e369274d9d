"""Commands that change a report folder: init, import and next."""
