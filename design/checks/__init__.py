"""Checks that several kinds of element share."""
