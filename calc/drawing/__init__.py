"""Sheets drawn to the ESKD standards."""
