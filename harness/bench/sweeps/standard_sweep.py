"""The standard's sweep. It is mated again if it disagrees with its last one, and the operator wants that."""

from functools import partial

from harness.bench.protection.objections import Implausible
from harness.bench.protection.sample import Sample
from harness.bench.sweeps import agreement
from harness.bench.sweeps.agreement import DRIFTS, UNREPEATABLE, Response
from harness.bench.sweeps.levelling import Leveller
from harness.bench.sweeps.mating import REMEASUREMENTS, Mating
from harness.bench.sweeps.sensor_sweep import NO_SWEEP, SensorSweep, Swept
from harness.job.data.files import Point


class StandardSweep(SensorSweep):
    """The standard's half of one connection."""

    def sweep(self, connection: int, earlier: Swept) -> Swept:
        path = self._work.path
        sensor = self._bench.standards[path.name]
        mating = self._mate(sensor, earlier)
        doubted: dict[Point, Response] = {}
        for _ in range(REMEASUREMENTS):
            swept: dict[Point, list[Sample]] = {}
            with mating.port.source.rf_allowed():
                point = self._first_odd_point(mating, earlier, swept, doubted)
            if point is None:
                return Swept(connection, swept, mating.counter.waited)
            mating.supersede("it disagrees with the earlier connection")
            now = Response.of(swept[point])
            if point not in doubted:
                mating, doubted[point] = self._mate(sensor, earlier, is_doubted=True), now
            elif not self._earlier_was_mated_badly(point, now, doubted[point], Response.of(earlier.samples[point])):
                raise Implausible(UNREPEATABLE if path.monitor else DRIFTS)
            else:
                self._drop_the_earlier(earlier.connection, standard_at_fault=True)
                earlier = NO_SWEEP
        raise Implausible(UNREPEATABLE)

    def _earlier_was_mated_badly(self, point: Point, now: Response, just_before: Response, earlier: Response) -> bool:
        others, change = self._others(point), now.value / earlier.value
        if len(others) != 1 or agreement.standard_has_moved(self._job, self._work.path, now, just_before):
            return False
        k_then = self._factor(point, agreement.usual_ratio([others[0][1]]))
        return agreement.was_mated_badly(change, k_then, k_then / change)

    def _first_odd_point(
        self, mating: Mating, earlier: Swept, swept: dict[Point, list[Sample]], doubted: dict[Point, Response]
    ) -> Point | None:
        """Fills `swept` as far as that point."""
        path, leveller = self._work.path, Leveller(mating.port, earlier.levelled)
        for point in self._work.points:
            swept[point] = mating.measure(
                point, self._job.plan.readings, partial(leveller.level, point), is_last=point == self._work.points[-1]
            )
            self._note_point(mating, swept[point])
            if point not in earlier.samples:
                continue
            now, before = Response.of(swept[point]), Response.of(earlier.samples[point])
            if agreement.standard_has_moved(self._job, path, now, before):
                doubt = agreement.disagreement(mating.port.sensor, point, now.value / before.value)
                if point in doubted or mating.wants_again(doubt):
                    return point
                if not path.monitor:
                    raise Implausible(DRIFTS)
        return None
