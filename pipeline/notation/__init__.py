"""What a piece of text means, whether it stands in a table or in a sentence: numbers, dates, labels and conditions."""
