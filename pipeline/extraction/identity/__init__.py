"""Which document a file is, whether it is whole, and which product it belongs to."""
