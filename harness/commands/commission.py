"""`dlvn355 commission`: tries every instrument and path of a new or changed bench."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from harness.archive import names
from harness.archive.commit import write_durably
from harness.archive.folder import InstrumentLog, new_folder
from harness.bench import simulation
from harness.bench.preflight import BEFORE_THE_GAIN_IS_KNOWN
from harness.bench.station.addresses import claimed
from harness.bench.station.links import RF_NOT_CONFIRMED, Links
from harness.commissioning.commission import Commission
from harness.commissioning.report import PAGE, report_files, without_the_dut
from harness.errors import BenchFault, Refusal, cannot_write
from harness.job.load import load_job
from harness.job.model.job import Job
from harness.operator.desk import Desk
from harness.operator.keyboard import open_keyboard
from harness.operator.terminal import Terminal
from harness.result.rules import TODAY
from harness.system import interrupts
from harness.system.console import say
from harness.system.windows_console import kept_awake
from harness.words import Words, words


def _show(commission: Commission) -> None:
    for name, identity in commission.survey.identities.items():
        print(f"{name}: {identity}")
    for number, trouble in enumerate(commission.findings.troubles, 1):
        print(f"\n{number}. {trouble.subject}, {trouble.step}")
        if trouble.command:
            print(f"   > {trouble.command}\n   < {trouble.reply or Words('không trả lời', 'no reply')}")
        for text in filter(None, (trouble.problem, trouble.cure)):
            print(f"   {text.vi}\n   {text.en}")
    for path in commission.paths:
        for warning in path.warnings:
            print(f"\n{path.name}: {warning.vi}\n{path.name}: {warning.en}")
        if path.lines:
            print(f"\n# {words('Cho tuyến {p} trong tệp bàn đo', 'For the path {p} in the bench file', p=path.name)}")
            print(*(f"    {line}" for line in path.lines), sep="\n")


def _desk_and_redirects(job: Job, resources: ExitStack) -> tuple[Desk, dict[str, str]]:
    resources.enter_context(kept_awake())
    terminal = Terminal(resources.enter_context(open_keyboard(0)), sys.stdout, sys.stderr)
    resources.callback(terminal.flush)
    if not job.simulation:
        return terminal, {}
    simulator = resources.enter_context(simulation.Simulator(simulation.bench_spec(job)))
    return simulation.SimulatedDesk(simulator, terminal), simulator.resources


@contextmanager
def _told_if_stopped(desk: Desk, last_words: list[Words]) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        for text in last_words:
            desk.tell(text)
        raise


def commissioned(job: Job, folder: Path, desk: Desk, redirects: dict[str, str]) -> tuple[Commission, bool]:
    """RF is off and the folder is written, however it ends."""
    last_words: list[Words] = []
    with _told_if_stopped(desk, last_words), closing(InstrumentLog(folder)) as log:
        links = Links(
            job.bench.visa_library, lambda line: log(without_the_dut(job, line)), folder / names.LOG, redirects
        )
        commission, finished = Commission(job, links, desk), False
        try:
            commission.run()
            finished = True
        finally:
            with interrupts.Shield():
                if not links.close():
                    commission.findings.add("generator", "switch_off", BenchFault(RF_NOT_CONFIRMED))
                    desk.alarm(RF_NOT_CONFIRMED)
                elif links.has_generator:
                    last_words.append(Words("RF đã tắt.", "RF is off."))
                ok = finished and not commission.findings.troubles
                try:
                    for name, data in report_files(job, commission, ok=ok).items():
                        write_durably(folder / name, data)
                except OSError as error:
                    raise cannot_write(error, folder) from None
                last_words.append(words("Đã dừng. Báo cáo: {p}", "Stopped. Report: {p}", p=folder / PAGE))
    return commission, ok


def run(job: Path, reports: Path) -> None:
    loaded = load_job(job, (*TODAY.checks, *BEFORE_THE_GAIN_IS_KNOWN)).job
    if not loaded.is_live:
        raise Refusal(
            Words("Công việc này không dùng thiết bị nào.", "This job uses no instrument, so there is nothing to try.")
        )
    with interrupts.handled(), claimed(loaded, "dlvn355 commission"), ExitStack() as resources:
        folder = new_folder(reports, "commission", loaded.bench.name)
        commission, ok = commissioned(loaded, folder, *_desk_and_redirects(loaded, resources))
    _show(commission)
    print(f"\n{Words('Báo cáo', 'Report')}: {folder / PAGE}")
    if not ok:
        count = len(commission.findings.troubles)
        raise Refusal(
            words("Số vấn đề: {n}. Hãy sửa, rồi chạy lại.", "Troubles: {n}. Mend them, and run this again.", n=count)
        )
    if any(path.warnings for path in commission.paths):
        say(
            Words(
                "Mọi bước đều chạy được, nhưng hãy đọc cảnh báo ở trên.",
                "Every step works, but read the warnings above.",
            )
        )
    else:
        say(Words("Mọi bước đều đạt.", "All is well."))
