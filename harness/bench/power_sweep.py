"""7.3.2: connections of the standard and the DUT, each sensor mated once for a whole sweep."""

from harness import status
from harness.bench.agreement import UNREPEATABLE
from harness.bench.dut_turn import DutTurn
from harness.bench.guard import Implausible
from harness.bench.progress import Progress
from harness.bench.rf_bench import RfBench
from harness.bench.standard_turn import StandardTurn
from harness.bench.turn import NO_SWEEP, Ledger, Swept, Work
from harness.job.data_files import Point
from harness.journal.events import ConnectionBegun, ConnectionFinished

_SPARE_CONNECTIONS = 4  # that may be measured again before the run stops


def _turns(work: Work) -> int:
    return 1 if work.path.standard.is_feedthrough else 2


class PowerSweep:
    def __init__(self, bench: RfBench, ledger: Ledger) -> None:
        self._bench = bench
        self._ledger = ledger
        self._progress = Progress(bench.operator.desk)
        self._levelled: dict[str, Swept] = {}  # by path: the last sweep of this sitting that was accepted
        self._doubted: dict[Point, float] = {}  # the ratios of a connection that is being made again

    def run(self) -> None:
        remaining = self._ledger.remaining()
        for _ in range(len(remaining) + _SPARE_CONNECTIONS):
            self._progress.expect(
                sum(_turns(work) * len(work.points) for work in remaining), sum(map(_turns, remaining))
            )
            self._connection(remaining[0])
            if not (remaining := self._ledger.remaining()):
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
            standard = Swept(begun, StandardTurn(bench, work, self._ledger, self._progress).sweep(earlier))
        turn = DutTurn(bench, work, self._ledger, self._progress, standard, earlier, self._doubted)
        if turn.sweep():
            self._doubted = {}
            bench.note(ConnectionFinished())
            self._levelled[path.name] = Swept(begun, standard.samples or turn.swept)
        else:
            self._ledger.drop(begun, "its standard disagrees with the other connections", standard_at_fault=True)
