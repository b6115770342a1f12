"""A through-line DUT of 300 mW to 1 kW with its load, in whole runs."""

import pytest

from harness.instruments import bird_5012
from tests.rig import serving, small_lab
from tests.support import Lab, events_of, record_of, result_of

LOAD = {"model": "EXAMPLE-L50", "serial": "L-7", "max_power": "50 W"}
DRIVERS = ["rs_nrt", "rs_nrt2", "bird_4421", "bird_5012", "manual"]
TUNED = ("rs_nrt", "rs_nrt2")


@pytest.fixture(autouse=True)
def _no_waiting(monkeypatch):
    monkeypatch.setattr(bird_5012, "SAMPLE_TIME", 0)


def through_line(lab):
    return lab.set(
        dut__sensor__kind="through-line", dut__sensor__levels=["300 mW", "1 kW"], dut__sensor__max_power="1.2 kW"
    ).set(dut__load=dict(LOAD))


def live(folder, driver="bird_4421", levels=("1 W", "30 W"), **simulation):
    lab = through_line(small_lab(folder, "high-power", dut_floor="300 mW", **simulation))
    meter = {"driver": driver} | ({} if driver == "manual" else {"resource": "dut"})
    lab.set(dut__meter=meter, dut__sensor__frequencies=["400 MHz", "6 GHz"])
    return lab.set(plan__frequencies=["1 GHz", "6 GHz"], plan__levels=list(levels))


def errors(rig, result, driver):
    truth = rig.world.dut.true_k
    return [(abs(p["k"] / truth(p["frequency_hz"], driver in TUNED) - 1), p) for p in result["cal_factors"]]


@pytest.mark.parametrize("driver", DRIVERS)
def test_it_passes_at_1_w_and_30_w(tmp_path, driver):
    with serving(live(tmp_path, driver)) as rig:
        run = rig.run()
    result = result_of(run.folder)
    assert (run.stop, result["verdict"], len(result["cal_factors"])) == (None, "pass", 4)
    for error, point in errors(rig, result, driver):
        half_a_digit = {1: 0.0005 / 0.95, 30: 0.05 / 28}[point["level_w"]] if driver == "bird_4421" else 0
        assert error < 5e-4 + half_a_digit
    assert result["correction"] == ("applied" if driver in TUNED else None)
    asked = [each for each in rig.person.asked if each.startswith("connect.") and "dut" in each]
    assert asked[0] == "connect.load.dut" and asked.count("connect.load.dut") == 1
    assert not rig.overdriven() and not rig.person.asked_with_rf_on
    assert not any("no signal" in str(text) for text in rig.person.said)
    if driver == "bird_4421":  # 3½ digits: four of them at 1 W, and three at 30 W
        readings = [each for each in events_of(run.folder, "reading") if each["sensor"] == "dut"]
        assert {each["resolution_w"] for each in readings if each["watts"] > 20} == {0.1}
        assert {each["resolution_w"] for each in readings if 0 < each["watts"] < 1.9} == {0.001}


@pytest.mark.parametrize("driver", ["bird_4421", "manual"])
@pytest.mark.parametrize("monitor", [True, False])
def test_a_level_just_inside_its_range_passes_though_gain_promises_more(tmp_path, driver, monitor):
    lab = live(tmp_path, driver, ["330 mW"])
    if not monitor:
        lab.set("bench.yaml", paths__1__monitor=None, paths__1__source_reflection="0.02")
    with serving(lab) as rig:
        run = rig.run()
    assert (run.stop, result_of(run.folder)["verdict"]) == (None, "pass")
    assert rig.world.dut.peak_power < 0.3 * 1.3


def test_one_that_shows_nothing_stops_the_run_and_is_not_blamed(tmp_path):
    lab = live(tmp_path).set(simulation__dut_floor="100 W")
    with serving(lab) as rig:
        run = rig.run()
    assert "below its range" in str(run.stop)
    assert not any("operates" in str(text) for text in (run.stop, *rig.person.said))
    assert result_of(run.folder)["verdict"] == "incomplete"
    assert rig.world.dut.peak_power < 0.3 * 1.3 * 10 and not rig.world.rf_on


def test_over_range_stops_the_run_and_a_resume_asks_for_the_load_again(tmp_path):
    with serving(live(tmp_path)) as rig:
        twin = rig.simulator.twins["DUT"]
        twin.full_scale = 20
        first = rig.run()
        assert "over its range" in str(first.stop) and not rig.world.rf_on
        assert max(each["watts"] for each in events_of(first.folder, "reading") if each["sensor"] == "dut") < 20
        twin.full_scale, rig.world.dut_is_open, rig.person.asked = 1200, True, []
        assert rig.run(first.folder).stop is None
    assert next(each for each in rig.person.asked if "dut" in each) == "connect.load.dut"
    assert result_of(first.folder)["verdict"] == "pass"


def test_the_protection_rules_guard_the_load_as_they_do_the_dut(tmp_path):
    """The amplifier's gain jumps by 3 dB as the DUT is mated: 60 W would harm only the load."""
    with serving(live(tmp_path, "rs_nrt", ["30 W"]).set(dut__load__max_power="36 W")) as rig:
        connect = rig.world.connect

        def with_a_jump(role, port, path=""):
            if (role, port) == ("dut", "test") and "connect.standard.test" in rig.person.asked:
                rig.world.gain_change_db = 3
            connect(role, port, path)

        rig.world.connect = with_a_jump
        run = rig.run()
    assert "max_power" in str(run.stop)
    assert rig.world.dut.peak_power <= 36


def test_recorded_readings_give_the_same_k_and_the_papers_name_the_load_and_the_plane(tmp_path):
    labs = [Lab(tmp_path / name, "high-power") for name in ("plain", "through")]
    for lab in labs:
        lab.set(plan__levels=["1 W", "30 W"])
        lab.write(
            "readings.csv", "".join(r for r in lab.read("readings.csv").splitlines(True) if r.split(",")[1] != "10")
        )
    plain, folder = labs[0].result(), through_line(labs[1]).run()
    result = result_of(folder)
    assert (result["verdict"], result["load"]) == ("pass", "EXAMPLE-L50 (L-7)")
    assert [each["k"] for each in result["cal_factors"]] == [each["k"] for each in plain["cal_factors"]]
    assert "with the load EXAMPLE-L50 (L-7) on its output. The reference plane is its input" in record_of(folder)


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"dut__load": None}, "needs a load"),
        ({"dut__sensor__kind": None}, "Only a through-line sensor has a load"),
        ({"dut__sensor__kind": "thru"}, "through-line"),
        ({"dut__load__max_power": "30 W"}, "The DUT's load could get 33 W"),
        ({"dut__load__serial": None}, "'serial' is missing"),
        ({"dut__sensor__kind": None, "dut__load": None}, "reads only a through-line DUT"),
        ({"dut__correction": "held"}, "cannot hold its table"),
    ],
)
def test_bad_input(tmp_path, change, complaint):
    assert complaint in live(tmp_path).set(**change).complaint()


@pytest.mark.parametrize("driver", ["bird_4421", "bird_5012"])
def test_a_link_that_speaks_no_scpi_is_opened_again(tmp_path, driver):
    with serving(live(tmp_path, driver, ["1 W"])) as rig:
        twin = rig.simulator.twins["DUT"]
        answer, messages = twin.answer, []

        def hanging_up_once(message):
            messages.append(message)
            if len(messages) == 40:
                raise ConnectionError
            return answer(message)

        twin.answer = hanging_up_once
        run = rig.run()
    assert messages[40] in ("U2ENT", "I")
    assert (run.stop, result_of(run.folder)["verdict"]) == (None, "pass")
