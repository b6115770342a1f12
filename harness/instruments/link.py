"""One VISA session, which never lets a late reply answer a later query."""

import select
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from harness.errors import BenchFault, WrongSetup
from harness.words import Words, words

Log = Callable[[str], None]

_STALE_REPLIES = 3
_TERMINATORS = {"\r\n": "CRLF", "\n": "LF", "\r": "CR"}
_USUAL_PORT = {"baud": 9600, "data_bits": 8, "parity": "none", "stop_bits": 1, "flow_control": "none"}
_VENDORS_VISA = Words(
    "Hãy cài NI-VISA, Keysight IO Libraries hoặc R&S VISA, cùng số bit với Python, và kiểm tra 'visa_library' "
    "('@ivi' tự tìm thư viện đó; với LAN, '@py' không cần cài thêm gì)",
    "Install NI-VISA, Keysight IO Libraries or R&S VISA, with as many bits as Python, and check 'visa_library' "
    "('@ivi' finds that library; for LAN, '@py' needs nothing more)",
)
_NRP_TOOLKIT = Words(
    "Đầu đo NRP-Z cần R&S NRP Toolkit trên Windows, cùng R&S VISA hoặc passport của nó cho NI-VISA, "
    "và 'visa_library' là '@ivi'",
    "An NRP-Z sensor needs the R&S NRP Toolkit on Windows, with R&S VISA or its passport for NI-VISA, "
    "and 'visa_library' set to '@ivi'",
)
_BUS_DRIVER = Words(
    "Hãy cài driver của bộ giao tiếp (với GPIB: NI-488.2, Keysight IO Libraries hoặc linux-gpib)",
    "Install the adapter's driver (for GPIB: NI-488.2, Keysight IO Libraries or linux-gpib)",
)


def _pip(packages: str) -> Words:
    return words(
        "Hãy chạy 'pip install {packages}', hoặc cài NI-VISA và đặt 'visa_library' là '@ivi'",
        "Run 'pip install {packages}', or install NI-VISA and set 'visa_library' to '@ivi'",
        packages=packages,
    )


# By what pyvisa-py, or a vendor's library, says when it lacks a part.
_MISSING_PARTS = {
    "install PyUSB": _pip("pyusb libusb-package"),
    "PyUSB does not seem": _pip("libusb-package"),
    "install PySerial": _pip("pyserial"),
    "install PyVICP": _pip("pyvicp"),
    "install linux-gpib": words("{a}. {b}", "{a}. {b}", a=_BUS_DRIVER, b=_pip("gpib-ctypes")),
    "could not locate the gpib library": _BUS_DRIVER,
    "VI_ERROR_LIBRARY_NFOUND": _BUS_DRIVER,
    "No class registered": _VENDORS_VISA,
}
_OR_THE_TERMINATOR = Words(
    " Thiết bị cũng im lặng khi 'terminator' (LF, CR hoặc CRLF) sai.",
    " A wrong 'terminator' (LF, CR or CRLF) leaves an instrument silent too.",
)


class LinkLost(BenchFault):
    """No answer, or no connection. The next command opens the link anew."""


class Link:
    """Shared by the drivers of all channels of an instrument."""

    def __init__(self, name: str, resource: str, library: str, timeout: float, log: Log) -> None:
        self.name = name
        self.resource = resource
        self.timeout = timeout
        self.termination = "\n"
        self.serial_port: dict[str, Any] = {}  # the keys of the job's `serial_port`; other buses ignore them
        self.last_command = ""
        self.identity = ""  # the reply to *IDN?, once a driver has accepted it
        self.may_echo = False  # each command may come back ahead of the reply
        self.was_reset = False
        self.openings = 0  # after each, the instrument may have been restarted
        self.busy_until = 0.0  # by time.monotonic: the end of the last exchange, or the time-out of this one
        self.knows: dict[str, bool] = {}  # whether it answered each optional query that was tried
        self.lock = threading.RLock()  # Windows handles a closing console in another thread
        self._library = library
        self._log = log
        self._session: Any = None
        self._session_timeout = timeout
        self._socket: socket.socket | None = None
        self._in_step = False
        self._unanswered: list[str] = []  # the commands whose echo may still come
        self._has_answered = False  # with its terminator, so that this is known to be right

    def write(self, command: str) -> None:
        with self._exchange(command):
            self._write(command)

    def query(self, command: str, timeout: float | None = None) -> str:
        with self._exchange(command):
            self._write(command, timeout or 0)
            return self._read(timeout or self.timeout)

    def serial_poll(self) -> int:
        """The status byte. No command is sent, so a calibration that any command would abort goes on."""
        with self._exchange(self.last_command):
            self._allow(self.timeout)
            status = int(self._session.read_stb())
            self._log(f"{self.name} serial poll {status}")
            return status

    @contextmanager
    def waiting(self, timeout: float) -> Iterator[None]:
        """Gives each write and reply that long, for an instrument that cannot be asked whether it is done."""
        usual, self.timeout = self.timeout, max(timeout, self.timeout)
        try:
            yield
        finally:
            self.timeout = usual

    def blurt(self, command: str) -> None:
        """Send on a session that is out of step, without the delay of opening a new one."""
        with self.lock, suppress(Exception):
            if self._session is not None and not self._in_step:
                self._write(command)

    def close(self) -> None:
        with self.lock:
            session, self._session, self._socket, self._in_step = self._session, None, None, False
            if session is not None:
                with suppress(Exception):
                    session.close()

    @contextmanager
    def _exchange(self, command: str) -> Iterator[None]:
        with self.lock:
            if not command.startswith("SYST:ERR"):
                self.last_command = command
            try:
                if not self._in_step:
                    self._open()
                # Whatever cuts the exchange short, Ctrl-C included, leaves the link out of step.
                self._in_step = False
                yield
                self._in_step = True
            except BenchFault:
                raise
            except Exception as error:  # pyvisa-py raises OSError, VisaIOError and plain Exception
                self._log(f"{self.name} ! {error!r}")
                raise LinkLost(
                    words(
                        "{name} ({resource}) không trả lời; lệnh cuối: {command} ({why}). "
                        "Hãy kiểm tra nguồn, cáp và địa chỉ.{hint}",
                        "{name} ({resource}) does not answer; last command: {command} ({why}). "
                        "Check its power, cable and address.{hint}",
                        name=self.name,
                        resource=self.resource,
                        command=self.last_command[:80],
                        why=_first_line(error),
                        hint="" if self._has_answered else self._why_silent(error),
                    )
                ) from error
            finally:
                self.busy_until = time.monotonic()

    def _why_silent(self, error: Exception) -> Words | str:
        """What else may be wrong with one that has never answered."""
        if self.is_nrp_z:
            return words(" {cure}.", " {cure}.", cure=_NRP_TOOLKIT)
        if not (self._is_stream and _is_timeout(error)):
            return ""
        if not self.is_serial:
            return _OR_THE_TERMINATOR
        return words(
            "{terminator} 'serial_port' cũng phải khớp với cài đặt trên thiết bị; hiện là {port}.",
            "{terminator} Its 'serial_port' must match the instrument's own settings too; it is now {port}.",
            terminator=_OR_THE_TERMINATOR,
            port=", ".join(f"{key}: {value}" for key, value in (_USUAL_PORT | self.serial_port).items()),
        )

    @property
    def is_nrp_z(self) -> bool:
        return self.resource.upper().startswith("RSNRP")

    @property
    def is_serial(self) -> bool:
        return self.resource.upper().startswith(("ASRL", "COM"))

    @property
    def _is_stream(self) -> bool:
        """Only its terminator ends a reply. The other buses mark the end themselves."""
        return self.resource.upper().endswith("SOCKET") or self.is_serial

    def _new_session(self) -> Any:
        import pyvisa  # slow to import, and recorded jobs need none

        try:
            manager = pyvisa.ResourceManager(self._library)  # shared by the whole process, so it is never closed
        except Exception as error:
            raise self._missing_part(error, _NRP_TOOLKIT if self.is_nrp_z else _VENDORS_VISA) from error
        try:
            return manager.open_resource(self.resource, open_timeout=round(self.timeout * 1000))
        except Exception as error:
            if self.is_nrp_z and self._library == "@py":
                raise self._missing_part(error, _NRP_TOOLKIT) from error
            for sign, cure in _MISSING_PARTS.items():
                if sign in str(error):
                    raise self._missing_part(error, cure) from error
            raise

    def _missing_part(self, error: Exception, cure: Words) -> WrongSetup:
        self._log(f"{self.name} ! {error!r}")
        return WrongSetup(
            words(
                "{name} ({resource}): máy tính này thiếu một phần của VISA '{library}'. {cure}. ({why})",
                "{name} ({resource}): this computer lacks a part of the VISA '{library}'. {cure}. ({why})",
                name=self.name,
                resource=self.resource,
                library=self._library,
                cure=cure,
                why=_first_line(error),
            )
        )

    def _open(self) -> None:
        self.close()
        self.openings += 1
        self.busy_until = time.monotonic() + self.timeout
        self._log(f"{self.name} open {self.resource}")
        self._session = self._new_session()
        self._set_port()
        self._session.read_termination = self._session.write_termination = self.termination
        self._session.encoding = "latin-1"
        self._session.timeout, self._session_timeout = self.timeout * 1000, self.timeout
        if self.resource.upper().endswith("SOCKET"):
            self._take_socket()
        else:
            with suppress(Exception):  # some transports have no clear(); on a closed socket it never returns
                self._session.clear()
        if self.identity:
            self._find_step()

    def _set_port(self) -> None:
        """The session tells whether this is a serial port, as a VISA alias hides that."""
        from pyvisa.constants import ControlFlow, Parity, StopBits
        from pyvisa.resources import SerialInstrument

        if not isinstance(self._session, SerialInstrument):
            return
        attributes: dict[str, tuple[str, Callable[[Any], object]]] = {
            "baud": ("baud_rate", int),
            "data_bits": ("data_bits", int),
            "parity": ("parity", Parity.__getitem__),
            "stop_bits": ("stop_bits", lambda bits: StopBits(round(10 * bits))),
            "flow_control": ("flow_control", ControlFlow.__getitem__),
        }
        for key, value in self.serial_port.items():
            attribute, in_visa = attributes[key]
            try:
                setattr(self._session, attribute, in_visa(value))
            except Exception as error:
                self.close()
                raise WrongSetup(
                    words(
                        "{name} ({resource}): cổng không nhận '{key}: {value}'. Hãy sửa 'serial_port'. ({why})",
                        "{name} ({resource}): the port refuses '{key}: {value}'. Mend 'serial_port'. ({why})",
                        name=self.name,
                        resource=self.resource,
                        key=key,
                        value=value,
                        why=_first_line(error),
                    )
                ) from error

    def _take_socket(self) -> None:
        """pyvisa-py has no working switch for Nagle's delay, which costs 40 ms a command."""
        with suppress(AttributeError, KeyError, TypeError, OSError):
            raw = self._session.visalib.sessions[self._session.session].interface
            raw.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._socket = raw

    def _identity_query(self) -> tuple[str, float]:
        return "*IDN?", self.timeout

    def _is_an_identity(self, reply: str) -> bool:
        return reply.count(",") == 3 and reply[0].isalpha()

    def _find_step(self) -> None:
        """A bus may still hold an old reply: read on until the instrument says who it is."""
        query, timeout = self._identity_query()
        self._write(query)
        for _ in range(_STALE_REPLIES):
            if (reply := self._read(timeout)) == self.identity:
                return
            if self._is_an_identity(reply):
                raise WrongSetup(
                    words(
                        "{name}: thiết bị tại {resource} đã bị thay, nay là '{reply}'.",
                        "{name}: another instrument now answers at {resource}: '{reply}'.",
                        name=self.name,
                        resource=self.resource,
                        reply=reply[:120],
                    )
                )
        raise OSError("replies are out of step")

    def _allow(self, timeout: float) -> None:
        self.busy_until = time.monotonic() + timeout
        if timeout != self._session_timeout:
            self._session.timeout, self._session_timeout = timeout * 1000, timeout

    def _write(self, command: str, timeout: float = 0) -> None:
        """A busy instrument holds a write off, so a slow query's write gets as long as its reply."""
        self._log(f"{self.name} > {command}")
        timeout = max(timeout, self.timeout)
        self._allow(timeout)
        if self.resource.upper().startswith("USB"):
            with suppress(AttributeError, KeyError, TypeError):  # pyvisa-py leaves its writes at pyusb's 1 s
                device = self._session.visalib.sessions[self._session.session].interface.usb_dev
                device.default_timeout = round(timeout * 1000)
        self._session.write(command)
        if self.may_echo:
            self._unanswered.append(command)

    def _read(self, timeout: float) -> str:
        sent, self._unanswered = self._unanswered, []
        reply = self._read_line(timeout)
        for command in sent:
            if reply.startswith(command):
                reply = reply.removeprefix(command).strip() or self._read_line(timeout)
        return reply

    def _read_line(self, timeout: float) -> str:
        self._allow(timeout)
        if self._is_stream and not self._has_answered:
            data = self._first_reply(timeout)
        else:
            self._await_reply(timeout)
            data = self._session.read_raw()  # read() warns of a reply that the bus itself has ended
        self._has_answered = True
        reply = data.decode("latin-1").strip()
        self._log(f"{self.name} < {reply}")
        return reply

    def _await_reply(self, timeout: float) -> None:
        """Unless pyvisa-py has already taken it off the socket, together with the line before."""
        if self._socket is not None:
            transport = self._session.visalib.sessions[self._session.session]
            if not getattr(transport, "_pending_buffer", None):
                _await_data(self._socket, timeout)

    def _first_reply(self, timeout: float) -> bytes:
        """Byte by byte, as pyvisa drops what it has read when it times out."""
        seen, end = b"", self.termination[-1:].encode()
        deadline = time.monotonic() + timeout
        while not (seen and seen.endswith(end)):
            if seen and time.monotonic() > deadline + timeout:  # it talks on and on
                raise self._unterminated(seen)
            try:
                self._await_reply(timeout)
                seen += self._session.read_bytes(1)
            except Exception as error:
                if seen and _is_timeout(error):
                    raise self._unterminated(seen) from error
                raise
        return seen

    def _unterminated(self, seen: bytes) -> WrongSetup:
        shown = repr(seen[-80:])[1:]
        self._log(f"{self.name} ! no terminator after {shown}")
        if found := next((name for end, name in _TERMINATORS.items() if seen.endswith(end.encode())), None):
            cure = words("Hãy ghi 'terminator: {found}' cho nó", "Give it 'terminator: {found}'", found=found)
        else:
            cure = Words(
                "Hãy kiểm tra 'terminator' (LF, CR hoặc CRLF), và 'serial_port', như tốc độ baud",
                "Check its 'terminator' (LF, CR or CRLF), and its 'serial_port', such as the baud rate",
            )
        return WrongSetup(
            words(
                "{name} ({resource}) trả lời {shown} cho lệnh {command}, nhưng không kết thúc bằng {wanted}. {cure}.",
                "{name} ({resource}) answers {shown} to {command}, but does not end that with {wanted}. {cure}.",
                name=self.name,
                resource=self.resource,
                shown=shown,
                command=self.last_command[:80],
                wanted=_TERMINATORS.get(self.termination, repr(self.termination)),
                cure=cure,
            )
        )


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0] or type(error).__name__


def _is_timeout(error: Exception) -> bool:
    return isinstance(error, TimeoutError) or "VI_ERROR_TMO" in str(error)


def _await_data(raw: socket.socket, timeout: float) -> None:
    """pyvisa-py spins through its whole time-out on a closed socket. Short waits also let Ctrl-C in."""
    deadline = time.monotonic() + timeout
    while not select.select([raw], [], [], min(timeout, 0.2))[0]:
        if time.monotonic() >= deadline:
            raise TimeoutError(f"no reply in {timeout:g} s")
    if not raw.recv(1, socket.MSG_PEEK):
        raise ConnectionError("connection closed")
