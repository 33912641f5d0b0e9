"""The sequence `fatigue-shaft`: a diameter from power and speed, then an asymmetric cycle."""
