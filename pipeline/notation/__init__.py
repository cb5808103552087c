"""What a piece of text means: numbers, dates, labels and qualifiers."""
