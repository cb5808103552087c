"""What a fact must pass to load, and what makes a valid one doubtful."""
