"""Seeded families of models. A case depends only on its family, seed, index and dimension."""
