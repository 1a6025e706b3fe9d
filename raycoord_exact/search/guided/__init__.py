"""Nodes solved by HiGHS, and the exact bounds, fixings and points made from its answers."""
