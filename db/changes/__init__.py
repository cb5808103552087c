"""What differs between two documents, in facts and in wording."""
