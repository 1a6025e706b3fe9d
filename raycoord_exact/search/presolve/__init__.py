"""Reductions of a formulation, each backed by facts. None removes a point that could be best."""
