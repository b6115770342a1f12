"""What the pages share: the workspace, the run in hand, and the reader's language."""

import threading
from pathlib import Path
from typing import cast

from flask import abort, current_app, g

from harness.bench.station.links import RF_NOT_CONFIRMED
from harness.errors import Refusal
from harness.panel.child import Child
from harness.panel.left_on import rf_may_be_on
from harness.words import Words


class Panel:
    def __init__(self, workspace: Path) -> None:
        self.workspace = workspace
        self.reports = workspace / "reports"
        self.child: Child | None = None  # the last one, even after its end
        self.job_name: str | None = None  # that the child was started from
        self.one_at_a_time = threading.Lock()
        self._rf_was_in_doubt = rf_may_be_on(self.reports)  # before this child

    @property
    def is_busy(self) -> bool:
        return self.child is not None and not self.child.has_ended

    @property
    def alarm(self) -> Words | None:
        """It stays until a real generator is confirmed off, by a run or by a person."""
        if self.child and (self.child.alarm or self.child.has_confirmed_rf_off):
            return self.child.alarm
        return RF_NOT_CONFIRMED if self._rf_was_in_doubt else None

    def clear_alarm(self) -> None:
        self._rf_was_in_doubt = False
        if self.child:
            self.child.alarm = None

    def start(self, argument: str, job_name: str | None = None) -> None:
        with self.one_at_a_time:
            if self.is_busy:
                raise Refusal(
                    Words(
                        "Bàn đo đang có một lần chạy. Hãy hoàn thành hoặc dừng nó trước.",
                        "A run is under way at the bench. Finish or stop it first.",
                    )
                )
            self._rf_was_in_doubt = self.alarm is not None
            self.child, self.job_name = Child(self.workspace, argument), job_name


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
