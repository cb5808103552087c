"""Adding, reading again and removing documents and lists."""
