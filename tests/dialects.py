"""A meter and a generator that speak no SCPI, over the simulator's World, and the descriptions that drive them."""

import re
from contextlib import contextmanager
from unittest import mock

from harness.sim.generators import Mxg
from harness.sim.meters import Epm
from harness.sim.scpi import UNDEFINED
from harness.sim.server import TWINS
from tests.rig import serving
from tests.support import EXAMPLES

GENERATOR = """\
role: generator
terminator: CR
identify: {query: "WHO", expect: "OTHER,SG-9,.*"}
errors: {query: "ERR?", expect: "0"}
levels: [-60 dBm, 15 dBm]
configure: ["PRESET", "MOD0"]
set_frequency: ["CF {mhz:.6f}", {query: "OF", expect: 'F=(.*)', reads_back: hz}]
set_level: ["LV {dbm:+.2f}", {query: "OL", reads_back: dbm}]
switch_on: ["RF1"]
switch_off: ["RF0", {query: "RF?", expect: "0"}]
check: [{query: "ALC?", expect: '\\+0'}]
"""


class Dialect:
    """Each command stands for some of a SCPI twin's, and SCPI itself is refused."""

    def respond(self, message):
        if message == "ERR?":
            return str(self.errors.pop(0)[0]) if self.errors else "0"
        for pattern, translate in self.dialect().items():
            if match := re.fullmatch(pattern, message):
                known = len(self.errors)
                command, form = translate(*match.groups())
                reply = super().respond(command)
                if form == "OK":
                    return "OK" if len(self.errors) == known else "FAILED"
                return None if reply is None else form.format(reply)
        return self.queue(*UNDEFINED)


class OwnGenerator(Dialect, Mxg):
    identity = "OTHER,SG-9,{serial},{firmware}"
    termination = b"\r"

    def dialect(self):
        plain = {"WHO": "*IDN?", "PRESET": "*RST", "MOD0": "OUTP:MOD:STAT OFF", "OL": "POW?", r"RF\?": "OUTP?"}
        return {
            **{key: lambda command=command: (command, "{}") for key, command in plain.items()},
            r"ALC\?": lambda: ("STAT:QUES:POW:COND?", "{}"),
            "CF (.*)": lambda mhz: (f"FREQ {mhz}MHZ", ""),
            "OF": lambda: ("FREQ?", "F={}"),
            "LV (.*)": lambda dbm: (f"POW {dbm}", ""),
            "RF([01])": lambda state: (f"OUTP {state}", ""),
        }


class OwnMeter(Dialect, Epm):
    """The example's meter. `CH` selects a channel until the next reset, which undoes both channels' settings."""

    identity = "EXAMPLE,PM-100,{serial},{firmware}"
    termination = b"\r\n"
    survives_reset = ()
    channel = 1

    def _select(self, channel):
        self.channel = int(channel)
        return f'CALC1:MATH "(SENS{channel})"', ""

    def dialect(self):
        n = self.channel
        return {
            r"\*IDN\?": lambda: ("*IDN?", "{}"),
            r"\*RST": lambda: ("*RST", ""),
            "CH ([12])": self._select,
            "AVG ([0-9]+)": lambda count: (f"SENS{n}:AVER:COUN {count}", ""),
            "OFFSET OFF": lambda: (f"SENS{n}:CORR:GAIN2:STAT OFF", ""),
            r"OFFSET\?": lambda: ("*OPC?", "ON" if self.is_on("SENS:CORR:GAIN2:STAT", n) else "OFF"),
            r"ZERO\?": lambda: (f"CAL{n}:ZERO:AUTO ONCE", "OK"),
            r"CAL\? (.*)": lambda percent: (f"CAL{n}:RCF {percent};CAL{n}:AUTO ONCE", "OK"),
            "FREQ (.*)": lambda ghz: (f"SENS{n}:FREQ {ghz}GHZ", ""),
            r"PWR\?": lambda: ("READ1?", "P={}"),
        }


def described(lab):
    meter = (EXAMPLES / "described" / "meter.yaml").read_text(encoding="utf-8")
    lab.write("meter.yaml", meter).write("generator.yaml", GENERATOR)
    lab.edit("job.yaml", "keysight_epm", "meter.yaml").edit("bench.yaml", "keysight_epm", "meter.yaml")
    return lab.edit("bench.yaml", "keysight_mxg", "generator.yaml")


@contextmanager
def serving_described(lab, timeout="3 s"):
    with mock.patch.dict(TWINS, keysight_mxg=OwnGenerator, keysight_epm=OwnMeter), serving(lab, timeout) as rig:
        described(lab).write("meter.yaml", re.sub("timeout: [0-9]+ s", f"timeout: {timeout}", lab.read("meter.yaml")))
        yield rig
