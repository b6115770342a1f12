"""The DUT's sweep, at the standard's settings or levelled by a feedthrough. It must agree with the others."""

from collections.abc import Iterator
from enum import Enum, auto
from functools import partial
from statistics import fmean

from harness.bench.protection import stored_attenuator
from harness.bench.protection.objections import Implausible, Objection, Reason
from harness.bench.protection.plausibility import monitor_follows_the_load
from harness.bench.protection.sample import Sample
from harness.bench.station.power_station import PowerStation
from harness.bench.sweeps import agreement
from harness.bench.sweeps.agreement import UNREPEATABLE, Response
from harness.bench.sweeps.levelling import Leveller
from harness.bench.sweeps.mating import REMEASUREMENTS, Doubt, Mating
from harness.bench.sweeps.progress import Progress
from harness.bench.sweeps.sensor_sweep import Connections, SensorSweep, Swept, Work
from harness.job.data.files import Point, point_name
from harness.journal.events import ConnectionBegun, Revisited
from harness.limits import PLAUSIBLE_CAL_FACTOR, SOURCE_DRIFT
from harness.metrology.ratio import Connection
from harness.units import to_db
from harness.words import words

_REVISIT_READINGS = 2
_QUIET_TRIAL = 0.005  # a noisier one would pass its noise off as drift


class _End(Enum):
    SWEPT = auto()
    MATE_AGAIN = auto()
    STANDARD_IS_ODD = auto()


class DutSweep(SensorSweep):
    """The DUT's half of one connection."""

    def __init__(
        self,
        bench: PowerStation,
        work: Work,
        connections: Connections,
        progress: Progress,
        standard: Swept,
        earlier: Swept,
        doubted: dict[Point, float],
    ) -> None:
        """`standard` is this connection's sweep and `earlier` the one before. A feedthrough has only an earlier one.

        `doubted` holds the ratios that were doubted when this connection was first made, if it is being made again.
        """
        super().__init__(bench, work, connections, progress)
        self.swept: dict[Point, list[Sample]] = {}
        self._standard = standard
        self._earlier = earlier
        self._is_second_try = bool(doubted)
        self._doubted = doubted

    def sweep(self) -> bool:
        """False if the whole connection must be made again."""
        trial = self._trial_to_revisit()
        for attempt in range(REMEASUREMENTS):
            mating = self._mate(
                self._bench.dut, self._standard if self._standard.samples else self._earlier, is_doubted=bool(attempt)
            )
            with mating.port.source.rf_allowed():
                doubt = self._revisit(trial, mating) if trial else None
                end = _End.MATE_AGAIN if doubt and not attempt and mating.wants_again(doubt) else self._points(mating)
            if end is not _End.MATE_AGAIN:
                return end is _End.SWEPT
            mating.supersede("it disagrees with the earlier matings")
        raise Implausible(UNREPEATABLE)

    def _points(self, mating: Mating) -> _End:
        for samples in self._measured(mating):
            point, (ratio, tolerated) = samples[0].point, self._ratio(samples)
            others = self._others(point)
            usual = agreement.usual_ratio([connection for _, connection in others]) if others else ratio
            tolerated += 3 * max((connection.noise for _, connection in others), default=0.0)
            if not agreement.differs(ratio, usual, tolerated):
                continue
            doubt = agreement.disagreement(self._bench.dut, point, ratio / usual)
            repeats_itself = point in self._doubted and not agreement.differs(ratio, self._doubted[point], tolerated)
            if not repeats_itself:
                if mating.wants_again(doubt):
                    self._doubted[point] = ratio
                    return _End.MATE_AGAIN
            elif not self._drops_the_other(others, point, ratio, usual):
                if self._is_second_try or not self._standard.samples:
                    raise Implausible(UNREPEATABLE)  # nothing tells which connection is right
                return _End.STANDARD_IS_ODD
        return _End.SWEPT

    def _measured(self, mating: Mating) -> Iterator[list[Sample]]:
        leveller = Leveller(mating.port, self._earlier.levelled)
        for point in self._work.points:
            if standard := self._standard.samples.get(point):
                reach = partial(mating.port.sample, point, standard[0].dbm)
            else:
                reach = partial(leveller.level, point)
            samples = self.swept[point] = mating.measure(
                point, self._job.plan.readings, reach, self._implausible, is_last=point == self._work.points[-1]
            )
            if standard and monitor_follows_the_load(mating.port.model, standard[-1], samples[-1]):
                raise mating.port.stop(Objection(Reason.WEAK_MONITOR, to_the_monitor=True), samples[-1])
            self._note_point(mating, samples)
            yield samples

    def _ratio(self, samples: list[Sample]) -> tuple[float, float]:
        """R, and by how much another mating's may differ."""
        own, standard = Response.of(samples), self._standard.samples.get(samples[0].point)
        other = Response.of(standard) if standard else Response(1.0, 0.0)  # a feedthrough is the DUT's monitor
        return own.value / other.value, agreement.tolerance(self._job, own, other)

    def _implausible(self, samples: list[Sample]) -> Doubt | None:
        point, (ratio, _) = samples[0].point, self._ratio(samples)
        k = self._factor(point, ratio)
        for sensor in (self._bench.standards[self._work.path.name], self._bench.dut):
            if sensor.attenuator_is_unstated:
                stored_attenuator.require_a_usual_factor(k, sensor.title)
        if k in PLAUSIBLE_CAL_FACTOR:
            return None
        why = PLAUSIBLE_CAL_FACTOR.explain(k)
        return Doubt("factor", words("{point}: {why}", "{point}: {why}", point=point_name(point), why=why))

    def _drops_the_other(
        self, others: list[tuple[ConnectionBegun, Connection]], point: Point, ratio: float, usual: float
    ) -> bool:
        """The DUT repeats itself, so a lone earlier connection may be the odd one."""
        standard_change = 1.0
        if point in self._standard.samples and point in self._earlier.samples:
            now, before = (Response.of(each.samples[point]).value for each in (self._standard, self._earlier))
            standard_change = now / before
        slack = agreement.tolerance(self._job) / 2
        standard_moved = agreement.differs(standard_change, 1, slack)
        # The DUT had moved just as far since clause 7.2, so it was the source that stepped, in that connection.
        source_stepped = standard_moved and not agreement.differs(
            standard_change, self._bench.change_since_trial, slack
        )
        change = standard_change if standard_moved else ratio / usual
        mated_badly = agreement.was_mated_badly(change, self._factor(point, usual), self._factor(point, ratio))
        if len(others) > 1 or not (mated_badly or source_stepped):
            return False
        self._drop_the_earlier(others[0][0].n, standard_at_fault=standard_moved)
        return True

    def _trial_to_revisit(self) -> list[Sample]:
        """If no second connection follows, only clause 7.2's readings can show a drift or a bad mating."""
        path = self._work.path
        trial, self._bench.trial = self._bench.trial, []
        costs_questions = self._bench.source.by_hand and self._job.plan.connections > 1
        is_needed = not self._bench.watcher(path) or self._job.plan.connections == 1
        is_quiet = bool(trial) and Response.of(trial).known < _QUIET_TRIAL
        same_path = bool(trial) and self._job.path_of[trial[0].point] is path
        return trial if same_path and is_needed and is_quiet and not costs_questions else []

    def _revisit(self, trial: list[Sample], mating: Mating) -> Doubt | None:
        point, setting = trial[0].point, trial[0].dbm
        again = mating.measure(point, _REVISIT_READINGS, partial(mating.port.sample, point, setting))
        self._bench.note(Revisited(before=[each.events[0] for each in trial], after=[each.events[0] for each in again]))
        change = fmean(each.reading.power for each in again) / fmean(each.reading.power for each in trial)
        self._bench.change_since_trial = change
        return None if to_db(change) in SOURCE_DRIFT else agreement.disagreement(self._bench.dut, point, change)
