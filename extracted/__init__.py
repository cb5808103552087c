"""The bundled facts: a folder of CSV files for each document."""
