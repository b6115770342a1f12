"""What the pages share: the workspace, the run in hand, and the reader's language."""

import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, cast

from flask import abort, current_app, g

from harness.bench.protection import rf_marker
from harness.errors import Refusal
from harness.panel.child import Child
from harness.panel.screens import LastAnswers
from harness.words import Words


class Trial(NamedTuple):
    """A command that was started on a bench by itself."""

    command: str
    bench: str  # its file, from the workspace
    contents: list[bytes]  # of its files, for which the findings hold


class Panel:
    """The state that all pages share."""

    def __init__(self, workspace: Path) -> None:
        self.workspace = workspace
        self.reports = workspace / "reports"
        self.child: Child | None = None  # the last one, even after its end
        self.job_name: str | None = None  # that the child was started from
        self.last_answers = LastAnswers()
        self.trial: Trial | None = None  # if the child is no run
        self.one_at_a_time = threading.Lock()

    @property
    def is_busy(self) -> bool:
        return self.child is not None and not self.child.has_ended

    @property
    def alarm(self) -> Words | None:
        """It stays until a real generator is confirmed off, by a run or by a person."""
        return rf_marker.alarm() or (self.child.alarm if self.child else None)

    def clear_alarm(self) -> None:
        rf_marker.seen_off()
        if self.child:
            self.child.alarm = None

    def start(
        self, argument: str, job_name: str | None = None, more: Sequence[str] = (), trial: Trial | None = None
    ) -> None:
        with self.one_at_a_time:
            if self.is_busy:
                raise Refusal(
                    Words(
                        "Bàn đo đang có một lần chạy. Hãy hoàn thành hoặc dừng nó trước.",
                        "A run is under way at the bench. Finish or stop it first.",
                    )
                )
            self.child = Child(self.workspace, argument, *more, command=trial.command if trial else "")
            self.job_name, self.trial = job_name, trial


def panel() -> Panel:
    return cast(Panel, current_app.extensions["panel"])


def say(text: Words) -> str:
    return text.vi if g.language == "vi" else text.en


def entry(parent: Path, name: str) -> Path:
    """What stands under that name directly in `parent`, and is no link to elsewhere."""
    try:
        path = (parent / name).resolve(strict=True)
    except (OSError, ValueError, RuntimeError):
        abort(404)
    return path if path.parent == parent.resolve() else abort(404)
