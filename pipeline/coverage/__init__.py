"""Which printed values are read, held back or unread."""
