"""A type IV bridge, such as TEGAM's 1806, with a DMM across the thermistor."""

from harness.instruments.thermistor import ThermistorBridge


class TypeIvBridge(ThermistorBridge):
    """P = (V_off² − V_on²) / R."""

    def _other_voltages(self) -> dict[str, float]:
        return {}

    def _dc_power(self, volts: float, others: dict[str, float]) -> float:
        return volts**2 / self.mount.ohms
