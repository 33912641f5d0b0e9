"""Each is run as `python -m benchmarks.NAME`. docs/speed.md has the figures."""
