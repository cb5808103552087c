"""Questions about the stored facts, and what changed between issues."""
