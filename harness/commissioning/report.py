"""The commissioning folder. It is what a lab sends us, so it holds nothing of the customer or their sensor."""

import json
import re
from typing import Any

from harness import __version__
from harness.archive.names import COMMISSION
from harness.commissioning.commission import Commission, PathFound
from harness.documents.pages import render
from harness.documents.plot import Series, plot
from harness.job.model.job import Job
from harness.words import figure

PAGE = "commission.html"
TRANSCRIPTS = "transcripts.json"
_TITLE = "Chạy thử bàn đo / Commissioning"


def without_the_dut(job: Job, text: str) -> str:
    """A sensor tells its serial in its replies. Digits that are only part of a number stay."""
    return (
        re.sub(rf"(?<![\w.]){re.escape(job.dut.serial)}(?![\w]|\.\d)", "X", text, flags=re.IGNORECASE)
        if len(job.dut.serial) > 3
        else text
    )


def _path(found: PathFound) -> dict[str, Any]:
    steadiness = found.steadiness
    return {
        "name": found.name,
        "gain_db": max(found.gains.values(), default=None),
        "gains": [{"frequency_hz": frequency, "gain_db": gain} for frequency, gain in found.gains.items()],
        "settling_s": steadiness.settling if steadiness else None,
        "drift_db": steadiness.drift_db if steadiness else None,
        "drift_seconds": steadiness.drift_seconds if steadiness else None,
        "lines": found.lines,
        "keys": found.keys,
        "warnings": [each.en for each in found.warnings],
        "notes": [each.en for each in found.notes],
        "notes_vi": [each.vi for each in found.notes],
        "warnings_vi": [each.vi for each in found.warnings],
    }


def _plots(found: PathFound) -> list[str]:
    gains = plot([Series(found.name, [(f, gain, 0) for f, gain in found.gains.items()])], "Độ lợi / Gain (dB)")
    series = [(at, change, 0.0) for at, change in found.steadiness.series] if found.steadiness else []
    after_a_step = plot(
        [Series("Sau một bước 10 dB / After a step of 10 dB", series)], "dB", lambda at: figure(at, "s")
    )
    return [gains, after_a_step]


def report_files(job: Job, commission: Commission, *, ok: bool, finished: bool = True) -> dict[str, bytes]:
    troubles, survey = commission.findings.troubles, commission.survey
    data = {
        "ok": ok,
        "finished": finished,
        "software": __version__,
        "bench": job.bench.name,
        "instruments": survey.identities,
        "paths": [_path(found) for found in commission.paths],
        "troubles": [
            {**each._asdict(), "problem": each.problem.en, "cure": (each.cure or each.problem).en}
            | {"problem_vi": each.problem.vi, "cure_vi": (each.cure or each.problem).vi}
            for each in troubles
        ],
    }
    body = render(
        "commission.html",
        ok=ok,
        has_warnings=any(found.warnings for found in commission.paths),
        bench=job.bench.name,
        instruments=list(survey.identities.items()),
        troubles=[[each.subject, each.command, each.reply, each.problem, each.cure or ""] for each in troubles],
        paths=[(found, _plots(found)) for found in commission.paths],
    )
    texts = {
        COMMISSION: json.dumps(data, ensure_ascii=False, indent=1),
        PAGE: render("page.html", title=_TITLE, body=body),
        TRANSCRIPTS: json.dumps([each.as_data() for each in survey.transcripts.values()], ensure_ascii=False),
    }
    return {name: without_the_dut(job, text).encode(errors="replace") for name, text in texts.items()}
