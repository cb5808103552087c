"""Extractors: a Document becomes rows of the public tables."""
