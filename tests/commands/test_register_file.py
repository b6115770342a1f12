"""The register's file: its chain, and what is left of it after damage."""

import pytest

from harness.archive.register import Certificate, Condemnation, Register, held

BAN = Condemnation(serial="S-1", since="2026-03-31", by="Đào", reason="dropped")


def filled(reports):
    with held(reports, "test") as register:
        register.append(*(Certificate(number=f"N{n}", run="r", folder="f") for n in (1, 2, 3)))
        register.append(BAN)
    return register.path


def numbers(register):
    return "".join(each.number[1] for each in register.of_kind(Certificate))


def test_entries_come_back_as_they_were_written(tmp_path):
    filled(tmp_path)
    register = Register(tmp_path)
    assert (numbers(register), register.of_kind(Condemnation), register.damaged) == ("123", [BAN], [])


@pytest.mark.parametrize(
    ("change", "damaged", "left"),
    [
        (lambda data: data[:-70], [4], "123"),
        (lambda data: data[:-1], [], "123"),
        (lambda data: data.replace(b"N2", b"N7"), [2], "173"),
        (lambda data: data.replace(b'"N2"', b"2"), [2], "13"),
        (lambda data: data.partition(b"\n")[2], [1], "23"),
        (lambda data: b"\0\xff\n[]\n" + data, [1, 2], "123"),
        (lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n") + b"\r\n", [], "123"),
    ],
    ids=["torn", "no line end", "edited", "no text", "line removed", "rubbish", "saved by Notepad"],
)
def test_damage_is_placed_and_the_rest_still_counts(tmp_path, change, damaged, left):
    path = filled(tmp_path)
    path.write_bytes(change(path.read_bytes()))
    with held(tmp_path, "test") as register:
        register.append(Certificate(number="N9", run="r", folder="f"))
    register, before = Register(tmp_path), path.read_bytes()
    assert (register.damaged, numbers(register)) == (damaged, left + "9")
    assert register.mend().read_bytes() == before
    assert (Register(tmp_path).damaged, Register(tmp_path).entries) == ([], register.entries)
