"""Adjusting the keys of a case to measurements."""
