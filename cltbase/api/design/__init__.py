"""Checks, selection and projects, as frames."""
