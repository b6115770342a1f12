"""What the run page's forms do. Each goes through its command, and tells what it finds with `say`."""

import datetime
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from flask import request

from harness.commands import amend, issue, review, sign, withdraw
from harness.commands.compare import COVERAGE_FACTORS
from harness.commands.entries import typed
from harness.errors import InputError, Refusal
from harness.formats import quantities
from harness.job.model.administrative import AMENDABLE
from harness.panel import sent, state
from harness.system.console import say
from harness.words import Words

_THIS_FIELD = Words("Ô này", "This field")


class Mistake(Refusal):
    """One that belongs beside a field of the form."""

    def __init__(self, field: str, message: Words) -> None:
        super().__init__(message)
        self.field = field


def for_the_page(refused: Refusal | InputError | None) -> dict[str, object]:
    """What paperwork.html shows above a form, and beside its fields."""
    if isinstance(refused, Mistake):
        return {"errors": [], "mistakes": {refused.field: [refused.words]}}
    errors = refused.faults[:20] if isinstance(refused, InputError) else [refused.words] if refused else []
    return {"errors": errors, "mistakes": {}}


def needed(field: str) -> str:
    if not (text := request.form.get(field, "")).strip():
        raise Mistake(field, Words("Hãy điền ô này.", "Fill this in."))
    try:
        return typed(state.say(_THIS_FIELD), text)
    except Refusal as error:
        raise Mistake(field, error.words) from None


def optional(field: str) -> str | None:
    return needed(field) if request.form.get(field, "").strip() else None


def day(field: str) -> datetime.date:
    try:
        return quantities.day(needed(field))
    except quantities.BadValue as error:
        raise Mistake(field, error.words) from None


def coverage_factor() -> float | None:
    if not (text := optional("coverage_factor")):
        return None
    with suppress(ValueError):
        if COVERAGE_FACTORS[0] <= (number := float(text.replace(",", "."))) <= COVERAGE_FACTORS[1]:
            return number
    raise Mistake("coverage_factor", Words("Hãy cho một số từ 1 đến 5.", "Give a number from 1 to 5."))


def _issue(folder: Path) -> None:
    specimen = request.form["action"] == "specimen"
    number, approver = map(optional if specimen else needed, ("number", "approver"))
    more = {field: optional(field) for field in ("reason", "title", "stamp", "replaces")}
    with sent.signing_key() as key:
        issue.run(folder, number, approver, specimen, sign=key, **more)


def _sign(folder: Path) -> None:
    with sent.signing_key(needed=True) as key:
        if key and (warning := sign.apply(folder, key).warning):
            say(warning)


def _amend(folder: Path) -> None:
    field = request.form["field"] if request.form["field"] in AMENDABLE else ""
    amend.apply(folder, needed("by"), needed("why"), [f"{field}={request.form['value']}"])


ACTIONS: dict[str, Callable[[Path], None]] = {
    "review": lambda folder: say(*review.apply(folder, needed("reviewer"))),
    "specimen": _issue,
    "issue": _issue,
    "sign": _sign,
    "amend": _amend,
    "withdraw": lambda folder: withdraw.run(folder, needed("withdrawn_by"), needed("withdrawn_why")),
}
