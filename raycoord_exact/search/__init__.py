"""Branch and cut with a proof of every answer."""
