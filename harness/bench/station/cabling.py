"""Moving a sensor: the operator is asked, and in a rehearsal the simulator is told."""

from collections.abc import Sequence
from functools import partial

from harness.bench.station.prompts import onto_the_output
from harness.bench.station.retry import retried
from harness.instruments.link import Link
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.journal.events import Note
from harness.operator.questions import Operator
from harness.words import Words


class Cabling:
    """Has a sensor moved to a port."""

    def __init__(self, job: Job, operator: Operator, note: Note, rehearsal: Link | None) -> None:
        self.operator = operator
        self._paths = [path.name for path in job.paths]
        self._load_to_fit = job.dut.load  # in each sitting, as it may have come off since the last
        self._note = note
        self._rehearsal = rehearsal

    def connect(self, role: str, port: str, path: RfPath, text: Words, through: Sequence[str] = ()) -> None:
        if self._load_to_fit and role == "dut" and port in ("test", "vna"):
            self.connect("load", "dut", path, onto_the_output(self._load_to_fit))
            self._load_to_fit = None
        self.operator.connect(role, port, path, text, through)
        self._tell_the_simulator(role, port, path)

    def cable(self, path: RfPath, text: Words) -> None:
        self.operator.cable(path, text)
        self._tell_the_simulator("", "path", path)

    def _tell_the_simulator(self, role: str, port: str, path: RfPath) -> None:
        if self._rehearsal:
            from harness.bench.simulation import move_sensor  # a real bench never loads the simulator

            retried(partial(move_sensor, self._rehearsal, role, port, self._paths.index(path.name)), self._note)
