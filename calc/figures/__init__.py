"""Schemes and diagrams. Figures are laid out in mm and rendered by matplotlib."""
