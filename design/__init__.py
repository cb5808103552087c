"""Preliminary design to Eurocode 5, vectorised over lay-ups."""
