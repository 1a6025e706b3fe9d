"""Cuts a failing model down while the same kind of fault remains."""

from raycoord_exact.differential.shrinking.reducing import shrink
from raycoord_exact.differential.shrinking.shrunk import Shrunk

__all__ = ["Shrunk", "shrink"]
