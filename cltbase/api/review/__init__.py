"""What a person decides about a document: corrections, entries and the review of open values."""
