"""7.2: a remotely read DUT is zeroed and read repeatedly at one point."""

import math
from typing import NamedTuple

from harness.bench.protection.objections import Implausible
from harness.bench.protection.sample import Sample
from harness.bench.station.power_station import PowerStation
from harness.bench.sweeps.mating import Mating, relative_scatter
from harness.errors import BenchFault
from harness.instruments.roles import REFERENCE_FREQUENCY
from harness.job.data.files import Point
from harness.journal.events import FoundSteady, Note
from harness.units import to_dbm
from harness.words import Words, figure, hertz, watts, words

_READINGS = 5
_UNSTEADY = 0.05  # relative standard deviation


class Trial(NamedTuple):
    """What clause 7.2's readings showed."""

    note: Note | None = None  # None where nothing had to be read
    scatter: float = 0.0
    trouble: Words | None = None

    def require_steady(self) -> None:
        """A dead DUT and a loose cable look alike, so only the operator's "no" fails the DUT."""
        if self.trouble:
            raise BenchFault(
                words(
                    "{trouble} Nếu lỗi do chính DUT, hãy tiếp tục lần chạy và trả lời n cho câu hỏi 'operates'.",
                    "{trouble} If the DUT itself is at fault, resume the run and answer n to 'operates'.",
                    trouble=self.trouble,
                )
            )
        if self.note:
            self.note(FoundSteady(scatter=self.scatter))


def try_dut(bench: PowerStation) -> Trial:
    job, dut = bench.job, bench.dut
    frequency = min(job.plan.frequencies, key=lambda f: abs(math.log(f / REFERENCE_FREQUENCY)))
    point = Point(frequency, job.plan.levels[0])
    path = job.path_of[point]
    mating = Mating(bench, path, dut, {}, Words("Kiểm tra kỹ thuật", "Technical inspection"))
    port = mating.port

    def at_half_the_level() -> Sample:
        """Nothing is levelled yet, so neither the gain nor the first reading is trusted alone."""
        first = port.forecaster.last or port.greet(point)
        return port.sample(point, min(to_dbm(point.level) - port.model.gain, first.setting_for(point.level)) - 3)

    try:
        with port.source.rf_allowed():
            samples = bench.trial = mating.measure(point, _READINGS, at_half_the_level)
    except Implausible as error:
        bench.operator.desk.tell(error.words)
        return Trial(trouble=error.words)
    scatter = relative_scatter(samples)
    seen = words(
        "DUT tại {f}: {n} số đọc quanh {power}, phân tán {scatter}.",
        "DUT at {f}: {n} readings near {power}, scatter {scatter}.",
        f=hertz(frequency),
        n=len(samples),
        power=watts(samples[-1].reading.power),
        scatter=figure(scatter * 100, "%", ".2g"),
    )
    bench.operator.desk.tell(seen)
    return Trial(bench.note, scatter, seen if scatter > _UNSTEADY else None)
