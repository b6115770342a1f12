"""The library of sensor models, and the lab's profiles over it."""

import re
import shutil
from unittest.mock import Mock

import pytest
import yaml

from harness.archive.folder import open_run
from harness.calibration.start import new_run, resumed_run
from harness.calibration.steps import Calibration
from harness.commands import verify
from harness.errors import InputError
from harness.job import resume_changes
from harness.job.library import lookup
from harness.job.library.lookup import LIBRARY, look_up, models
from harness.job.load import load_job
from harness.workspace import shipped
from tests.support import Lab, calibrate, result_of, simulated_lab

OWN = "frequencies: [10 MHz, 6 GHz]\nlevels: [1 uW, 50 mW]\nmax_power: 70 mW\nswr: [{up_to: 6 GHz, upper: 1.5}]\n"


def brought(lab, model="8481A", **more):
    """A customer's sensor, named by its model alone, in a workspace with no profiles."""
    (lab.folder / "fixtures" / "sensors").mkdir(parents=True, exist_ok=True)
    return lab.set(**{"dut__model": model, "dut__sensor": None, "plan__frequencies": ["50 MHz", "1 GHz"]} | more)


def own(lab, text, name="own.yaml"):
    return lab.write(f"fixtures/sensors/{name}", text)


def profile_of(lab):
    return new_run(lab.job).inputs.job.dut.sensor


def lines_asked(lab):
    """The one fault's file, and the lines that it shows."""
    with pytest.raises(InputError) as raised:
        new_run(lab.job)
    (fault,) = raised.value.faults
    first, *lines = fault.message.en.split("\n        ")
    return re.search(r"fixtures.sensors.(\S+\.yaml)", first)[1], lines


@pytest.mark.parametrize("is_named", [False, True])
def test_a_customer_brings_an_8481a(lab, is_named):
    brought(lab, "HP 8481A", dut__sensor=str(shipped() / "fixtures/sensors/keysight-8481a.yaml") if is_named else None)
    profile = profile_of(lab)
    # Table 2-2 of the 8480 series manual, where a border takes the lower limit.
    assert [profile.swr_at(f).limits.upper for f in (10e6, 30e6, 50e6, 2e9, 6e9)] == [1.40, 1.18, 1.10, 1.10, 1.18]
    assert "08481-90173" in profile.source
    assert lab.result()["verdict"] == "pass"


@pytest.mark.parametrize(
    ("file", "spellings"),
    [
        ("keysight-8481a", "8481a|hp8481A|HP-8481 A|Hewlett-Packard 8481A|HP/Agilent 8481A|８４８１Ａ"),
        ("keysight-8481a", "Keysight Technologies 8481–A|Agilent (HP) 8481A"),
        ("keysight-n8481a", "N8481A|Agilent n-8481a"),
        ("rs-nrp-z24", "nrpz24|R&S®NRP-Z24|Rohde & Schwarz NRP Z24|R & S NRP_Z24"),
        ("rs-nrp18s-10", "NRP18S-10"),
        ("bird-4021", "4021|BIRD 4021"),
        (None, "8481|8481D|481A|18481A|8481AB|R&S 8481A|Boonton 4021|HP 4021|NRP-Z2|NRP-Z211|N8481A-CFT|HP|-|"),
    ],
)
def test_a_model_finds_its_own_profile_however_it_is_spelled(file, spellings):
    for model in spellings.split("|"):
        assert look_up(model).shipped == (file and LIBRARY / f"{file}.yaml"), model


def test_an_unknown_model_shows_like_names_and_the_lines_to_write(lab):
    assert "Keysight 8481A" in brought(lab, "8481Z").complaint()
    assert lines_asked(lab)[1][0] == "models: ['8481Z']"


def test_a_profile_refuses_another_model(lab):
    brought(lab, "N8481A", dut__sensor="fixtures/sensors/own.yaml")
    assert "describes 8481A, 8482A, not 'N8481A'" in own(lab, "models: [8481A, 8482A]\n" + OWN).complaint()
    assert profile_of(lab.set(dut__model="agilent 8482a")).max_power == 0.07


@pytest.mark.parametrize("is_named", [False, True])
def test_a_whole_profile_of_the_labs_takes_nothing_from_the_library(lab, is_named):
    brought(lab, "E9301A", dut__sensor="fixtures/sensors/own.yaml" if is_named else None)
    profile = profile_of(own(lab, OWN if is_named else ("models: Agilent e9301a\n" + OWN).encode("utf-16")))
    assert (profile.swr_at(1e9).limits.upper, profile.zero, profile.source) == (1.5, None, None)


def test_the_lab_states_a_missing_figure_once(lab):
    name, lines = lines_asked(brought(lab, "8481H"))
    assert lines == ["models: ['8481H']", "source: ASK", "swr:", "  - {up_to: ASK, upper: ASK}"]
    assert look_up("8481H", lab.folder).missing == ("swr",)
    own(lab, "\n".join(lines).replace("to: ASK", "to: 8 GHz").replace("r: ASK", "r: 1.3").replace("ASK", "p. 7"), name)
    profile = profile_of(lab.set(dut__model="hp 8481h"))
    assert (profile.levels[1], profile.swr_at(1e9).limits.upper, profile.source) == (3, 1.3, "p. 7")
    assert look_up("8481H", lab.folder).missing == ()


def test_several_missing_figures_make_one_file(lab):
    assert lines_asked(brought(lab, "E9304A"))[1][:3] == [
        "models: ['E9304A']",
        "frequencies: [ASK, ASK]",
        "source: ASK",
    ]


def test_higher_bands_are_asked_for_with_those_that_are_known(lab):
    known = ["  - {up_to: 300 kHz, upper: 1.60}", "  - {up_to: 1 MHz, upper: 1.20}"]
    assert lines_asked(brought(lab, "8482A"))[1][3:] == [*known, "  - {up_to: ASK, upper: ASK}"]


def test_the_top_of_the_range_needs_the_damage_level(tmp_path):
    lab = brought(simulated_lab(tmp_path), plan__levels=["100 mW"])
    lab.set("bench.yaml", paths__0__levels=["1 mW", "100 mW"])
    own(lab, "models: [8481A]\n")
    assert re.search(r"own\.yaml, with ASK .*\n +max_power: ASK$", lab.complaint(), re.M)
    profile = profile_of(own(lab, "models: [8481A]\nmax_power: 0.25 W\nsource: A letter\n"))
    assert profile.max_power == 0.25 and "08481-90173" in profile.source


@pytest.mark.parametrize("beyond", [{"plan__levels": ["1 W"]}, {"plan__frequencies": ["1 MHz"]}])
def test_a_plan_never_passes_the_models_range(lab, beyond):
    assert "outside the DUT's range" in brought(lab, plan__beyond_scope="yes", **beyond).complaint()


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("models: [8481A\nmax_power: 1 W", "YAML syntax"),
        ("model: 8481A\nmax_power: 1 W", "Unknown key 'model'"),
        ("models: [8481A]\nmax_powr: 1 W", "Unknown key 'max_powr'"),
        ("models: [8481A]\nlevels: ASK", "Replace ASK"),
        ("models: [8481A]\nlevels: []", "lowest, highest"),
    ],
)
def test_a_faulty_profile_of_the_labs_is_not_passed_over(lab, text, complaint):
    assert complaint in own(brought(lab), text).complaint()
    assert profile_of(lab.set(dut__model="E4412A")).max_power == 0.2


def test_two_profiles_may_not_both_state_a_figure(lab):
    own(own(brought(lab), "models: [8481A]\nmax_power: 0.2 W", "a.yaml"), "models: [8481A]\nmax_power: 1 W", "b.yaml")
    assert "a.yaml also states 'max_power'" in lab.complaint()
    assert profile_of(lab.set(dut__sensor="fixtures/sensors/a.yaml")).max_power == 0.2


def test_a_job_outside_the_workspace_uses_the_workspaces_profiles(tmp_path, monkeypatch):
    workspace = own(brought(Lab(tmp_path / "a")), "models: [PS-9]\n" + OWN).folder
    lab = Lab(tmp_path / "b").set(dut__model="ps9", dut__sensor=None, plan__frequencies=["1 GHz"])
    monkeypatch.chdir(workspace)
    assert profile_of(lab).max_power == 0.07
    assert set(models(workspace)) - set(models()) == {"PS-9"}


def test_a_run_keeps_its_profile_when_the_library_changes(lab, tmp_path, monkeypatch):
    library = shutil.copytree(LIBRARY, tmp_path / "library")
    monkeypatch.setattr(lookup, "LIBRARY", library)
    run = own(brought(lab), "models: [8481A]\nlinearity: 2 %").run()
    file = library / "keysight-8481a.yaml"
    file.write_text(file.read_text("utf-8").replace("1.10", "1.01").replace("100 mW", "90 mW"), "utf-8")
    saved, today = open_run(run).inputs.job, load_job(lab.job).job
    assert [job.dut.sensor.swr_at(1e9).limits.upper for job in (saved, today)] == [1.10, 1.01]
    assert not list(resume_changes.differences(saved, today))
    shutil.rmtree(library)
    shutil.rmtree(lab.folder)
    assert open_run(run).inputs.job.dut.sensor.linearity == 0.02
    verify.run(run)


def test_a_run_resumes_with_its_own_profile(tmp_path, monkeypatch):
    library = shutil.copytree(LIBRARY, tmp_path / "library")
    monkeypatch.setattr(lookup, "LIBRARY", library)
    lab = brought(simulated_lab(tmp_path), plan__levels=["1 mW"])
    with monkeypatch.context() as patch:
        patch.setattr(Calibration, "sweep_power", Mock(side_effect=KeyboardInterrupt))
        run = lab.run()
    assert result_of(run)["verdict"] != "pass"
    file = library / "keysight-8481a.yaml"
    file.write_text(file.read_text("utf-8").replace("1.10", "1.001"), "utf-8")
    assert resumed_run(run, lab.job).inputs.job.dut.sensor.swr_at(1e9).limits.upper == 1.10
    shutil.rmtree(library)
    assert result_of(calibrate(run).folder)["verdict"] == "pass"


@pytest.mark.thorough
def test_each_profile_of_the_library_is_sound_and_names_its_sources(lab):
    listed = (shipped() / "docs" / "sensor-models.md").read_text("utf-8")
    stated = yaml.safe_load(OWN)
    assert len(models()) == len(list(LIBRARY.iterdir()))  # no model stands twice
    for path in LIBRARY.iterdir():
        text = path.read_text("utf-8")
        keys = yaml.safe_load(text)
        assert "ASK" not in text and ("swr" in keys) == ("source" in keys)
        assert not re.search(r"^(frequencies|levels|max_power|zero):[^#\n]*$", text, re.M)
        assert re.search(rf" {keys['models'][0].split()[-1]}[, ]", listed), path
        lab.set(dut__model=keys["models"][0], dut__sensor={k: v for k, v in stated.items() if k not in keys})
        profile = load_job(lab.job, checks=()).job.dut.sensor
        assert profile.max_power >= profile.levels[1] or "max_power" not in keys
