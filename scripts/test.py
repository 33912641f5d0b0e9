#!/usr/bin/env python3
"""Set up whatever is missing, and run the tests. Arguments go to pytest."""

import sys

from environment import CHROMIUM, PYTHON, find_chromium, prepare, require, run

if __name__ == "__main__":
    prepare("requirements-dev.txt")
    advice = "Install Chromium or Chrome, or set CHROMIUM to the path of its program."
    require("Chromium", find_chromium, CHROMIUM, advice)
    run(PYTHON, "-m", "pytest", *(sys.argv[1:] or ["-q", "-n", "auto", "--maxprocesses", "4"]))
