"""The functions that the cltbase package exports. Import them from there."""
