"""What an open value is likely to be. A draft is only offered: a person compares it with the page."""
