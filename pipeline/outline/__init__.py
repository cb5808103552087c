"""A document as clauses and printed values, and how much of them became facts."""
