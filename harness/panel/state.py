"""What the pages share: the workspace, the run in hand, and the reader's language."""

import threading
from pathlib import Path
from typing import cast

from flask import abort, current_app, g

from harness.errors import Refusal
from harness.panel.child import Child
from harness.words import Words


class Panel:
    def __init__(self, workspace: Path) -> None:
        self.workspace = workspace
        self.reports = workspace / "reports"
        self.child: Child | None = None  # the last one, even after its end
        self.one_at_a_time = threading.Lock()

    @property
    def is_busy(self) -> bool:
        return self.child is not None and not self.child.has_ended

    def start(self, *arguments: str) -> None:
        with self.one_at_a_time:
            if self.is_busy:
                raise Refusal(
                    Words(
                        "Bàn đo đang có một lần chạy. Hãy hoàn thành hoặc dừng nó trước.",
                        "A run is under way at the bench. Finish or stop it first.",
                    )
                )
            self.child = Child(self.workspace, *arguments)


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
