"""Extractors that turn tables into facts."""
