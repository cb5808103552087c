"""From a file to validated facts, a folder for each stage."""
