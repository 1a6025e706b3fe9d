"""Exact linear programming: simplex, and confirmation and repair of a proposed basis."""
