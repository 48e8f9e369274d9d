"""What is true and worth saying, as frozen dataclasses. Every threshold is here, and no word of a page."""
