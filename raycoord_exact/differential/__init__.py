"""Compares float implementations with the exact answer and keeps the failures."""
