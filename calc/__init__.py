"""The calculations and their marking. No models and no requests."""

from .moved import install

install()

# Stored with every check and hand-in. Raise it when a formula, a table or a marking rule changes.
METHOD_VERSION = "4"
