"""The one place where these tests build a port, a reading or a job.

Unless a case says otherwise, the path has 30 dB of gain, so 0 dBm brings 1 W and 10 dBm brings 10 W.
The level is 10 W, the sensor survives 12 W, and a monitor sees a thousandth of the power at the port.
"""

from harness.bench.protection.forecast import Forecaster
from harness.bench.protection.port_model import PortModel
from harness.bench.protection.sample import Indication, Sample
from harness.job.data.files import Point
from harness.job.model.bench import BenchFile, Monitor, RfPath
from harness.job.model.instruments import VnaSettings
from harness.job.model.job import Dut, Job, Plan, Profile
from harness.job.model.standard import Standard

HERE, NEAR, FAR = Point(1e9, 10.0), Point(2.5e9, 10.0), Point(2.5e9 + 1, 10.0)


def _by_frequency(value):
    """From one figure, or from one for each point."""
    figures = value if isinstance(value, dict) else dict.fromkeys((HERE, NEAR, FAR), value)
    return {point.frequency: figure for point, figure in figures.items()}.__getitem__


def port(role="standard", gain=30.0, max_power=12.0, monitor_share=0.001, **more):
    return PortModel(
        role=role,
        gain=gain,
        gain_spread=10.0,
        response=_by_frequency(1.0),
        max_power=_by_frequency(max_power),
        monitor_share=_by_frequency(monitor_share),
        **more,
    )


def read(dbm, watts, at=HERE, monitor=None, last_digit=0.0, dut=None, noise=0.0):
    """`watts` at that setting. With a feedthrough standard, `dut` is what the DUT shows at the same time."""
    at_port = Indication(watts, last_digit, noise)
    shown = at_port if dut is None else Indication(dut)
    monitor = Indication(monitor) if isinstance(monitor, int | float) else monitor
    return Sample(at, dbm, shown, monitor, shown, at_port, [])


def at_level(watts):
    return HERE._replace(level=watts)


class Mating:
    """The readings so far. `standard` holds the standard's from its last sweep."""

    def __init__(self, readings, standard=(), **of_the_port):
        self.readings, self.standard, self.port = readings, standard, port(**of_the_port)

    def forecaster(self):
        """Made in the test and not in its table, as a mutant comes in only after the tables are built."""
        forecaster = Forecaster(self.port, {each.point: each for each in self.standard})
        for each in self.readings:
            forecaster.add(each)
        return forecaster

    def forecast(self, point, dbm):
        forecaster = self.forecaster()
        return forecaster.of(point, dbm, forecaster.last)


def path(levels=(0.001, 0.1), gain=-3.0, standard=0.2, monitor=None, offset=None, **more):
    """`standard` is that sensor's max_power and `offset` its attenuator. `monitor` holds the monitor's keys."""
    return RfPath.model_construct(
        levels=levels,
        gain=gain,
        standard=Standard.model_construct(max_power=standard, offset=offset),
        monitor=None if monitor is None else Monitor.model_construct(**monitor),
        **more,
    )


def job(*paths, levels=(0.01,), frequencies=(1e9,), dut=2.0, offset=None, simulation=None, **bench):
    """`dut` is that sensor's max_power."""
    bench = {
        "name": "Bench 1",
        "paths": paths or (path(),),
        "vna": VnaSettings.model_construct(driver="manual"),
    } | bench
    return Job.model_construct(
        dut=Dut.model_construct(sensor=Profile.model_construct(max_power=dut), offset=offset),
        plan=Plan.model_construct(levels=levels, frequencies=frequencies),
        bench=BenchFile.model_construct(**bench),
        simulation=simulation,
    )


def cases(table):
    """For `parametrize`, from a table whose keys say what each situation is."""
    return {"argvalues": table.values(), "ids": list(table)}
