"""python -m benchmarks.coverage: how often K ± U holds the simulator's hidden K, through the SCPI drivers."""

import tempfile
from pathlib import Path

from tests.bench.test_hidden_truth import coverage

with tempfile.TemporaryDirectory() as folder:
    held, points = coverage(Path(folder), 80, by_hand=False)
print(f"{held} of {points} points: {held / points:.1%}")
