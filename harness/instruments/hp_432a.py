"""An HP 432A, with one DMM from V_COMP to V_RF, and a second from V_COMP to the chassis."""

from harness.instruments.roles import Identity, MeterSetup, SensorInfo
from harness.instruments.scpi_dmm import ScpiDmm
from harness.instruments.thermistor import ThermistorBridge


class Hp432a(ThermistorBridge):
    """P = [2·V_comp·(V_on − V_off) + V_off² − V_on²] / 4R, where V_on and V_off are V_comp − V_rf."""

    compensation: ScpiDmm
    _its_identity: Identity | None = None

    def configure(self, setup: MeterSetup) -> SensorInfo:
        self._its_identity = self._its_identity or self.compensation.identify()
        self.compensation.set_up()
        info = super().configure(setup)
        return info._replace(model=f"{info.model}; V_comp: {self._its_identity}")

    def _other_voltages(self) -> dict[str, float]:
        return {"compensation": abs(self.compensation.volts())}

    def _dc_power(self, volts: float, others: dict[str, float]) -> float:
        return (others["compensation"] - volts) ** 2 / (4 * self.mount.ohms)  # half of V_rf lies across it
