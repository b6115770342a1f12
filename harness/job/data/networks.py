"""The Touchstone files of a job: the DUT's and the source's reflection, pads, adapters and couplers."""

from dataclasses import replace
from typing import Any

from harness.errors import InputError, bad_input
from harness.formats.files import InputFile
from harness.formats.touchstone import Network, read_touchstone
from harness.formats.touchstone_notes import comments_of, not_normalised, other_sweep
from harness.formats.vna_files import refuse_other_vna_format, says_correction_was_off
from harness.job.data.files import NetworkFile, ReflectionFile, reflection_file
from harness.metrology.phasor import Phasor

# By the number of ports: the terms that enter a result.
_USED = {1: (11,), 2: (11, 21, 12, 22), 3: (22, 21, 32, 31)}


def _read(file: InputFile) -> Network:
    refuse_other_vna_format(file)
    try:
        return read_touchstone(file)
    except InputError:
        refuse_other_vna_format(file, unreadable=True)
        if faults := other_sweep(file, comments_of(file)):
            raise InputError(faults) from None
        raise


def _notes(file: InputFile, network: Network, used: tuple[int, ...]) -> dict[str, Any]:
    comments = comments_of(file)
    return {
        "flaws": network.flaws,
        "correction_was_off": says_correction_was_off(comments.values(), used, network.ports),
        "zero_reflections": tuple(f"S{t}" for t in used if t in (11, 22) and divmod(t, 10) in network.unmeasured),
        "doubts": (*other_sweep(file, comments), *not_normalised(file, comments, network.ohms)),
    }


def _s11(file: InputFile, network: Network) -> ReflectionFile:
    rows = zip(network.frequencies.tolist(), map(Phasor.of, network.s[:, 0, 0].tolist()), strict=True)
    return replace(reflection_file(file, rows, simulated=False), **_notes(file, network, _USED[1]))


def _wrong_ports(file: InputFile, network: Network, wanted: str) -> InputError:
    return bad_input(
        file.place(),
        "Đây là tệp {ports} cổng. Ở đây cần tệp {wanted}.",
        "This is a {ports}-port file. A {wanted} file is needed here.",
        ports=network.ports,
        wanted=wanted,
    )


def dut_network(file: InputFile) -> ReflectionFile:
    network = _read(file)
    # Some VNAs save a one-port measurement as a two-port file, with nothing in S21 and S22.
    if network.ports != 1 and not (network.ports == 2 and (2, 2) in network.unmeasured and _isolated(network)):
        raise _wrong_ports(file, network, "1-port (.s1p)")
    return _s11(file, network)


def _isolated(network: Network) -> bool:
    return (2, 1) in network.unmeasured or bool(network.term(2, 1).magnitudes.max() < 0.003)


def source_network(file: InputFile) -> ReflectionFile | NetworkFile:
    network = _read(file)
    if network.ports not in (1, 3):
        raise _wrong_ports(file, network, "1-port (.s1p) / 3-port (.s3p)")
    return _s11(file, network) if network.ports == 1 else _network_file(file, network)


def read_two_port(file: InputFile) -> NetworkFile:
    network = _read(file)
    if network.ports != 2:
        raise _wrong_ports(file, network, "2-port (.s2p)")
    return _network_file(file, network)


def _network_file(file: InputFile, network: Network) -> NetworkFile:
    ports = range(1, network.ports + 1)
    reverse = {(to, start) for to in ports for start in ports if to < start}
    from_test_port = {(to, 2) for to in ports}
    lossless_thru = {(2, 1), (1, 2)} <= network.unmeasured and network.term(2, 1).magnitudes.min() > 0.5
    if (reverse <= network.unmeasured or from_test_port <= network.unmeasured) and not lossless_thru:
        raise bad_input(
            file.place(),
            "Các thông số chiều ngược (S12, ...) đều bằng 0, như VNA một chiều thường ghi. Hãy đo cả hai chiều.",
            "The reverse terms (S12, ...) are all zero, as a one-path VNA writes them. Measure both directions.",
        )
    terms = {10 * to + start: network.term(to, start) for to in ports for start in ports}
    return NetworkFile(file, network.frequencies, False, terms, **_notes(file, network, _USED[network.ports]))
