"""The repaired rules: round along the ray in a reduced lattice basis, testing every constraint."""

from raycoord_exact.walking.repaired.entry import follow_repaired, propose_point

__all__ = ["follow_repaired", "propose_point"]
