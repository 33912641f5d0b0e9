"""Straight-sided splined joints: the choice of a size, and its check against crushing."""
