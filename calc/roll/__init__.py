"""The work roll of a two-high cold-rolling stand."""
