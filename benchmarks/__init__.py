"""Speed, and the checks that are too long for CI: `python -m benchmarks`."""
