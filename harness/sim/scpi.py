"""A SCPI parser with real instruments' habits: exact headers, a silent refusal, an error queue."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import ClassVar

from harness.sim.world import World

# The firmware field of every twin's *IDN?.
SIGNATURE = "dlvn355-simulator"

_LONG_FORMS = """
    AMPLitude APERture ATTenuation AVERage BANDwidth CALCulate CALibration CATalog CFACtor CONDition
    CONTinuous CORRection COUNt DCYCle DEFine DELay ENABle ERRor EXTended FETCh FORMat FREQuency FUNCtion
    IMMediate INDicator INITiate LANGuage LIMit MEASure MODulation MULTiplier OFFSet OPERation OUTPut
    PARameter POINts POWer PRESet PROTection QUEStionable REFerence RELative ROSCillator SDATa SEGMent SELect
    SENSe SERVice SINGle SNUMber SOURce STATe STATus STIMulus SWEep SYSTem TEMPerature TRACe TRIGger
"""
_SHORT = {word.upper(): re.sub("[a-z]", "", word) for word in _LONG_FORMS.split()}
_SUFFIXES = {"GHZ": 1e9, "MHZ": 1e6, "KHZ": 1e3, "HZ": 1.0, "DBM": 1.0, "DB": 1.0, "PCT": 1.0}
_QUEUE_LENGTH = 30

Handler = Callable[[int, str], str | None]  # the header's last numeric suffix, and the argument


class ScpiError(Exception):
    """A command is refused, and its error queued."""

    def __init__(self, code: int, text: str) -> None:
        super().__init__(text)
        self.code = code


UNDEFINED = (-113, "Undefined header")
OUT_OF_RANGE = (-222, "Data out of range")


def number(text: str) -> float:
    digits = text.upper().rstrip("ABCDGHKMPTZ ")
    try:
        return float(digits) * _SUFFIXES.get(text.upper()[len(digits) :].strip(), 1.0)
    except ValueError:
        raise ScpiError(-104, "Data type error") from None


@lru_cache(maxsize=1024)
def _short_header(typed: str) -> tuple[str, int]:
    """Without its numeric suffixes, and the last of those."""
    nodes, suffix = [], 1
    for node in typed.upper().strip(":?").split(":"):
        name = node.rstrip("0123456789")
        if name != node and name not in ("GAIN", "CSET"):
            suffix, node = int(node[len(name) :]), name
        nodes.append(_SHORT.get(node, node))
    return ":".join(nodes), suffix


class Twin:
    """`defaults` are settings by short header, without suffixes. `commands()` holds the rest."""

    identity: ClassVar[str]
    defaults: ClassVar[dict[str, str]] = {}
    survives_reset: ClassVar[tuple[str, ...]] = ()
    unconfirmed: ClassVar[tuple[str, ...]] = ()
    aliases: ClassVar[dict[str, str]] = {}
    signed: ClassVar[bool] = True  # Keysight answers +1 and +0
    termination: ClassVar[bytes] = b"\n"

    def __init__(self, world: World, name: str) -> None:
        self.world = world
        self.name = name
        self.serial = "SIM00355"
        self.busy = 0.0  # s that pass before its next reply, while the other instruments go on
        self.settings: dict[tuple[str, int], str] = {}
        self.errors: list[tuple[int, str]] = [(-113, "Undefined header")]  # the last user's
        self._commands: dict[str, Handler] = {
            "*IDN?": lambda n, _: self.identity.format(serial=self.serial, firmware=SIGNATURE),
            "*RST": lambda n, _: self.reset(),
            "*CLS": lambda n, _: self.errors.clear(),
            "*OPC?": lambda n, _: self.integer(1),
            "SYST:ERR?": lambda n, _: self._next_error(),
            "SIM:CONNECT": lambda n, argument: self._move_sensor(argument),
            "SIM:STB?": lambda n, _: str(self.serial_poll()),
            **self.commands(),
        }
        self.leave_untidy()

    def commands(self) -> dict[str, Handler]:
        return {}

    def leave_untidy(self) -> None:
        """Every twin starts as a careless user might have left it."""

    def meddle(self) -> None:
        """What someone does at its front panel while a question waits."""

    def serial_poll(self) -> int:
        """Its status byte. A socket has no serial poll, so there `SIM:STB?` stands for one."""
        return 0

    def device_clear(self) -> None:
        """What a bus's clear does to its settings."""

    def changed(self, header: str, suffix: int) -> None:
        """Called after a setting is written."""

    def reset(self) -> None:
        self.settings = {key: value for key, value in self.settings.items() if key[0] in self.survives_reset}

    def get(self, header: str, suffix: int = 1) -> str:
        return self.settings.get((header, suffix), self.defaults[header])

    def is_on(self, header: str, suffix: int = 1) -> bool:
        return self.get(header, suffix) == "1"

    def integer(self, value: int) -> str:
        return f"{value:+d}" if self.signed else str(value)

    def queue(self, code: int, text: str) -> None:
        full = len(self.errors) >= _QUEUE_LENGTH
        self.errors[_QUEUE_LENGTH - 1 :] = []
        self.errors.append((-350, "Queue overflow") if full else (code, text))

    def respond(self, message: str) -> str | None:
        replies = []
        for header, suffix, argument in self._parse(message):
            try:
                self._inject(header)
                replies.append(self.execute(header, suffix, argument))
            except ScpiError as error:
                self.queue(error.code, str(error))
        if ";" in message or not message.endswith("?"):  # a query changes no power
            self.world.note_powers()
        answered = [reply for reply in replies if reply is not None]
        return ";".join(answered) if answered else None

    def execute(self, header: str, suffix: int, argument: str) -> str | None:
        setting = header.rstrip("?")
        if "sparse_firmware" in self.world.faults and {header, setting} & set(self.unconfirmed):
            raise ScpiError(*UNDEFINED)
        if header in self._commands:
            return self._commands[header](suffix, argument)
        if setting not in self.defaults:
            raise ScpiError(*UNDEFINED)
        if header.endswith("?"):
            return self.get(setting, suffix)
        self.settings[setting, suffix] = {"ON": "1", "OFF": "0"}.get(argument.upper(), argument.upper())
        self.changed(setting, suffix)
        return None

    def _inject(self, header: str) -> None:
        if header.startswith(("SYST:ERR", "SIM:")):
            return
        if header.endswith("?") and self.world.faults.strikes("rejected_query"):
            raise ScpiError(*UNDEFINED)
        if self.world.faults.strikes("queued_error"):
            self.queue(-240, "Hardware error")

    def _parse(self, message: str) -> Iterator[tuple[str, int, str]]:
        for command in filter(None, map(str.strip, message.split(";"))):
            typed, _, argument = command.partition(" ")
            plain, suffix = _short_header(typed)
            plain = self.aliases.get(plain, plain)
            yield f"{plain}?" if typed.endswith("?") else plain, suffix, argument.strip()

    def _next_error(self) -> str:
        code, text = self.errors.pop(0) if self.errors else (0, "No error")
        return f'{self.integer(code)},"{text}"'

    def _move_sensor(self, argument: str) -> None:
        """Stands in for the hands of a person who rehearses: role, port, and the path's number."""
        role, port, index = [*argument.split(","), "", ""][:3]
        names = dict(enumerate(path.name for path in self.world.spec.paths))
        self.world.connect(role, port, names.get(int(number(index)), ""))
