"""Bridges to SciPy, SymPy, highspy and PuLP."""
