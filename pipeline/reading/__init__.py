"""Readers: a PDF or a text conversion becomes a Document."""
