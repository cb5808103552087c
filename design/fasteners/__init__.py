"""Least distances and characteristic values of fasteners."""
