"""The ray and coordinate-rounding walk, in exact arithmetic."""
