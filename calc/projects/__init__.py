"""Whole assignments, which chain the other sequences."""
