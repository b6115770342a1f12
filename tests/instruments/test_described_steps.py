"""The waits and the replies of a description, against an instrument that answers from a script."""

import json
import time
from contextlib import closing, contextmanager

import pytest

from harness.calibration.start import new_run
from harness.instruments.recipe import Recipe
from harness.instruments.roles import MeterSetup
from harness.instruments.scpi import InstrumentError, NoValue, ZeroFailed
from harness.job.descriptions.model import from_json
from tests.dialects import described
from tests.instruments.vxi11 import listening
from tests.support import Lab

METER = {
    "role": "meter",
    "identify": {"query": "I", "expect": "OLD,1 rs232", "lines": 2, "busy": "busy", "every": "0.001 s"},
    "configure": "CH{channel}",
    "read": {"query": "T", "unit": "W", "expect": ".FC (.*)", "under_range": "U.*", "over_range": "O.*"},
}


@contextmanager
def meter(folder, replies, setup=MeterSetup(), **keys):  # noqa: B008
    """Each query's replies are given in turn, and its last one for good."""
    lab = described(Lab(folder, "live")).set(plan__levels=["1 mW"]).write("meter.yaml", json.dumps(METER | keys))
    checked = new_run(lab.job).inputs.job.dut.meter.description
    recipe, heard = Recipe("", from_json(json.loads(json.dumps(checked)))), []  # as the watchdog gets it

    def serve(connection):
        with connection, connection.makefile() as lines:
            for line in map(str.strip, lines):
                heard.append(line)
                if due := replies.get(line):
                    connection.sendall(f"{due.pop(0) if due[1:] else due[0]}\n".encode())

    with (
        listening(serve) as port,
        closing(recipe.link_class("m", f"TCPIP::127.0.0.1::{port}::SOCKET", "@py", 3, lambda _: None)) as link,
    ):
        driver = recipe.build(link)
        driver.configure(setup)
        yield driver, heard


def test_busy_is_asked_again_and_no_line_is_left_over(tmp_path):
    replies = {"I": ["busy", "busy", "OLD,1\r\nrs232"], "T": ["NFC 2.5"]}
    with meter(tmp_path, replies, tune="F{khz:.0f}") as (driver, heard):
        driver.identify()
        assert driver.read() == 2.5
        driver.link.close()
        assert driver.read() == 2.5
    assert heard == ["CH1", "F50000", "I", "I", "I", "T", "I", "T"]


@pytest.mark.parametrize(("reply", "said"), [("UFC .000", "under"), ("OFC 199.9", "over"), ("NFC 9.0E+40", "no value")])
def test_a_reading_out_of_range_is_no_number_and_later_steps_still_run(tmp_path, reply, said):
    read = [METER["read"], {"query": "FREE", "expect": "OK"}]
    with meter(tmp_path, {"T": [reply], "FREE": ["OK"]}, read=read) as (driver, heard):
        with pytest.raises(NoValue, match=said):
            driver.read()
        assert heard[-1] == "FREE"


@pytest.mark.parametrize(
    ("step", "last", "kind", "said"),
    [
        ({"poll": "S", "until": "done", "fails": "bad"}, "bad", ZeroFailed, "calls a failure"),
        ({"poll": "S", "until": "done"}, "wait", InstrumentError, "not ready after 0.2 s, at meter.yaml:1"),
        ({"query": "S", "expect": "done", "busy": "wait"}, "wait", InstrumentError, "not ready after 0.2 s"),
    ],
)
def test_every_wait_ends(tmp_path, step, last, kind, said):
    zero = step | {"timeout": "0.2 s", "every": "0.01 s"}
    with meter(tmp_path, {"S": [last]}, zero=zero) as (driver, _), pytest.raises(kind, match=said):
        driver.zero()


def test_the_watchdog_is_told_how_long_a_pause_is(tmp_path, monkeypatch):
    with meter(tmp_path, {}, zero={"pause": "5 min"}) as (driver, _):
        excused = []
        monkeypatch.setattr(time, "sleep", lambda s: excused.append((s, driver.link.busy_until - time.monotonic())))
        driver.zero()
        assert (300, pytest.approx(300, abs=5)) in excused
        assert driver.link.busy_until <= time.monotonic()


def test_an_attenuator_is_not_counted_twice(tmp_path):
    asked = {"query": "SPD{channel}", "expect": "1"}
    with (
        pytest.raises(InstrumentError, match="'pad' too"),
        meter(tmp_path, {"SPD1": ["1"]}, MeterSetup(padded=True), own_attenuator=asked),
    ):
        pass
