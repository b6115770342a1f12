"""The jobs that the command line names, loaded before anything is collected."""

from pathlib import Path

import pytest

from harness.calibration.remaining import person_needed
from harness.calibration.start import Start, new_run, resumed_run
from harness.errors import InputError, Refusal
from harness.words import safe_name, words
from harness.workspace import DEMO_JOB


class Jobs:
    """The jobs of one pytest session."""

    def __init__(self, config: pytest.Config, workspace: Path) -> None:
        self.workspace = workspace
        self.cases = workspace / "cases"
        self.reports = Path(config.option.reports or workspace / "reports").resolve()
        self.cross_check_asked = config.option.cross_check or any(
            "cross_check" in text for text in (config.option.markexpr, config.option.keyword, *config.args)
        )
        try:
            self.starts = self._load(config)
            if getattr(config.option, "tx", None) and not config.option.collectonly:
                self._refuse_people_under_xdist()
        except (InputError, Refusal) as error:
            raise pytest.UsageError(f"\n{error}") from None
        self.labels = _labels(self.starts)

    def _load(self, config: pytest.Config) -> list[Start]:
        option = config.option
        if option.resume and len(option.job or ()) > 1:
            raise Refusal(
                words(
                    "--resume chỉ nhận một --job: công việc của lần chạy đó, đã sửa địa chỉ hoặc 'gain'.",
                    "--resume takes one --job at most: that run's own, with a mended address or 'gain'.",
                )
            )
        if option.resume:
            job_file = Path(option.job[0]) if option.job else None
            only_cross_check = option.markexpr.strip() == "cross_check"
            return [resumed_run(Path(option.resume), job_file, only_cross_check=only_cross_check)]
        starts, faults = [], []
        for name in option.job or [self.workspace / DEMO_JOB]:
            try:
                starts.append(new_run(Path(name)))
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(faults)
        return starts

    def _refuse_people_under_xdist(self) -> None:
        for start in self.starts:
            if questions := person_needed(start.inputs.job):
                raise Refusal(
                    words(
                        "{job} cần người thực hiện trả lời ({questions}), mà với -n thì không hỏi được. Hãy bỏ -n.",
                        "{job} needs a person, as the operator must answer {questions}, and under -n (xdist) "
                        "nobody can be asked. Run it without -n.",
                        job=start.inputs.files.all[0].path,
                        questions=", ".join(questions),
                    )
                )


def _labels(starts: list[Start]) -> list[str]:
    """For test ids: ASCII of our own making, with no hyphen, and never the same twice."""
    names = (safe_name(start.inputs.job.dut.serial, 16).replace("-", "_") for start in starts)
    return [f"job{number}_{name}" for number, name in enumerate(names, 1)]
