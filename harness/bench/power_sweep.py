"""7.3.2: connections of the standard and the DUT, each sensor mated once for a whole sweep."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple, Protocol

from harness.bench import agreement
from harness.bench.agreement import Response
from harness.bench.guard import Implausible
from harness.bench.levelling import Leveller
from harness.bench.mating import REMEASUREMENTS, Doubt, Mating
from harness.bench.progress import Progress
from harness.bench.rf_bench import RfBench
from harness.bench.sample import Sample
from harness.bench.sensors import LiveSensor
from harness.bench.units import to_db
from harness.job.bench_file import RfPath
from harness.job.data_files import Point, point_name
from harness.job.job_file import Job
from harness.journal.events import ConnectionBegun, ConnectionFinished, PointMeasured, Revisited
from harness.limits import PLAUSIBLE_CAL_FACTOR, SOURCE_DRIFT
from harness.metrology.ratio import Connection
from harness.words import Words, figure, words

_SPARE_CONNECTIONS = 4  # that may be measured again before the run stops
_REVISIT_READINGS = 2
_DRIFTS = words(
    "Dừng: nguồn trôi quá {most} từ lần nối này sang lần nối sau, hoặc chuẩn được nối không lặp lại. "
    "Đây là lỗi của bàn "
    "đo, không phải của DUT. Hãy chờ máy tạo sóng và bộ khuếch đại ấm lên, và kiểm tra cáp cùng đầu nối của chuẩn.",
    "Stopped: the source drifts by more than {most} from one connection to the next, or the standard does not mate "
    "repeatably. That is the bench's fault, not the DUT's. Let the generator and the amplifier warm up, and check the "
    "cables and the standard's connector.",
    most=figure(SOURCE_DRIFT.upper, "dB"),
)
_UNREPEATABLE = Words(
    "Dừng: các lần nối vẫn không khớp nhau. Hãy làm sạch và kiểm tra các đầu nối, và xem nguồn có trôi không.",
    "Stopped: the connections keep disagreeing. Clean and gauge the connectors, and look for a drift of the source.",
)
_EARLIER_ONE_IS_ODD = Words(
    "Hai lần nối sau khớp nhau, nên lần nối trước đó sẽ được đo lại.",
    "The last two matings agree, so the earlier connection will be measured again.",
)


class Work(NamedTuple):
    """One connection that is still to be made."""

    path: RfPath
    number: int
    points: list[Point]


class Ledger(Protocol):
    """What the journal holds so far."""

    def remaining(self) -> list[Work]: ...

    def connections(self, point: Point) -> list[tuple[ConnectionBegun, Connection]]:
        """Those that count."""

    def drop(self, connection: int, reason: str, *, standard_at_fault: bool = False) -> None: ...


class _Swept(NamedTuple):
    """One sweep of the standard."""

    connection: int  # the event that began it
    samples: dict[Point, list[Sample]]

    @property
    def levelled(self) -> dict[Point, Sample]:
        return {point: samples[-1] for point, samples in self.samples.items()}


def _stage(work: Work, job: Job) -> Words:
    return words("Lần nối {n}/{of}", "Connection {n} of {of}", n=work.number, of=job.plan.connections)


class PowerSweep:
    def __init__(self, bench: RfBench, ledger: Ledger) -> None:
        self._bench = bench
        self._job = bench.job
        self._ledger = ledger
        self._progress = Progress(bench.operator.desk)
        self._standards: dict[str, _Swept] = {}  # by path: the last sweep of this sitting that was accepted

    def run(self) -> None:
        remaining = self._ledger.remaining()
        for _ in range(len(remaining) + _SPARE_CONNECTIONS):
            self._progress.expect(2 * sum(len(work.points) for work in remaining), 2 * len(remaining))
            self._connection(remaining[0])
            if not (remaining := self._ledger.remaining()):
                self._progress.end()
                return
        raise Implausible(_UNREPEATABLE)

    def _connection(self, work: Work) -> None:
        # Level by level, so that the sensors and the amplifier meet few large steps.
        work = work._replace(points=sorted(work.points, key=lambda point: (point.level, point.frequency)))
        self._bench.ready_monitor(work.path)
        begun = self._bench.note(ConnectionBegun(path=work.path.name, number=work.number))
        earlier = self._standards.get(work.path.name, _Swept(0, {}))
        standard = self._standards[work.path.name] = _Swept(begun, self._standard(work, earlier))
        if self._dut(work, standard, earlier):
            self._bench.note(ConnectionFinished())
        else:
            self._ledger.drop(begun, "its standard disagrees with the other connections", standard_at_fault=True)
            self._standards[work.path.name] = earlier

    def _mate(self, work: Work, sensor: LiveSensor, standard: _Swept) -> Mating:
        with self._progress.mating():
            return Mating(self._bench, work.path, sensor, standard.levelled, _stage(work, self._job))

    def _note_point(self, work: Work, sensor: LiveSensor, samples: list[Sample]) -> None:
        point, readings = samples[0].point, [sample.events for sample in samples]
        self._bench.note(
            PointMeasured(sensor=sensor.role, frequency_hz=point.frequency, level_w=point.level, readings=readings)
        )
        self._bench.points_met.add((sensor.role, point))
        self._progress.show(f"{sensor.role} {work.number}/{self._job.plan.connections}", samples[-1])

    def _levelled_points(self, work: Work, mating: Mating, earlier: _Swept) -> Iterator[list[Sample]]:
        leveller = Leveller(mating.port, earlier.levelled)
        for point in work.points:
            samples = mating.measure(point, self._job.plan.readings, partial(leveller.level, point))
            self._note_point(work, mating.port.sensor, samples)
            yield samples

    def _standard(self, work: Work, earlier: _Swept) -> dict[Point, list[Sample]]:
        """Mated again for as long as it disagrees with its earlier sweep and the operator wants that."""
        sensor, moved = (
            self._bench.standards[work.path.name],
            partial(agreement.standard_has_moved, self._job, work.path),
        )
        mating, doubted = self._mate(work, sensor, earlier), dict[Point, Response]()
        for _ in range(REMEASUREMENTS):
            swept: dict[Point, list[Sample]] = {}
            with mating.port.source.session():
                for samples in self._levelled_points(work, mating, earlier):
                    point, now = samples[0].point, Response.of(samples)
                    before = Response.of(earlier.samples[point]) if point in earlier.samples else now
                    if moved(now, before):
                        if point in doubted or mating.wants_again(
                            agreement.disagreement(sensor.title, point, now.value / before.value)
                        ):
                            break
                        if not work.path.monitor:
                            raise Implausible(_DRIFTS)
                    swept[point] = samples
                else:
                    return swept
            mating.supersede("it disagrees with the earlier connection")
            if point not in doubted:
                mating, doubted[point] = self._mate(work, sensor, earlier), now
            elif moved(now, doubted[point]):
                raise Implausible(_UNREPEATABLE if work.path.monitor else _DRIFTS)
            else:
                self._bench.operator.desk.tell(_EARLIER_ONE_IS_ODD)
                self._ledger.drop(earlier.connection, "two later matings disagree with it", standard_at_fault=True)
                earlier = _Swept(0, {})
        raise Implausible(_UNREPEATABLE)

    def _dut(self, work: Work, standard: _Swept, earlier: _Swept) -> bool:
        """False if the whole connection must be made again."""
        dut, doubted = self._bench.dut, dict[Point, float]()
        others = {
            p: [pair for pair in self._ledger.connections(p) if pair[0].number != work.number] for p in work.points
        }
        trial = self._trial_to_revisit(work)
        for attempt in range(REMEASUREMENTS):
            mating = self._mate(work, dut, standard)
            with mating.port.source.session():
                if trial and (doubt := self._revisit(trial, mating)) and not attempt and mating.wants_again(doubt):
                    mating.supersede("it disagrees with clause 7.2")
                    continue
                for point in work.points:
                    samples = self._dut_point(work, mating, standard.samples[point])
                    responses = Response.of(samples), Response.of(standard.samples[point])
                    ratio, tolerated = (
                        responses[0].value / responses[1].value,
                        agreement.tolerance(self._job, *responses),
                    )
                    usual = agreement.usual_ratio([each for _, each in others[point]]) if others[point] else ratio
                    if not agreement.differs(ratio, usual, tolerated):
                        continue
                    if point in doubted and not agreement.differs(ratio, doubted[point], tolerated):
                        # The DUT repeats itself, so this standard or the other connection is the odd one.
                        if not self._blame_the_other(others, point, standard, earlier):
                            return False
                    elif mating.wants_again(agreement.disagreement(dut.title, point, ratio / usual)):
                        doubted[point] = ratio
                        break
                else:
                    return True
            mating.supersede("it disagrees with the earlier connections")
        raise Implausible(_UNREPEATABLE)

    def _blame_the_other(
        self,
        others: dict[Point, list[tuple[ConnectionBegun, Connection]]],
        point: Point,
        standard: _Swept,
        earlier: _Swept,
    ) -> bool:
        """Two connections outvote one. Between two, a lower standard is the suspect, as a bad mating loses power."""
        if len(others[point]) > 1:
            return False
        now = Response.of(standard.samples[point])
        before = Response.of(earlier.samples[point]) if point in earlier.samples else now
        standard_moved = agreement.differs(now.value, before.value, agreement.tolerance(self._job) / 2)
        if standard_moved and now.value < before.value:
            return False
        odd = others[point][0][0]
        self._bench.operator.desk.tell(_EARLIER_ONE_IS_ODD)
        self._ledger.drop(odd.n, "two later matings disagree with it", standard_at_fault=standard_moved)
        for pairs in others.values():
            pairs[:] = [pair for pair in pairs if pair[0] is not odd]
        return True

    def _dut_point(self, work: Work, mating: Mating, standard: list[Sample]) -> list[Sample]:
        point, setting = standard[0].point, standard[0].dbm

        def implausible(samples: list[Sample]) -> Doubt | None:
            k = work.path.standard.at(point.frequency).k * Response.of(samples).value / Response.of(standard).value
            if k in PLAUSIBLE_CAL_FACTOR:
                return None
            why = PLAUSIBLE_CAL_FACTOR.explain(k)
            return Doubt("factor", words("{point}: {why}", "{point}: {why}", point=point_name(point), why=why))

        samples = mating.measure(
            point, self._job.plan.readings, partial(mating.port.sample, point, setting), implausible
        )
        self._note_point(work, self._bench.dut, samples)
        return samples

    def _trial_to_revisit(self, work: Work) -> list[Sample]:
        """With no monitor and no second connection, only clause 7.2's readings can show the source's drift."""
        trial, self._bench.trial = self._bench.trial, []
        costs_questions = self._bench.source.by_hand and self._job.plan.connections > 1
        same_path = bool(trial) and self._job.path_of[trial[0].point.level] is work.path
        return trial if same_path and not work.path.monitor and not costs_questions else []

    def _revisit(self, trial: list[Sample], mating: Mating) -> Doubt | None:
        point, setting = trial[0].point, trial[0].dbm
        again = mating.measure(point, _REVISIT_READINGS, partial(mating.port.sample, point, setting))
        self._bench.note(Revisited(before=[each.events[0] for each in trial], after=[each.events[0] for each in again]))
        change = Response.of(again).value / Response.of(trial).value
        return None if to_db(change) in SOURCE_DRIFT else agreement.disagreement(self._bench.dut.title, point, change)
