"""python -m benchmarks [NAME ...] prints a table, and exits 1 if a figure is past its limit."""

import sys
import tempfile
from pathlib import Path

from benchmarks.speed import BENCHMARKS
from harness.system.console import tolerate_any_letter

if unknown := set(sys.argv[1:]) - BENCHMARKS.keys():
    sys.exit(f"No benchmark is named {', '.join(unknown)}. Use: {', '.join(BENCHMARKS)}")
tolerate_any_letter()
print("| Work | Measured | Limit |\n|---|---|---|")
missed = False
for name in sys.argv[1:] or BENCHMARKS:
    with tempfile.TemporaryDirectory() as folder:
        for work, figure, limit, unit in BENCHMARKS[name](Path(folder)):
            past = bool(limit) and figure > limit
            missed |= past
            print(
                f"| {work} | {figure:.3g} {unit}{' MISSED' if past else ''} | {f'{limit} {unit}' if limit else ''} |",
                flush=True,
            )
sys.exit(missed)
