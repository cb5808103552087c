"""From a file to validated facts, and the data folder that keeps them."""
