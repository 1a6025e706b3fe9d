"""MPS, in fixed and in free form."""
