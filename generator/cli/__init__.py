"""The command `iir`. Each command imports its code only when it runs, so that help is instant."""

from generator.cli.entry import main

__all__ = ["main"]
