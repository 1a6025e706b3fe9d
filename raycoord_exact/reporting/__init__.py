"""Plots and the HTML report."""

VIEWS = ("auto", "plane", "slack", "steps")
