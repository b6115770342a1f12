"""7.3.2: connections of the standard and the DUT, each sensor mated once for a whole sweep."""

from harness.bench.protection.objections import Implausible
from harness.bench.station.power_station import PowerStation
from harness.bench.sweeps.agreement import UNREPEATABLE
from harness.bench.sweeps.dut_sweep import DutSweep
from harness.bench.sweeps.progress import Progress
from harness.bench.sweeps.sensor_sweep import NO_SWEEP, Connections, Swept, Work
from harness.bench.sweeps.standard_sweep import StandardSweep
from harness.job.data.files import Point
from harness.journal.events import ConnectionBegun, ConnectionFinished
from harness.operator import status

_SPARE_CONNECTIONS = 4  # that may be measured again before the run stops


def _turns(work: Work) -> int:
    return 1 if work.path.standard.is_feedthrough else 2


class PowerSweep:
    """Makes the connections that remain, one after another."""

    def __init__(self, bench: PowerStation, connections: Connections) -> None:
        self._bench = bench
        self._connections = connections
        self._progress = Progress(bench.operator.desk)
        self._levelled: dict[str, Swept] = {}  # by path: the last sweep of this sitting that was accepted
        self._doubted: dict[Point, float] = {}  # the ratios of a connection that is being made again

    def run(self) -> None:
        remaining = self._connections.remaining()
        for _ in range(len(remaining) + _SPARE_CONNECTIONS):
            self._progress.expect(
                sum(_turns(work) * len(work.points) for work in remaining), sum(map(_turns, remaining))
            )
            self._connection(remaining[0])
            if not (remaining := self._connections.remaining()):
                self._progress.end()
                return
        raise Implausible(UNREPEATABLE)

    def _connection(self, work: Work) -> None:
        # Level by level, so that the sensors and the amplifier meet few large steps.
        work = work._replace(points=sorted(work.points, key=lambda point: (point.level, point.frequency)))
        bench, path = self._bench, work.path
        status.show(connection=f"{work.number}/{bench.job.plan.connections} {path.name}")
        bench.ready_monitor(path)
        begun = bench.note(ConnectionBegun(path=path.name, number=work.number))
        earlier, standard = self._levelled.get(path.name, NO_SWEEP), NO_SWEEP
        if not path.standard.is_feedthrough:
            standard = StandardSweep(bench, work, self._connections, self._progress).sweep(begun, earlier)
        turn = DutSweep(bench, work, self._connections, self._progress, standard, earlier, self._doubted)
        if turn.sweep():
            self._doubted = {}
            bench.note(ConnectionFinished())
            self._levelled[path.name] = Swept(begun, standard.samples or turn.swept)
        else:
            self._connections.drop(begun, "its standard disagrees with the other connections", standard_at_fault=True)
