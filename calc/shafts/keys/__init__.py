"""A keyed joint: its section, length and strength."""
