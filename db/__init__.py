"""The warehouse and the queries on it."""
