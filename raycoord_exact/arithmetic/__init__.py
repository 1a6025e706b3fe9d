"""Rationals in and out, surds, sparse exact linear algebra and lattice reduction."""
