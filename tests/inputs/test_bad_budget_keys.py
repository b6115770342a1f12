import pytest

from tests.support import Lab

STANDARD = "paths__1__standard__"
BAND = {"up_to": "1 GHz", "directivity": "0.004", "tracking": "0.003", "source_match": "0.01"}


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        (STANDARD + "kind", "through", "feedthrough"),
        (STANDARD + "kind", "feedthrough", "certified as one unit"),
        (STANDARD + "linearity", "-1 %", "≥ 0"),
        (STANDARD + "linearity", "3", "lacks its unit"),
        (STANDARD + "linearity", [], "linearity"),
        (STANDARD + "linearity", ["1 %"], "bench.yaml"),
        (STANDARD + "linearity", {"up_to": "1 W"}, "linearity"),
        (STANDARD + "linearity", [{"up_to": "1 W"}], "'half_width' is missing"),
        (STANDARD + "linearity", [{"up_to": "10 mW", "half_width": "1 %"}], "no 'linearity'"),
        (STANDARD + "drift", "nan %", "drift"),
        (STANDARD + "drift", ["1 %"], "drift"),
        (STANDARD + "pad_power_coefficient", "1 dB/dB/W", "0 ... 0.01"),
        (STANDARD + "pad_power_coefficient", "1 %", "dB/dB/W"),
        ("paths__0__standard__pad_power_coefficient", "0.0001 dB/dB/W", "go together"),
        (STANDARD + "certificate__levels", ["5 mW", "1 mW"], "levels"),
        ("paths__0__source_reflection", None, "'source_reflection' is missing"),
        ("paths__0__cmc", "2", "lacks its unit"),
        ("paths__0__cmc", [{"levels": ["1 mW", "1 W"]}], "'expanded_uncertainty' is missing"),
        ("paths__1__extra_uncertainties__0__frequencies", ["1 mW", "1 W"], "frequencies"),
        ("paths__1__extra_uncertainties__0__levels", ["1 mW", "2 mW", "3 mW"], "levels"),
        ("equipment", [{"name": "VNA"}], "'valid_until' is missing"),
        ("equipment", [{"name": "VNA", "valid_until": "soon"}], "valid_until"),
        ("equipment", "VNA", "equipment"),
        ("vna__residuals", [BAND], "No band of 'residuals' covers 6 GHz"),
        ("vna__residuals", [], "residuals"),
        ("dut__offset", "-30 dB", "0 ... 100 dB"),
        ("dut__offset", "30", "lacks its unit"),
        ("dut__adapter", "dut.s1p", "2-port"),
        ("dut__adapter", "lost.s2p", "There is no file"),
        ("dut__adapter", None, "go together"),
        ("dut__adapter_uncertainty", None, "go together"),
    ],
)
def test_a_bad_value_is_named(tmp_path, key, value, message):
    lab = Lab(tmp_path, "full-budget").set("job.yaml" if key.startswith("dut") else "bench.yaml", **{key: value})
    assert message in lab.complaint()


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("adapter.s2p", "\n10 ", "\n20 ", "beyond this file's span"),
        ("adapter.s2p", "0.995", "0", "adapter.s2p"),
        ("pad.s2p", "0.0316", "0", "pad.s2p"),
        ("readings.csv", "10,30000,1,29.2804,", "10,30000,1,0.001,", "45 dB below this row's level"),
        ("job.yaml", "[10 MHz, 1 GHz, 6 GHz]", "[10 MHz]\n  reference_frequency: 10 MHz", "Add a second frequency"),
    ],
)
def test_what_cannot_be_true_is_refused(tmp_path, name, old, new, message):
    assert message in Lab(tmp_path, "full-budget").edit(name, old, new).complaint()
