#!/usr/bin/env python3
"""Set up whatever is missing, and run the tests. Arguments go to pytest.

With --postgresql first, it starts a PostgreSQL of its own and runs the tests that use a database.
"""

import os
import sys

from environment import CHROMIUM, PYTHON, find_chromium, prepare, require, run
from postgresql import cluster

USUAL = ["-q", "-n", "logical", "--dist", "worksteal"]

if __name__ == "__main__":
    prepare("requirements-dev.txt")
    if sys.argv[1:2] == ["--postgresql"]:
        with cluster() as url:
            os.environ["DATABASE_URL"] = url
            run(PYTHON, "-m", "pytest", "-p", "tests.on_postgresql", *(sys.argv[2:] or USUAL))
    else:
        advice = "Install Chromium or Chrome, or set CHROMIUM to the path of its program."
        require("Chromium", find_chromium, CHROMIUM, advice)
        run(PYTHON, "-m", "pytest", *(sys.argv[1:] or USUAL))
