"""What users change about the facts that were read: corrections, entries and accepted findings."""
