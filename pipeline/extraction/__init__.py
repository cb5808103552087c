"""Facts from a document's tables and sentences."""
