"""Rohde & Schwarz NRP sensors, without a base unit."""

import re
import time

from harness.instruments.meter import ZERO_FAILED, ZERO_TIME, reading_timeout, run_in_one_message
from harness.instruments.roles import REFERENCE_FREQUENCY, Identity, MeterSetup, SensorInfo
from harness.instruments.scpi import Scpi, ZeroFailed
from harness.words import Words

_WITH_ATTENUATOR = r"NRP18S-[0-9]|NRP-Z2[234]"
_SECONDS_A_SAMPLE = 2 * 0.02  # two windows of the default aperture
# The query and its bit. On later sensors the NRP-Z's bit is a latched summary, which never clears by itself.
_MEASURING = ("STAT:OPER:MEAS:COND?", 2)
_MEASURING_NRP_Z = ("STAT:OPER:COND?", 16)
_BAD_DATA = Words("số liệu không tin cậy, hoặc cần chỉnh không lại", "the data are corrupt, or it needs a new zero")
_NEVER_DONE = Words("phép đo không kết thúc", "the measurement does not finish")


class RsNrp(Scpi):
    """An R&S NRP sensor, which is its own meter."""

    models = r"NRP-Z[0-9]|NRP[0-9]+[A-Z]"

    def identify(self) -> Identity:
        self._identity = super().identify()
        return self._identity

    def configure(self, setup: MeterSetup) -> SensorInfo:
        self.reset()
        self.send('SENS:FUNC "POW:AVG"', "TRIG:SOUR IMM", "SENS:AVER:TCON REP", "SENS:AVER:STAT ON")
        # Older sensors answer 1 for OFF and 2 for ON, so learn which kind this is.
        self._legacy = self.try_ask("SENS:AVER:STAT?") == "2"
        self.set_if_present("UNIT:POW", "W")
        for feature in ("INIT:CONT", "SENS:AVER:COUN:AUTO", "SENS:CORR:OFFS:STAT", "SENS:CORR:DCYC:STAT"):
            self._switch(feature, on=False)
        self._switch("SENS:SGAM:CORR:STAT", on=False, optional=True)
        # Without its S-parameters such a sensor reads low by its attenuator, and levelling would climb.
        own_attenuator = bool(re.match(_WITH_ATTENUATOR, self.model)) and not setup.padded
        self._switch("SENS:CORR:SPD:STAT", on=own_attenuator, optional=not own_attenuator)
        self.set_averages(setup.averages)
        self.tune(REFERENCE_FREQUENCY)
        return SensorInfo(self._identity.model, self._identity.serial, True, own_attenuator=own_attenuator)

    def set_averages(self, averages: int) -> None:
        self.send(f"SENS:AVER:COUN {averages}")
        taken = self.try_number("SENS:AVER:COUN?", averages)  # rounded to a power of two
        self._timeout = reading_timeout(self.link.timeout, taken, _SECONDS_A_SAMPLE)

    def _switch(self, header: str, *, on: bool, optional: bool = False) -> None:
        command = f"{header} {'ON' if on else 'OFF'}"
        if optional:
            self.try_send(command)  # if it is refused, the read-back decides
        else:
            self.send(command)
        self.confirm(header, str(on + self._legacy), self.try_ask(f"{header}?"))

    def zero(self) -> None:
        run_in_one_message(self, "CAL:ZERO:AUTO ONCE", ZERO_TIME)
        self.stop_on_status("STAT:QUES:CAL:COND?", 2, ZERO_FAILED, ZeroFailed)

    def calibrate(self, reference_factor: float) -> None:
        """These sensors have no reference step."""

    def tune(self, frequency: float) -> None:
        self.set("SENS:FREQ", f"{frequency:.12g}", tolerance=frequency * 1e-6)

    def read(self) -> float:
        self.run("INIT:IMM", self._timeout)
        deadline = time.monotonic() + self._timeout
        status, measuring = _MEASURING_NRP_Z if self._legacy or self.model.startswith("NRP-Z") else _MEASURING
        while int(self.try_number(status)) & measuring:  # older sensors answer *OPC? at once
            if time.monotonic() > deadline:
                raise self.fault(_NEVER_DONE)
            time.sleep(0.002)
        power = self.number("FETC?", self._timeout)
        self.stop_on(self.errors())
        self.stop_on_status("STAT:QUES:POW:COND?", 2 | 32, _BAD_DATA)
        return power
