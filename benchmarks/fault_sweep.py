"""python -m benchmarks.fault_sweep [EXAMPLE [STRIDE]]: each fault, and an interruption, at each step of a small job."""

import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tests.fault_trial import TROUBLES, count_steps, trial


def outcome(case):
    with tempfile.TemporaryDirectory() as folder:
        try:
            return trial(Path(folder), *case)
        except Exception as error:
            print(f"BROKEN {case}: {error!r}", flush=True)
            return "broken"


def main(example="live", stride="1"):
    with tempfile.TemporaryDirectory() as folder:
        steps = count_steps(Path(folder), example)
    cases = [(trouble, step, example) for trouble in TROUBLES for step in range(1, steps + 1, int(stride))]
    with ProcessPoolExecutor(3) as pool:
        ended = Counter(pool.map(outcome, cases, chunksize=8))
    print(f"{example}: {len(TROUBLES)} troubles, {steps} steps, {len(cases)} trials: {dict(ended)}")
    return bool(ended["broken"])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
