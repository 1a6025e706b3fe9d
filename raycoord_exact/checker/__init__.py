"""Reads and checks certificates. Imports no solver code."""
