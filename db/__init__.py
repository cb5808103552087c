"""Stored facts, the warehouse and the queries on it."""
