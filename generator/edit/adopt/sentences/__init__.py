"""Figures in running text: which of them the data can print, and which it contradicts."""

from generator.edit.adopt.sentences.walk import link_sentences

__all__ = ["link_sentences"]
