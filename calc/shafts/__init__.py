"""Strength and stiffness of a stepped shaft on two supports."""
