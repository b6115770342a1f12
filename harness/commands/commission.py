"""`dlvn355 commission`: tries every instrument and path of a new or changed bench."""

from contextlib import closing
from pathlib import Path

from harness.archive import names
from harness.archive.commit import write_durably
from harness.archive.folder import InstrumentLog, new_folder
from harness.bench.protection.rf_marker import RF_NOT_CONFIRMED
from harness.bench.session import RF_IS_OFF, BenchSession, RfState
from harness.commissioning.commission import Commission
from harness.commissioning.report import PAGE, report_files, without_the_dut
from harness.commissioning.trial import load_trial
from harness.errors import BenchFault, Refusal, writing
from harness.operator import status
from harness.operator.command_desk import this_desk
from harness.system import interrupts
from harness.system.console import say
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
        for warning in (*path.warnings, *path.notes):
            print(f"\n{path.name}: {warning.vi}\n{path.name}: {warning.en}")
        if path.lines:
            print(f"\n# {words('Cho tuyến {p} trong tệp bàn đo', 'For the path {p} in the bench file', p=path.name)}")
            print(*(f"    {line}" for line in path.lines), sep="\n")


def commissioned(session: BenchSession, folder: Path) -> tuple[Commission, bool]:
    """RF is off and the folder is written, however it ends."""
    job, finished = session.job, False
    with closing(InstrumentLog(folder)) as log:
        session.log_to(lambda line: log(without_the_dut(job, line)), folder / names.LOG)
        commission = Commission(session)
        try:
            commission.run()
            finished = True
        finally:
            with interrupts.Shield():
                session.make_safe()
                if session.rf is RfState.MAY_BE_ON:
                    commission.findings.add("generator", "switch_off", BenchFault(RF_NOT_CONFIRMED))
                ok = finished and not commission.findings.troubles
                with writing(folder):
                    for name, data in report_files(job, commission, ok=ok, finished=finished).items():
                        write_durably(folder / name, data)
                if not finished:
                    if session.rf is RfState.OFF:
                        session.desk.tell(RF_IS_OFF)
                    session.desk.tell(words("Đã dừng. Báo cáo: {p}", "Stopped. Report: {p}", p=folder / PAGE))
    return commission, ok


def run(job: Path, reports: Path) -> None:
    loaded = load_trial(job).job
    if not loaded.is_live:
        raise Refusal(
            Words("Công việc này không dùng thiết bị nào.", "This job uses no instrument, so there is nothing to try.")
        )
    with interrupts.handled(), this_desk() as desk, BenchSession(loaded, desk, "dlvn355 commission") as session:
        folder = new_folder(reports, "commission", loaded.bench.name)
        status.show(report=str(folder.resolve()), simulated=bool(loaded.simulation))
        commission, ok = commissioned(session, folder)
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
