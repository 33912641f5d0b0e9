"""Proportioning a reducer shaft from its torque."""
