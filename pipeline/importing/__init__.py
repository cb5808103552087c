"""Makers' own lists of lay-ups."""
