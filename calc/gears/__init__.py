"""Steel gear pairs: spur, helical, open and bevel."""
