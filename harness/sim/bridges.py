"""Simulated thermistor bridges, each as the DMM that reads it."""

import math
import random
from typing import ClassVar

from harness.sim.scpi import Handler, Twin
from harness.sim.world import Sensor, World

_OVERLOAD = 9.9e37
_NOISE = 1e-6  # V, of one conversion
_COMPENSATED = 0.02  # the share of a mount's drift that a 432A's second thermistor does not follow
_COARSE_ZERO = 2e-4  # V, that the operator leaves between a 432A's two bridges


class Dmm(Twin):
    """A simulated 34401A, which the last user left on AC volts with a null."""

    identity = "HEWLETT-PACKARD,34401A,0,{firmware}"
    defaults: ClassVar[dict[str, str]] = {
        "FUNC": '"VOLT"',
        "CALC:STAT": "0",
        "VOLT:DC:NPLC": "10",
        "ZERO:AUTO": "1",
        "INP:IMP:AUTO": "0",
        "TRIG:SOUR": "IMM",
    }

    def __init__(self, world: World, name: str) -> None:
        super().__init__(world, name)
        self._chance = random.Random(f"{world.spec.seed} {world.spec.sitting} {self.mount.spec.serial} {type(self)}")

    def commands(self) -> dict[str, Handler]:
        return {"CONF:VOLT:DC": lambda n, _: self._configure(), "READ?": lambda n, _: self._read()}

    def leave_untidy(self) -> None:
        self.settings |= {("FUNC", 1): '"VOLT:AC"', ("CALC:STAT", 1): "1"}

    def meddle(self) -> None:
        self.settings["CALC:STAT", 1] = "1"

    @property
    def mount(self) -> Sensor:
        return self.world.on_cable[self.name, 1]

    @property
    def bias(self) -> float:
        """The power that holds the thermistor at its resistance. It falls as the mount warms."""
        return self.mount.spec.bias - self.world.spec.habits.mount_drift * self.mount.readings

    def volts(self) -> float:
        raise NotImplementedError

    def across_the_thermistor(self) -> float:
        """With more RF than bias, the bridge has nothing left to withdraw."""
        rf = self.world.reading(self.mount, 4)
        return math.sqrt(max(self.bias - rf, 0.0) * self.mount.spec.ohms)

    def _configure(self) -> None:
        self.settings |= {("FUNC", 1): '"VOLT"', ("INP:IMP:AUTO", 1): "0"}

    def _read(self) -> str:
        self.busy += self.world.spec.reading_time
        volts = self.volts() * (self.get("FUNC") == '"VOLT"') - 0.3 * self.is_on("CALC:STAT")
        volts += self._chance.gauss(0, _NOISE)
        return f"{_OVERLOAD if self.world.faults.strikes('sentinel') else volts:+.8E}"


class TypeIv(Dmm):
    """The DMM across a type IV bridge's thermistor."""

    def volts(self) -> float:
        return self.across_the_thermistor()


class Compensation(Dmm):
    """The DMM from a 432A's V_COMP to its chassis."""

    @property
    def mount(self) -> Sensor:
        meter = next(each.spec.instrument for each in self.world.sensors.values() if each.spec.second_dmm == self.name)
        return self.world.on_cable[meter, 1]

    def volts(self) -> float:
        followed = self.bias + _COMPENSATED * (self.mount.spec.bias - self.bias)
        return 2 * math.sqrt(followed * self.mount.spec.ohms) + _COARSE_ZERO


class Hp432a(Compensation):
    """The DMM from a 432A's V_COMP to its V_RF."""

    @property
    def mount(self) -> Sensor:
        return self.world.on_cable[self.name, 1]

    def volts(self) -> float:
        rf_bridge = 2 * self.across_the_thermistor()
        return super().volts() - rf_bridge
