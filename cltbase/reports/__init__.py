"""Results as files: reports and spreadsheets."""
