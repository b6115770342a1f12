"""The stored fact that RF may be on. It is written before RF goes on, and outlives a kill or a power cut.

Every command and the panel look for these files, so this module imports little.
"""

import os
import secrets
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from harness.errors import cannot_write
from harness.system.file_retry import retry_if_held
from harness.system.locks import folder_of_this_pc, holder_on_this_pc, on_this_pc, open_to_everyone
from harness.words import Words, words

RF_NOT_CONFIRMED = Words(
    "!!! CẢNH BÁO: KHÔNG XÁC NHẬN ĐƯỢC RF ĐÃ TẮT. HÃY TẮT MÁY TẠO SÓNG BẰNG TAY NGAY !!!",
    "!!! WARNING: RF MAY STILL BE ON; RF OFF COULD NOT BE CONFIRMED. SWITCH THE GENERATOR OFF BY HAND NOW !!!",
)
_AT_THE_TERMINAL = Words(
    "Khi đã thấy RF tắt, hãy chạy: dlvn355 rf-seen-off", "Once you have seen that it is off, run: dlvn355 rf-seen-off"
)


def _folder() -> Path:
    return Path(os.environ.get("DLVN355_RF_MARKERS") or folder_of_this_pc("dlvn355-rf", lasting=True))


def _left_behind() -> dict[Path, str]:
    """Each marker that no live session answers for, with its generator."""
    found = {}
    with suppress(OSError):
        for path in _folder().glob("*.rf"):
            with suppress(OSError):
                if not holder_on_this_pc(path.name):
                    found[path] = path.read_bytes().decode(errors="replace")
    return found


def remove(path: Path) -> None:
    try:
        retry_if_held(lambda: path.unlink(missing_ok=True))
    except OSError as error:
        raise cannot_write(error, path) from None


def seen_off() -> None:
    """A person has looked at the generators."""
    for path in _left_behind():
        remove(path)


def alarm() -> Words | None:
    """The warning, if a session on this PC has ended without reading RF back as off."""
    if not (generators := ", ".join(sorted(set(_left_behind().values())))):
        return None
    return words("{alarm}\nMáy tạo sóng: {name}", "{alarm}\nGenerator: {name}", alarm=RF_NOT_CONFIRMED, name=generators)


def terminal_alarm() -> Words | None:
    text = alarm()
    return text and words("{text}. {cure}", "{text}. {cure}", text=text, cure=_AT_THE_TERMINAL)


class RfMarker:
    """One session's marker for one generator."""

    def __init__(self, generator: str) -> None:
        self.path = _folder() / f"{secrets.token_hex(8)}.rf"
        self._generator = generator

    def answered_for(self) -> AbstractContextManager[None]:
        """Within it the session is alive, so its marker alarms nobody."""
        return on_this_pc(self.path.name, self._generator, "RF")

    def _earlier_ones(self) -> list[Path]:
        return [path for path, generator in _left_behind().items() if generator == self._generator]

    @property
    def was_left_set(self) -> bool:
        """By an earlier session on this generator."""
        return bool(self._earlier_ones())

    def set(self) -> None:
        try:
            open_to_everyone(self.path.parent)
            with retry_if_held(lambda: self.path.open("wb", buffering=0)) as file:
                file.write(self._generator.encode(errors="replace"))
                with suppress(OSError):
                    self.path.chmod(0o644)  # whatever this account's umask
                    os.fsync(file.fileno())
        except OSError as error:
            raise cannot_write(error, self.path) from None

    def clear(self) -> None:
        """RF was read back as off. It never raises: a marker that stays only warns once too often."""
        for path in (self.path, *self._earlier_ones()):
            with suppress(OSError):
                path.unlink()
