"""Fits, roughness, and form and position tolerances of a shaft."""
