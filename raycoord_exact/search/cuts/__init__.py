"""Cutting planes. Separators propose a ``Recipe``; ``mir.py`` alone turns one into a fact."""
