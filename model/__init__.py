"""What all stages share: properties, units, lay-ups and the records of the tables."""
