"""The order in which the generator, the watchdog and the marker are used. All three are mocks."""

import math
from contextlib import suppress
from unittest.mock import Mock

import pytest

from harness.bench.protection import rf_marker
from harness.bench.station.manual import ManualGenerator
from harness.bench.station.setup_state import Disturbed, SetupState
from harness.bench.station.source import RfSource
from harness.errors import BenchFault, WrongSetup
from harness.instruments.described_generator import DescribedGenerator
from harness.instruments.generator import ScpiGenerator
from harness.instruments.link import LinkLost
from harness.instruments.roles import Identity
from tests.protection.rf_off.fakes import LINK_DOWN, REFUSED, in_turn
from tests.protection.situations import path

ON = ["watchdog.arm", "marker.set", "switch_on", "check"]
OFF = ["switch_off", "marker.clear", "watchdog.disarm"]
SET_UP = [*OFF, "configure"]
UNKNOWN = (-math.inf, math.inf)


class Bench:
    """An `RfSource` as a session makes it. Unless a test says otherwise, it is identified and set up."""

    def __init__(self, kind=None, levels=(-100, 15), was_left_set=False, ready=True, bare=False):
        self._parts = Mock()
        self.driver, self.watchdog, self.marker = self._parts.driver, self._parts.watchdog, self._parts.marker
        self.driver.__class__ = kind or object
        self.driver.identify.return_value, self.driver.configure.return_value = Identity("Maker", "G1"), levels
        self.watchdog.has_stepped_in = lambda: False
        self.marker.was_left_set = was_left_set
        self.desk, self.link = Mock(questions=0), Mock(openings=1, was_reset=True)
        if kind is ManualGenerator or bare:
            self.source = RfSource(self.driver, marker=None if bare else self.marker)
        else:
            self.source = RfSource(self.driver, SetupState(self.desk, self.link), self.watchdog, self.marker)
        if ready:
            self.source.identify()
            self.source.configure()
            self.done()

    def on(self, frequency=1e9, dbm=-10):
        self.source.emit(frequency, dbm)
        self.done()
        return self

    def done(self):
        """Since this was last asked."""
        calls = [" ".join([name, *(f"{each:g}" for each in values)]) for name, values, _ in self._parts.mock_calls]
        self._parts.reset_mock()
        return [each.removeprefix("driver.") for each in calls]


def test_rf_is_watched_and_marked_before_it_goes_on_and_until_it_is_read_back_as_off(shown):
    bench = Bench()
    with bench.source.rf_allowed():
        assert bench.source.emit(1e9, -10) is True
        assert bench.done() == ["set_level -10", "set_frequency 1e+09", *ON]
        assert bench.source.may_be_on is True
    assert (bench.done(), bench.source.may_be_on, shown) == (OFF, False, ["off", "on", "off"])
    bench.source.emit(1e9, -10)
    assert bench.done() == ON


def test_a_simulated_bench_needs_neither():
    bench = Bench(ScpiGenerator, bare=True)
    bench.source.start_watchdog()
    with bench.source.rf_allowed(), bench.source.excused(1):
        assert bench.on().source.survived_the_question()
    bench.source.leave_to_the_watchdog()
    assert bench.done() == ["still_gives 1e+09 -10", "switch_off"]


def test_a_rehearsal_on_the_simulator_leaves_no_marker():
    bench = Bench(ready=False)
    bench.driver.identify.return_value = identity = Identity("Maker", "G1", "1", "dlvn355-simulator")
    assert bench.source.identify() == identity
    bench.source.emit(1e9, -10)
    bench.source.leave_to_the_watchdog()
    bench.marker.set.assert_not_called()
    bench.watchdog.take_over.assert_called_once()


@pytest.mark.parametrize("step", ["watchdog.arm", "marker.set"])
def test_no_rf_if_either_fails(step):
    bench = Bench()
    part, method = step.split(".")
    getattr(getattr(bench, part), method).side_effect = LINK_DOWN
    with pytest.raises(BenchFault):
        bench.source.emit(1e9, -10)
    assert bench.done()[-1] == step


def test_ctrl_c_while_the_marker_is_written_leaves_no_false_alarm(monkeypatch):
    driver = Mock(configure=lambda: (-100, 15))
    source = RfSource(driver, marker=rf_marker.RfMarker("A"))
    source.identify()
    source.configure()
    monkeypatch.setattr("os.fsync", Mock(side_effect=KeyboardInterrupt))
    with pytest.raises(KeyboardInterrupt), source.rf_allowed():
        source.emit(1e9, -10)
    driver.switch_on.assert_not_called()
    assert rf_marker.alarm() is None


def test_the_watchdog_is_started_early_and_told_of_a_wait():
    bench = Bench()
    bench.source.start_watchdog()
    assert bench.source.excused(120) is bench.watchdog.excused.return_value
    assert bench.done() == ["watchdog.start", "watchdog.excused 120"]


@pytest.mark.parametrize(
    ("frequency", "dbm", "done"),
    [
        (1e9, -10, []),
        (1e9, -5, ["set_level -5", "check"]),
        (1e9, -20, ["set_level -20", "check"]),
        (2e9, -10, ["set_frequency 2e+09", "check"]),
        (2e9, -5, ["set_frequency 2e+09", "set_level -5", "check"]),
        (2e9, -20, ["set_level -20", "set_frequency 2e+09", "check"]),
    ],
)
def test_between_two_frequencies_the_generator_holds_the_lower_setting(frequency, dbm, done):
    bench = Bench().on(1e9, -10)
    assert bench.source.emit(frequency, dbm) is bool(done)
    assert bench.done() == done


@pytest.mark.parametrize(
    ("step", "wanted", "again"),
    [("set_level", (1e9, -5), "set_level -10"), ("set_frequency", (2e9, -10), "set_frequency 1e+09")],
)
def test_a_setting_that_failed_leaves_the_old_one_unknown(step, wanted, again):
    bench = Bench(ScpiGenerator).on(1e9, -10)
    getattr(bench.driver, step).side_effect = in_turn(LINK_DOWN)
    with pytest.raises(LinkLost):
        bench.source.emit(*wanted)
    bench.done()
    bench.source.require_as_set()
    bench.source.emit(1e9, -10)
    assert bench.done() == [again, "check"]


def test_with_no_known_minimum_a_new_lowest_level_is_tried_with_rf_off():
    bench = Bench(levels=UNKNOWN)
    bench.source.emit(1e9, -10)
    assert "switch_off" not in bench.done()
    bench.on(dbm=0).on(dbm=5).source.emit(1e9, -10)
    assert bench.done() == ["set_level -10", "check"]
    bench.source.emit(1e9, -11)
    assert bench.done() == [*OFF, "set_level -11", *ON]


@pytest.mark.parametrize(("allowed", "refused"), [(-100, -100.02), (15, 15.02)])
def test_a_level_beyond_the_generators_range_is_never_sent(allowed, refused):
    bench = Bench().on(dbm=allowed)
    with pytest.raises(WrongSetup, match="range"):
        bench.source.emit(1e9, refused)
    assert bench.done() == []


@pytest.mark.parametrize(
    ("floor", "at_most", "tried", "lowest"),
    [
        (-70, -27.001, [-42.13], -math.inf),
        (-37, -27.001, [-42.13, -40, -35], -35),
        (-28, -27.001, [-42.13, -40, -35, -30, -27.01], -27.01),
        (-20, -30, [-42.13, -40, -35, -30], math.inf),
    ],
)
def test_a_generator_shows_its_lowest_level_by_refusing(floor, at_most, tried, lowest):
    bench = Bench(levels=UNKNOWN)
    bench.driver.set_level.side_effect = in_turn(*(REFUSED for dbm in tried if dbm < floor))
    bench.source.find_floor(-42.127, at_most)
    assert (bench.done(), bench.source.lowest) == ([f"set_level {dbm}" for dbm in tried], lowest)
    bench.source.configure()
    assert bench.source.lowest == (lowest if lowest < math.inf else -math.inf)


def test_one_that_tells_it_is_not_tried():
    bench = Bench()
    bench.source.find_floor(-120, -30)
    assert (bench.done(), bench.source.lowest) == ([], -100)


def test_setting_up_resets_with_rf_off_and_tries_both_ends_of_the_plan():
    bench = Bench().on()
    bench.link.was_reset = True
    bench.source.configure([1e6, 2e6, 3e6, 4e6])
    assert (bench.done(), bench.link.was_reset) == ([*SET_UP, "set_frequency 4e+06", "set_frequency 1e+06"], False)


def test_after_a_question_all_is_set_again_with_rf_off():
    bench = Bench().on(1e9, -10)
    bench.desk.questions += 1
    bench.source.emit(1e9, -10)
    assert bench.done() == [*SET_UP, "set_level -10", "set_frequency 1e+09", *ON]


def test_after_ctrl_c_nothing_more_is_set(ctrl_c):
    bench = Bench()
    with pytest.raises(KeyboardInterrupt):
        ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        bench.source.emit(1e9, -10)
    assert bench.done() == []


def test_a_ctrl_c_that_a_driver_swallowed_still_stops_the_run(ctrl_c):
    def swallowing():
        with suppress(KeyboardInterrupt):
            ctrl_c()

    bench = Bench()
    bench.driver.switch_on.side_effect = swallowing
    with pytest.raises(KeyboardInterrupt):
        bench.source.emit(1e9, -10)
    assert bench.done()[-1] == "switch_on"


@pytest.mark.parametrize("check", ["require_undisturbed", "survived_the_question", "confirm_output"])
def test_a_reading_does_not_count_if_the_watchdog_stepped_in_or_the_link_was_reopened(check):
    bench = Bench().on()
    bench.watchdog.has_stepped_in = in_turn(lambda: True)
    with pytest.raises(Disturbed):
        getattr(bench.source, check)()
    bench.done()
    bench.source.emit(1e9, -10)
    assert bench.done() == ON
    bench.link.openings += 1
    with pytest.raises(Disturbed):
        getattr(bench.source, check)()


@pytest.mark.parametrize("kind", [ScpiGenerator, DescribedGenerator])
def test_after_a_point_the_generator_is_read_back(kind):
    bench = Bench(kind).on()
    bench.source.confirm_output()
    assert bench.done() == ["still_gives 1e+09 -10", "check"]
    bench.driver.still_gives.return_value = False
    with pytest.raises(Disturbed):
        bench.source.confirm_output()


@pytest.mark.parametrize(
    ("kind", "gives", "is_plain", "survived", "is_set_up_again"),
    [
        (ScpiGenerator, True, True, True, False),
        (ScpiGenerator, False, True, False, True),
        (ScpiGenerator, True, False, False, True),
        (DescribedGenerator, True, True, True, True),
        (DescribedGenerator, False, True, False, True),
        (None, False, False, True, True),  # a lab's own driver cannot say
    ],
)
def test_after_a_hand_reading_only_one_that_is_read_back_whole_stays_on(
    kind, gives, is_plain, survived, is_set_up_again
):
    bench = Bench(kind).on()
    bench.desk.questions += 1
    bench.driver.still_gives.return_value, bench.driver.still_plain.return_value = gives, is_plain
    assert bench.source.survived_the_question() is survived
    assert bench.source.emit(1e9, -10) is is_set_up_again


def test_rf_off_is_tried_three_times():
    bench = Bench().on()
    bench.driver.switch_off.side_effect = in_turn(LINK_DOWN, REFUSED, None, LINK_DOWN, LINK_DOWN, LINK_DOWN)
    bench.source.off()
    assert bench.done() == ["switch_off", "switch_off", *OFF]
    with pytest.raises(LinkLost):
        bench.on().source.off()
    assert (bench.done(), bench.source.may_be_on) == (["switch_off"] * 3, True)


@pytest.mark.parametrize("error", [None, KeyError()])
def test_ctrl_c_does_not_cut_rf_off_short(ctrl_c, error):
    bench = Bench().on()
    bench.driver.switch_off.side_effect = ctrl_c
    with pytest.raises(KeyboardInterrupt), bench.source.rf_allowed():
        if error:
            raise error
    assert bench.done() == OFF


@pytest.mark.parametrize(("error", "may_be_on"), [(LINK_DOWN, False), (REFUSED, True)])
def test_rf_that_was_off_stays_off_behind_a_lost_link_but_not_if_it_reads_back_as_on(error, may_be_on):
    bench = Bench()
    bench.driver.switch_off.side_effect = error
    assert (bench.source.shut_down(), bench.source.may_be_on) == (False, may_be_on)


def test_shutting_down_outlasts_any_error_of_a_driver():
    bench = Bench().on()
    bench.driver.switch_off.side_effect = in_turn(KeyError(), LINK_DOWN)
    assert (bench.source.shut_down(), bench.done()) == (True, ["switch_off", "switch_off", *OFF])
    bench.source.emit(1e9, -10)
    assert bench.done() == ON


def test_an_error_is_not_hidden_by_a_failure_to_switch_off():
    bench = Bench().on()
    bench.driver.switch_off.side_effect = LINK_DOWN
    with pytest.raises(KeyError), bench.source.rf_allowed():
        raise KeyError
    assert bench.done() == ["switch_off"] * 3


@pytest.mark.parametrize("was_left_set", [False, True])
def test_nothing_is_sent_to_an_instrument_that_is_not_identified(was_left_set):
    bench = Bench(was_left_set=was_left_set, ready=False)
    assert (bench.source.shut_down(), bench.source.may_be_on) == (False, was_left_set)
    bench.source.leave_to_the_watchdog()
    assert bench.done() == ["watchdog.dismiss"]


@pytest.mark.parametrize("disk", [None, BenchFault(LINK_DOWN.words)])
def test_a_generator_that_was_never_read_back_as_off_is_marked_and_left_to_the_watchdog(disk):
    bench = Bench(ready=False)
    bench.marker.set.side_effect = disk
    bench.source.identify()
    bench.source.leave_to_the_watchdog()
    assert bench.done() == ["identify", "marker.set", "watchdog.take_over"]


def test_one_that_was_is_not():
    bench = Bench()
    bench.source.leave_to_the_watchdog()
    assert bench.done() == ["watchdog.dismiss"]


@pytest.mark.parametrize(
    ("is_on", "error", "done"),
    [(True, KeyError, ["switch_off", "marker.clear"]), (True, KeyboardInterrupt, []), (False, KeyError, [])],
)
def test_a_person_is_asked_for_rf_off_after_an_error_but_not_after_ctrl_c(is_on, error, done):
    bench = Bench(ManualGenerator).on() if is_on else Bench(ManualGenerator)
    with pytest.raises(error), bench.source.rf_allowed():
        raise error
    assert (bench.done(), bench.source.shut_down()) == (done, error is KeyError)


def test_the_marker_is_set_before_a_person_is_asked_for_rf_on():
    bench = Bench(ManualGenerator, ready=False)
    bench.source.emit(1e9, -10)
    assert bench.done() == ["set_level -10", "set_frequency 1e+09", "marker.set", "switch_on", "check"]


def test_ctrl_c_ends_the_question_for_rf_off_and_the_marker_stays(ctrl_c):
    bench = Bench(ManualGenerator).on()
    bench.driver.switch_off.side_effect = ctrl_c
    with pytest.raises(KeyboardInterrupt):
        bench.source.off()
    bench.source.leave_to_the_watchdog()
    assert bench.done() == ["switch_off", "marker.set"]


@pytest.mark.parametrize(
    ("bench", "level"),
    [({}, ["set_level -100"]), ({"levels": UNKNOWN}, ["set_level -40.12"]), ({"kind": ManualGenerator}, [])],
)
def test_before_cables_are_moved_rf_goes_off_and_the_level_down(bench, level):
    bench = Bench(**bench).on()
    bench.source.park(-40.123)
    done = bench.done()
    assert (done[0], [each for each in done if each.startswith("set_level")]) == ("switch_off", level)


def test_no_setting_passes_a_paths_max_drive():
    source, amplifier = Bench().source, path(name="amplifier", max_drive=1e-3)
    source.require(0, amplifier)
    with pytest.raises(WrongSetup, match="above its 'max_drive'"):
        source.require(0.02, amplifier)
