"""The vocabulary: properties, units, lay-ups and table definitions."""
