"""Proofs that a walk never stops: their form, their checker, and the search for one."""
