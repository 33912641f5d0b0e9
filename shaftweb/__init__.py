"""The web application."""

import calc  # noqa: F401 (it serves the moved names of both packages)
