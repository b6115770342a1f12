"""The steps of the procedure, as the cases call them."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from harness import __version__, interrupts
from harness.archive import manifest, names
from harness.archive.commit import commit
from harness.archive.folder import InstrumentLog, create_folder, holding, tied_to
from harness.archive.past_runs import meaning, read_runs, same_name
from harness.bench.addresses import real_addresses
from harness.bench.open_bench import RF_NOT_CONFIRMED, OpenBench
from harness.bench.power_sweep import PowerSweep
from harness.bench.reflection_sweep import sweep_reflection
from harness.bench.retry import retried
from harness.bench.trial import Trial, try_dut
from harness.calibration import remaining
from harness.calibration.start import Start
from harness.documents.bundle import all_documents
from harness.documents.record import plain_page
from harness.errors import cannot_write
from harness.job.data_files import Point
from harness.journal.chain import Journal, read_journal
from harness.journal.events import (
    FORMAT,
    Answered,
    Concluded,
    CrossChecked,
    Moment,
    PowerRead,
    PreviousRunFound,
    RecordedTaken,
    SittingBegun,
    StandardsJudged,
    Stopped,
    Superseded,
    of_kind,
)
from harness.locks import exclusive
from harness.metrology import monte_carlo
from harness.operator.desk import Desk
from harness.operator.questions import Operator
from harness.result import clauses
from harness.result.figures import Figures
from harness.result.measurements import Measurements
from harness.result.remarks import dut_setup
from harness.result.result import Result
from harness.result.selection import Selection
from harness.words import Words

if TYPE_CHECKING:
    from harness.bench.simulation import Simulator

_CROSS_CHECK_SEED = 355


class Room(NamedTuple):
    temperature: float  # °C
    humidity: float  # %RH
    condensation: bool


class Calibration:
    """`begin`, then the steps, then `finish`, whatever happened in between."""

    def __init__(self, start: Start, selection: Selection, desk: Desk) -> None:
        self.job = start.inputs.job
        self.selection = selection
        self.folder: Path | None = None
        self.simulator: Simulator | None = None
        self.result: Result | None = None  # once the folder is sealed
        self.rf_confirmed_off = True
        self._start = start
        self._desk = desk
        self._resources = ExitStack()
        self._journal: Journal | None = None
        self._bench: OpenBench | None = None
        self._figures: Figures | None = None

    @property
    def bench(self) -> OpenBench:
        assert self._bench
        return self._bench

    @property
    def operator(self) -> Operator:
        return self.bench.operator

    @property
    def journal(self) -> Journal:
        assert self._journal
        return self._journal

    def begin(self, reports: Path, changed_cases: Sequence[str] = ()) -> None:
        """Takes the locks, opens the run folder and the journal, then the instruments."""
        for address in sorted(real_addresses(self.job)):
            self._resources.enter_context(exclusive(address, address, f"job {self.job.record.number}"))
        with interrupts.Shield():
            log = self._open_folder(reports, changed_cases)
        events, desk, redirects = self.journal.events, self._desk, {}
        if self.job.simulation:
            from harness.bench import simulation  # only a simulated job loads the simulator

            spec = simulation.bench_spec(self.job, sitting=len(of_kind(events, SittingBegun)))
            self.simulator = self._resources.enter_context(simulation.Simulator(spec))
            desk, redirects = simulation.SimulatedDesk(self.simulator, desk), self.simulator.resources
        operator = Operator(self.job, desk, self.journal.note, remaining.kept_answers(self.job, events))
        self._bench = OpenBench(self.job, operator, self.journal.note, log, redirects)
        self.bench.open(remaining.needs(self.job, self.selection, events))

    def _open_folder(self, reports: Path, changed_cases: Sequence[str]) -> InstrumentLog:
        inputs, resumed = self._start.inputs, self._start.folder
        folder = resumed or create_folder(reports, inputs)
        self._resources.enter_context(holding(folder, "pytest"))
        earlier = read_journal(folder / names.JOURNAL) if resumed else None
        try:
            (folder / manifest.NAME).unlink(missing_ok=True)  # an open run is not sealed
        except OSError as error:
            raise cannot_write(error, folder) from None
        journal = Journal(folder / names.JOURNAL, earlier)
        self._resources.callback(journal.close)
        begun = SittingBegun(
            format=FORMAT,
            software=__version__,
            selection=self.selection.to_json(self.job),
            changed_cases=list(changed_cases),
            torn_line=earlier.torn.decode(errors="replace") if earlier and earlier.torn else None,
        )
        journal.note(begun if resumed else tied_to(inputs, begun))
        self.folder, self._journal = folder, journal
        if cut := Measurements(self.job, journal.events).cut_connection:
            readings = [event.n for event in of_kind(journal.events[cut.n :], PowerRead)]
            journal.note(Superseded(connection=cut.n, readings=readings, reason="the connection was cut"))
        log = InstrumentLog(folder)
        self._resources.callback(log.close)
        return log

    def standards(self) -> list[clauses.StandardInUse]:
        """Clause 4."""
        self.journal.note(StandardsJudged())
        return clauses.standards_in_use(self.job, self.journal.events)

    def room(self, moment: Moment) -> Room:
        """Clause 5, at the "start" or the "end"."""
        if (hygrometer := self.bench.hygrometer) and (settings := self.job.bench.hygrometer):
            readings = retried(partial(hygrometer.read_room, settings.channel), self.journal.note)
            for question, value in zip(clauses.ROOM, readings, strict=False):
                if self.job.answer(question) is None:
                    self.operator.accept(question, moment, value, "hygrometer")
        return Room(*(self.operator.answer(question, moment) for question in clauses.ROOM))

    def try_dut(self) -> Trial:
        """Clause 7.2."""
        return try_dut(self.bench) if remaining.needs_trial(self.job, self.journal.events) else Trial()

    def sweep_reflection(self) -> Figures:
        """Clause 7.3.1, at every frequency that the selected tests need."""
        measured = Measurements(self.job, self.journal.events)
        if frequencies := remaining.frequencies(self.job, self.selection, measured):
            self._figures = None
            sweep_reflection(self.bench, frequencies)
        elif self.job.recorded_reflection:
            self._take_recorded("reflection")
        return self._current_figures()

    def sweep_power(self) -> Figures:
        """Clause 7.3.2, at every selected point."""
        measured = Measurements(self.job, self.journal.events)
        if work := remaining.connections(self.job, self.selection, measured):
            self._figures = None
            PowerSweep(self.bench, work).run()
        elif self.job.recorded_readings:
            self._take_recorded("readings")
        return self._current_figures()

    def _take_recorded(self, what: Literal["readings", "reflection"]) -> None:
        if not any(event.what == what for event in of_kind(self.journal.events, RecordedTaken)):
            self._figures = None
            self.journal.note(RecordedTaken(what=what))

    def _current_figures(self) -> Figures:
        self._figures = self._figures or Figures(self.job, self.journal.events)
        return self._figures

    def cross_check(self, point: Point) -> tuple[float, float]:
        """The Monte Carlo 95 % interval of K."""
        interval = monte_carlo.coverage_interval(self._current_figures().cal_factor_at(point), _CROSS_CHECK_SEED)
        self.journal.note(
            CrossChecked(
                frequency_hz=point.frequency,
                level_w=point.level,
                seed=_CROSS_CHECK_SEED,
                draws=monte_carlo.DRAWS,
                interval=list(interval),
            )
        )
        return interval

    def failed_clause(self) -> str | None:
        """The marker of the first clause from 4 to 7.2 that is not met. It stops the later ones."""
        found = clauses.findings(self.job, self.journal.events)
        return next((marker for marker, finding in found.items() if finding.breaches), None)

    def conclude(self) -> Result:
        """Clause 9. It takes the closing conditions first, if there were opening ones."""
        opened = any(answer.question in clauses.ROOM for answer in of_kind(self.journal.events, Answered))
        if opened and not self.failed_clause():
            self.room("end")
        self._note_previous_run()
        self.journal.note(Concluded())
        return Result(self.job, self.journal.events, self._current_figures())

    def _note_previous_run(self) -> None:
        """Its figures go into this journal, so that the drift remark needs no other folder."""
        now = Result(self.job, self.journal.events, self._current_figures())
        if now.simulated or not self.folder:
            return
        same = meaning(self.job.plan.reference_frequency, dut_setup(self.job, now.events).correction)
        runs, _ = read_runs(self.folder.parent, self.job.dut.serial)
        runs = [run for run in runs if run.counts and same_name(run.model) == same_name(self.job.dut.model)]
        for last in [run for run in runs if run.date <= now.date and run.meaning == same][-1:]:
            factors = [[*point, *last.factors[point]] for point in self.job.plan.points if point in last.factors]
            self.journal.note(
                PreviousRunFound(run=last.folder.name, number=last.number, date=str(last.date), cal_factors=factors)
            )

    def make_safe(self) -> None:
        """RF off, before any file is written. It never raises, and does nothing the second time."""
        with interrupts.Shield():
            bench, self._bench = self._bench, None
            if bench and not bench.close():
                self.rf_confirmed_off = False
                self._desk.alarm(RF_NOT_CONFIRMED)

    def finish(self, why_stopped: Words | None = None, page: Callable[[str], str] = plain_page) -> None:
        """Writes the documents and seals the folder. Raises BenchFault if the disk refuses."""
        with interrupts.Shield(), self._resources:
            self.make_safe()
            if self.folder is None:
                return
            for stop in filter(None, (why_stopped, None if self.rf_confirmed_off else RF_NOT_CONFIRMED)):
                self.journal.note(Stopped(vi=stop.vi, en=stop.en))
            result = Result(self.job, self.journal.events, self._figures)
            commit(self.folder, all_documents(result, page))
            self.result = result
