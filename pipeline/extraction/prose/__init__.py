"""Extractors that turn sentences into facts."""
