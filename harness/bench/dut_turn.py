"""The DUT's sweep, at the standard's settings or levelled by a feedthrough. It must agree with the others."""

from collections.abc import Iterator
from enum import Enum, auto
from functools import partial

from harness.bench import agreement
from harness.bench.agreement import UNREPEATABLE, Response
from harness.bench.guard import Implausible
from harness.bench.levelling import Leveller
from harness.bench.mating import REMEASUREMENTS, Doubt, Mating
from harness.bench.progress import Progress
from harness.bench.rf_bench import RfBench
from harness.bench.sample import Sample
from harness.bench.turn import Ledger, Swept, Turn, Work
from harness.bench.units import to_db
from harness.job.data_files import Point, point_name
from harness.journal.events import ConnectionBegun, Revisited
from harness.limits import PLAUSIBLE_CAL_FACTOR, SOURCE_DRIFT
from harness.metrology.ratio import Connection
from harness.words import words

_REVISIT_READINGS = 2


class _End(Enum):
    SWEPT = auto()
    MATE_AGAIN = auto()
    STANDARD_IS_ODD = auto()


class DutTurn(Turn):
    def __init__(
        self, bench: RfBench, work: Work, ledger: Ledger, progress: Progress, standard: Swept, earlier: Swept
    ) -> None:
        """`standard` is this connection's sweep and `earlier` the one before. A feedthrough has only an earlier one."""
        super().__init__(bench, work, ledger, progress)
        self.swept: dict[Point, list[Sample]] = {}
        self._standard = standard
        self._earlier = earlier
        self._doubted: dict[Point, float] = {}  # the ratio that an earlier mating of this turn gave

    def sweep(self) -> bool:
        """False if the whole connection must be made again."""
        trial = self._trial_to_revisit()
        for attempt in range(REMEASUREMENTS):
            mating = self._mate(self._bench.dut, self._standard if self._standard.samples else self._earlier)
            with mating.port.source.session():
                doubt = self._revisit(trial, mating) if trial else None
                end = _End.MATE_AGAIN if doubt and not attempt and mating.wants_again(doubt) else self._points(mating)
            if end is not _End.MATE_AGAIN:
                return end is _End.SWEPT
            mating.supersede("it disagrees with the earlier matings")
        raise Implausible(UNREPEATABLE)

    def _points(self, mating: Mating) -> _End:
        for samples in self._measured(mating):
            point, (ratio, tolerated) = samples[0].point, self._ratio(samples)
            others = [pair for pair in self._ledger.connections(point) if pair[0].number != self._work.number]
            usual = agreement.usual_ratio([connection for _, connection in others]) if others else ratio
            if not agreement.differs(ratio, usual, tolerated):
                continue
            if point in self._doubted and not agreement.differs(ratio, self._doubted[point], tolerated):
                # The DUT repeats itself, so this standard or the other connection is the odd one.
                if not self._blame_the_other(others, point):
                    return _End.STANDARD_IS_ODD
            elif mating.wants_again(agreement.disagreement(self._bench.dut.title, point, ratio / usual)):
                self._doubted[point] = ratio
                return _End.MATE_AGAIN
        return _End.SWEPT

    def _measured(self, mating: Mating) -> Iterator[list[Sample]]:
        leveller = Leveller(mating.port, self._earlier.levelled)
        for point in self._work.points:
            if standard := self._standard.samples.get(point):
                reach = partial(mating.port.sample, point, standard[0].dbm)
            else:
                reach = partial(leveller.level, point)
            samples = self.swept[point] = mating.measure(point, self._job.plan.readings, reach, self._implausible)
            self._note_point("dut", samples)
            yield samples

    def _ratio(self, samples: list[Sample]) -> tuple[float, float]:
        """R, and by how much another mating's may differ."""
        own, standard = Response.of(samples), self._standard.samples.get(samples[0].point)
        other = Response.of(standard) if standard else Response(1.0, 0.0)  # a feedthrough is the DUT's monitor
        return own.value / other.value, agreement.tolerance(self._job, own, other)

    def _implausible(self, samples: list[Sample]) -> Doubt | None:
        point, (ratio, _) = samples[0].point, self._ratio(samples)
        k = self._work.path.standard.at(point.frequency).k * ratio / self._job.dut.nominal_response(point.frequency)
        if k in PLAUSIBLE_CAL_FACTOR:
            return None
        why = PLAUSIBLE_CAL_FACTOR.explain(k)
        return Doubt("factor", words("{point}: {why}", "{point}: {why}", point=point_name(point), why=why))

    def _blame_the_other(self, others: list[tuple[ConnectionBegun, Connection]], point: Point) -> bool:
        """Two connections outvote one. Between two, a lower standard is the suspect, as a bad mating loses power."""
        if len(others) > 1:
            return False
        change = 1.0
        if point in self._standard.samples and point in self._earlier.samples:
            change = Response.of(self._standard.samples[point]).value / Response.of(self._earlier.samples[point]).value
        standard_moved = agreement.differs(change, 1, agreement.tolerance(self._job) / 2)
        if standard_moved and change < 1:
            return False
        self._drop_the_earlier(others[0][0].n, standard_at_fault=standard_moved)
        return True

    def _trial_to_revisit(self) -> list[Sample]:
        """With no monitor and no second connection, only clause 7.2's readings can show the source's drift."""
        path = self._work.path
        trial, self._bench.trial = self._bench.trial, []
        costs_questions = self._bench.source.by_hand and self._job.plan.connections > 1
        same_path = bool(trial) and self._job.path_of[trial[0].point.level] is path
        return trial if same_path and not self._bench.watcher(path) and not costs_questions else []

    def _revisit(self, trial: list[Sample], mating: Mating) -> Doubt | None:
        point, setting = trial[0].point, trial[0].dbm
        again = mating.measure(point, _REVISIT_READINGS, partial(mating.port.sample, point, setting))
        self._bench.note(Revisited(before=[each.events[0] for each in trial], after=[each.events[0] for each in again]))
        change = Response.of(again).value / Response.of(trial).value
        return None if to_db(change) in SOURCE_DRIFT else agreement.disagreement(self._bench.dut.title, point, change)
