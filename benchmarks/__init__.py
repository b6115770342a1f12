"""Speed, and the checks that are too long for CI: `python -m benchmarks`."""

import os
import tempfile

# A trial that leaves a simulated generator on must not alarm this PC.
_markers = tempfile.TemporaryDirectory()
os.environ["DLVN355_RF_MARKERS"] = _markers.name
_cache = tempfile.TemporaryDirectory()
os.environ["DLVN355_CACHE"] = _cache.name
