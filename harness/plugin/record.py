"""One pytest-html report for each job, with the record in its summary."""

from pathlib import Path
from typing import Any

import pytest
import pytest_html
from pytest_html.report_data import ReportData
from pytest_html.selfcontained_report import SelfContainedReport
from pytest_html.util import _process_css, _read_template

from harness.documents.record.page import TITLE

_RESOURCES = Path(pytest_html.__file__).with_name("resources")
_LAYOUT = Path(__file__).with_name("record.css")


class RecordPage:
    """pytest-html's own `--html` makes one report a session, at a path that is fixed before the run folder exists."""

    def __init__(self, session: pytest.Session, folder: Path) -> None:
        self._session = session
        self._data = ReportData(session.config)
        css = _process_css(_RESOURCES / "style.css", []) + _LAYOUT.read_text(encoding="utf-8")
        self._report: Any = SelfContainedReport(
            folder / "record.html", session.config, self._data, _read_template([_RESOURCES]), css
        )
        self._report.pytest_sessionstart(session)
        self._data.title = TITLE

    def add(self, report: pytest.TestReport) -> None:
        self._report.pytest_runtest_logreport(report)

    def __call__(self, record: str) -> str:
        pages: list[str] = []
        self._data.additional_summary["prefix"].append(record)
        self._report._write_report = pages.append  # the run folder is written all at once, elsewhere
        self._report.pytest_sessionfinish(self._session)
        return pages[0]
