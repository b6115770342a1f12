"""Small jobs, and journals written event by event, so that a rule can be tested with no bench."""

import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

from harness.job.data.files import Point
from harness.job.load import load_job
from harness.journal import events as e
from harness.result.selection import MARKERS
from tests.support import Lab

LOW, HIGH = Point(50e6, 1e-3), Point(1e9, 1e-3)
DAY = "2026-03-02"
ROOM = {"temperature": 23.0, "humidity": 50.0, "condensation": False}
OPENING = ROOM | {"cleaned": True, "warm_up": 3600.0}
INSPECTION = {"intact": True, "markings": True, "operates": True}
EVERYTHING = {marker: "all" for marker in MARKERS if marker != "cross_check"}


def job_with(example="live", bench=None, edit=None, **keys):
    """An example with a plan of LOW and HIGH. The keys are those of `Lab.set`."""
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(Path(folder), example)
        lab.set(**{"plan__frequencies": ["50 MHz", "1 GHz"], "plan__levels": ["1 mW"]} | keys)
        lab.set("bench.yaml", **bench or {})
        if edit:
            edit(lab)
        return load_job(lab.job).job


def with_a_relative_table(lab):
    lab.edit("certificate.csv", "\n50,100,0.8,", "\n50,100,0,")


@cache
def plain_job(example="live"):
    """The live one has two connections and no monitor."""
    return job_with(example)


class Journal(list):
    """Each method appends events, and returns the journal."""

    day = DAY

    def add(self, *events):
        for event in events:
            self.append(replace(event, n=len(self) + 1, time=f"{self.day}T09:00:00+07:00"))
        return self

    def on(self, day):
        self.day = day
        return self

    def sitting(self, selection=EVERYTHING, rules=2):
        return self.add(e.SittingBegun(format=2, software="", selection=selection, changed_cases=[], rules=rules))

    def answer(self, answers, moment="start"):
        """None leaves a question out."""
        given = {question: value for question, value in answers.items() if value is not None}
        return self.add(*(e.Answered(question=q, moment=moment, value=v, source="job") for q, v in given.items()))

    def gates(self, **answers):
        """Clauses 4 to 7.2."""
        return self.add(e.StandardsJudged()).answer(OPENING | INSPECTION | answers).add(e.FoundSteady(scatter=0))

    def read(self, watts=1e-3, sensor="dut", frequency=LOW.frequency, resolution=None, dbm=0):
        reading = e.PowerRead(
            sensor=sensor, frequency_hz=frequency, generator_dbm=dbm, watts=watts, resolution_w=resolution
        )
        return self.add(reading)

    def sweep(self, *reflections, points=(LOW, HIGH), interpolated=None):
        """One sweep for each reflection, which is the same at each frequency."""
        first, frequencies = len(self) + 1, [point.frequency for point in points]
        for value in reflections or (0.02, 0.02):
            real, imaginary = ([part] * len(points) for part in (value.real, value.imag))
            self.add(
                e.ReflectionSwept(
                    frequencies_hz=frequencies, real=real, imaginary=imaginary, interpolated_hz=interpolated
                )
            )
        return self.add(e.ReflectionFinished(sweeps=list(range(first, len(self) + 1))))

    def on_the_reference(self, *roles):
        return self.add(*(e.CalibratedOnReference(sensor=role, factor=1) for role in roles))

    def begin(self, number=1):
        return self.add(e.ConnectionBegun(path="direct", number=number))

    def point(self, point, sensor, *readings, noise=None):
        """Each reading is the numbers of its events."""
        return self.add(
            e.PointMeasured(
                sensor=sensor, frequency_hz=point.frequency, level_w=point.level, readings=list(readings), noise=noise
            )
        )

    def connection(self, number, source=1.0, ratios=None, noise=None):
        """`source` is the source's power over the level. `ratios` holds the DUT's over the standard's, by point."""
        self.begin(number)
        for sensor in ("standard", "dut"):
            for point, ratio in (ratios or {LOW: 1, HIGH: 1}).items():
                watts = point.level * source * (ratio if sensor == "dut" else 1)
                self.read(watts, sensor, point.frequency).read(watts, sensor, point.frequency)
                self.point(point, sensor, [len(self) - 1], [len(self)], noise=(noise or {}).get(sensor))
        return self.add(e.ConnectionFinished())

    def measure(self, source=1.0, ratios=None):
        """Clause 7.3. The arguments are those of the second connection."""
        return self.sweep().connection(1).connection(2, source, ratios)

    def drop_connection(self, place=-1, **why):
        dropped = e.of_kind(self, e.ConnectionBegun)[place]
        return self.add(e.Superseded(readings=[], reason="", connection=dropped.n, **why))

    def drop_sweeps(self):
        return self.add(e.Superseded(readings=e.last_of(self, e.ReflectionFinished).sweeps, reason=""))

    def conclude(self, **answers):
        return self.answer(ROOM | answers, "end").add(e.Concluded())


def begun(**keys):
    return Journal().sitting(**keys)
