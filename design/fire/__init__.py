"""Charring, what it leaves of a section, and the checks that follow."""
