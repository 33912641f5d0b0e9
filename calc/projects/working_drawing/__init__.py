"""The working drawing of a reducer shaft."""
