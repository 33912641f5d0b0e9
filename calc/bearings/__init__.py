"""Rolling bearings, chosen by rating life (GOST 18855, ISO 281)."""
