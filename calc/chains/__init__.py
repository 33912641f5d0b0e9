"""Open drives with a roller chain, sized by the pressure in its joints."""
