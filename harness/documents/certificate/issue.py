"""What is decided when a certificate is issued."""

import datetime
from typing import NamedTuple

from harness.journal.events import Amended


class Issue(NamedTuple):
    """What the approver gives for one certificate, and what that certificate replaces."""

    number: str
    approver: str
    date: datetime.date
    replaces: str | None = None
    amendments: tuple[Amended, ...] = ()  # why it replaces that one
    specimen: bool = False
    reason: str | None = None  # why an implausible K is right
    title: str | None = None  # the approver's
    stamp: str | None = None  # the number of the calibration stamp
