"""python -m benchmarks.races [ROUNDS]: each pair of commands that write, from two processes at once."""

import sys
import tempfile
from pathlib import Path

from tests.race import PAIRS, race

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        races = race(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 40)
    print(f"{len(PAIRS)} pairs, {races} races: no event was lost, and no number was used twice")
