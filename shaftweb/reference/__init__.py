"""The tables of every calculation, for students to read."""
