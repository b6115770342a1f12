"""Breaks the code in many small ways, in a scratch copy, and prints each break that the tests do not notice.

It exits 1 if such a survivor is not in harmless.txt, or if one that is listed there is gone.
"""

import argparse
import contextlib
import importlib.util
import os
import shutil
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.mutation.groups import GROUPS

if not (hasattr(os, "fork") and importlib.util.find_spec("mutmut")):
    sys.exit('This needs Linux, macOS or WSL, and mutmut. Run: pip install ".[mutation]"')

from benchmarks.mutation.mutants import Mutant, mutants_of
from benchmarks.mutation.trials import Outcome, Trials

ROOT = Path(__file__).resolve().parents[2]
HARMLESS = Path(__file__).resolve().with_name("harmless.txt")
_REASON = "\nBecause "


def listed_as_harmless() -> Counter[str]:
    """Each entry excuses one mutant."""
    entries = [each.strip() for each in HARMLESS.read_text(encoding="utf-8").split("\n\n") if not each.startswith("#")]
    for entry in entries:
        if _REASON not in entry:
            sys.exit(f"{HARMLESS}: this entry needs a line that starts with 'Because':\n{entry}")
    return Counter(entry.partition(_REASON)[0] for entry in entries)


@contextlib.contextmanager
def in_scratch_copy() -> Iterator[None]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        tree, temporary = Path(folder).resolve() / "tree", Path(folder) / "temporary"
        shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns(".*", "__pycache__", "venv"))
        temporary.mkdir()
        tempfile.tempdir = str(temporary)
        sys.path.insert(0, str(tree))
        os.environ.update(PYTHONPATH=str(tree), TMPDIR=str(temporary), OPENBLAS_NUM_THREADS="1")
        with contextlib.chdir(tree):
            yield


def _is_in(entry: str, source: str) -> bool:
    place = entry.partition("\n")[0]
    return place == source or place.startswith((f"{source}::", f"{source}."))


def _sources(name: str, only: str) -> list[str]:
    sources = GROUPS[name].sources
    if any(_is_in(only, each) for each in sources):
        return [only]
    return [each for each in sources if not only or _is_in(each, only)]


def try_group(name: str, only: str, harmless: Counter[str]) -> tuple[str, bool]:
    """Its row of the table, and whether all is well."""
    group, started = GROUPS[name], time.monotonic()
    sources, mutants = _sources(name, only), []
    for source in sources:
        if not (found := list(mutants_of(source))):
            sys.exit(f"{source} has no mutant. Has it been renamed?")
        mutants += found
    unmet = Counter({entry: n for entry, n in harmless.items() if any(_is_in(entry, each) for each in sources)})
    outcomes: Counter[Outcome] = Counter()
    excused = unmet.total()

    def report(mutant: Mutant, outcome: Outcome) -> None:
        outcomes[outcome] += 1
        if outcome is Outcome.SURVIVED and unmet[str(mutant)]:
            unmet[str(mutant)] -= 1
        elif outcome is not Outcome.KILLED:
            print(f"{outcome.name}\n{mutant}\n", flush=True)

    if mutants and not Trials(group.tests, mutants, report).run():
        sys.exit(f"The tests must pass with no mutant. Run: pytest {' '.join(group.tests)}")
    for entry in unmet.elements():
        print(f"GONE OR KILLED, so take it out of {HARMLESS.name}\n{entry}\n")
    excused -= unmet.total()
    survived, timed_out = outcomes[Outcome.SURVIVED] - excused, outcomes[Outcome.TIMED_OUT]
    cells = (name, len(mutants), outcomes[Outcome.KILLED], timed_out, excused, survived)
    return f"| {' | '.join(map(str, cells))} | {time.monotonic() - started:.0f} s |", not (survived or unmet.total())


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.mutation", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{', '.join(GROUPS)}; all by default")
    parser.add_argument("--only", default="", metavar="FILE[::NAME]", help="one file of a group, or one function")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - GROUPS.keys():
        parser.error(f"no group is named {', '.join(unknown)}. Use: {', '.join(GROUPS)}")
    names, only, harmless = arguments.groups or list(GROUPS), arguments.only, listed_as_harmless()
    if not (names := [name for name in names if _sources(name, only)]):
        parser.error(f"{only} is in none of these groups")
    every_source = [source for group in GROUPS.values() for source in group.sources]
    for entry in harmless:
        if not any(_is_in(entry, source) for source in every_source):
            sys.exit(f"{HARMLESS}: this entry is in no group. Correct its file, or take it out:\n{entry}")
    with in_scratch_copy():
        rows, sound = zip(*(try_group(name, only, harmless) for name in names), strict=True)
    print("| Group | Mutants | Killed | Timed out | Harmless | Survived | Time |\n|---|---|---|---|---|---|---|")
    print(*rows, sep="\n")
    return 0 if all(sound) else 1


sys.exit(main())
