"""A checked shaft along its whole axis: curves, notches, remedies and comparisons."""
