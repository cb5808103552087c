"""The data folder: its CSV files, its corrections, and changes that happen wholly or not at all."""
