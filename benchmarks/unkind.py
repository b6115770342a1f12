"""python -m benchmarks.unkind [BENCHES]: seeded benches that drift, lag, bend and heat, with operators who slip."""

import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

from tests.direct import direct_links
from tests.unkind_trial import PATHS, trial


def outcome(seed):
    with tempfile.TemporaryDirectory() as folder, direct_links(), mock.patch("os.fsync"):
        try:
            return trial(Path(folder), seed)
        except Exception as error:
            print(f"BROKEN, seed {seed}: {error!r}", flush=True)
            return Counter(benches=1, broken=1)


def main(benches="2000"):
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(outcome, range(int(benches)), chunksize=4))
    rows = {path: sum(outcomes[index :: len(PATHS)], Counter()) for index, path in enumerate(PATHS)}
    total = rows["all"] = sum(outcomes, Counter())
    print(
        "| Path | Benches | Passes | Points within K ± U | Sound benches stopped or questioned |\n|---|---|---|---|---|"
    )
    for path, n in rows.items():
        coverage = f"{n['held']} of {n['points']}, {n['held'] / n['points']:.1%}"
        print(f"| {path} | {n['benches']} | {n['passes']} | {coverage} | {n['troubled']} of {n['sound']} |")
    return bool(total["broken"]) or total["held"] < 0.95 * total["points"] or total["troubled"] >= 0.01 * total["sound"]


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
