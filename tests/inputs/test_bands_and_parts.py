"""Plans in parts, paths by band and pads as tables: what is read, and what is refused before RF."""

import math

import pytest

from harness.calibration.start import new_run
from harness.job.data.files import Point
from tests.support import Lab

ROWS = [(0.1, 30.02, 0.04, 1.02, 1.03), (1000, 30.08, 0.05, 1.04, 1.05), (6000, 30.31, 0.08, 1.09, 1.12)]
HEADS = "Frequency (MHz),Attenuation (dB),Uncertainty (dB),SWR in,SWR out"


@pytest.fixture
def lab(tmp_path):
    return Lab(tmp_path, "real-bench")


def job_of(lab):
    return new_run(lab.job).inputs.job


def part(frequencies, levels):
    return {"frequencies": frequencies, "levels": levels}


def rho(swr):
    return (swr - 1) / (swr + 1)


def table(heads, row="{f},{a},{u},{i},{o}"):
    def values(f, a, u, i, o):
        losses = {"li": -20 * math.log10(rho(i)), "lo": -20 * math.log10(rho(o))}
        return {
            "f": f,
            "g": f / 1000,
            "a": a,
            "u": u,
            "half": u / 2,
            "i": i,
            "o": o,
            "ri": rho(i),
            "ro": rho(o),
        } | losses

    return "\n".join([heads, *(row.format(**values(*each)) for each in ROWS)]) + "\n"


def test_a_point_uses_the_first_path_that_holds_it(lab):
    job = job_of(lab.set(plan__parts=[part(["1 GHz", "2 GHz"], ["100 mW", "1 W"]), part(["1 GHz"], ["1 W"])]))
    assert {point: path.name for point, path in job.path_of.items()} == {
        Point(1e9, 0.1): "direct-low",
        Point(2e9, 0.1): "direct-high",
        Point(1e9, 1): "amplifier-a",
        Point(2e9, 1): "amplifier-b",
    }


def test_a_part_takes_its_frequencies_from_the_standards_that_serve_them(lab):
    listed = {
        name: [float(row.split(",")[0]) * 1e6 for row in lab.read(name).splitlines()[1:]]
        for name in ("low.csv", "high.csv")
    }
    wanted = [f for f in listed["low.csv"] if 1e5 <= f <= 1e9] + [f for f in listed["high.csv"] if 1e9 < f <= 6e9]
    assert job_of(lab.set(plan__parts=[part("certificate", ["10 mW"])])).plan.frequencies == pytest.approx(wanted)


def test_a_paths_files_need_cover_only_its_points(lab):
    lab.write("b.csv", f"{HEADS}\n4000,30,0.1,1.1,1.1\n6000,30,0.1,1.1,1.1\n")
    lab.write("bench.yaml", "b.csv".join(lab.read("bench.yaml").rsplit("pad.csv", 1)))
    assert len(job_of(lab).plan.points) == 11
    complaint = lab.set(plan__parts=[part(["1 GHz", "2 GHz"], ["30 W"])]).complaint()
    assert "b.csv" in complaint and "2 GHz: beyond this file's span" in complaint


def test_max_power_is_judged_at_each_point(lab):
    """18 dB is enough for the 10 W at 1 GHz, and would not be for the 30 W at 10 MHz."""
    lab.edit("pad.csv", "1000,30.08", "1000,18")
    assert job_of(lab.set(plan__parts=[part(["10 MHz"], ["30 W"]), part(["1 GHz"], ["10 W"])]))
    assert "max_power" in lab.set(plan__parts=[part(["1 GHz"], ["30 W"])]).complaint()


def test_an_override_of_a_merged_key_is_reported_at_its_own_line(lab):
    lab.edit("bench.yaml", "      <<: *high\n", "      <<: *high\n      max_power: 1 mW\n")
    line = lab.read("bench.yaml").splitlines().index("      max_power: 1 mW") + 1
    assert f"bench.yaml:{line}:" in lab.complaint()


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("bench.yaml", "max_drive: -5 dBm", "max_drive: -9 dBm", "at least -8.23 dBm from the generator for 30 W"),
        ("bench.yaml", "max_drive: -5 dBm", "max_drive: -5", "max_drive"),
        ("bench.yaml", "[1 GHz, 6 GHz]", "[1 GHz, 4 GHz]", "No path of the bench holds 6 GHz"),
        ("bench.yaml", "[1 GHz, 6 GHz]", "[6 GHz, 1 GHz]", "[lowest, highest]"),
        ("bench.yaml", "pad: pad.csv", "pad: pad.csv\n      pad_uncertainty: 1 %", "Remove 'pad_uncertainty'"),
        ("bench.yaml", "pad: pad.csv", "offset: -30 dB", "offset"),
        ("bench.yaml", "pad: pad.csv", "offset: 30 dB", "max_power"),
        ("job.yaml", "  parts:", "  levels: [1 mW]\n  parts:", "Move 'levels' into a part"),
        ("job.yaml", ", levels: [30 W]}", "}", "'levels' is missing"),
        ("job.yaml", "levels: [30 W]}", "levels: [30 W], readings: 9}", "Unknown key 'readings'"),
        ("job.yaml", "levels: [30 W]}", "levels: [35 W]}", "35 W: outside the scope"),
        ("job.yaml", "  connections: 2", "  reference_frequency: 7 GHz", "7 GHz"),
    ],
)
def test_a_bad_key_is_refused(lab, name, old, new, said):
    assert said in lab.edit(name, old, new).complaint()


@pytest.mark.parametrize("parts", [[], "10 mW", ["10 mW"], part(["1 GHz"], ["1 W"]), [part([], [])]])
def test_parts_of_another_shape_are_refused(lab, parts):
    assert "job.yaml:" in lab.set(plan__parts=parts).complaint()


LAYOUTS = {
    "plain": table(HEADS),
    "U by name": table(HEADS.replace("Uncertainty", "Attenuation uncertainty")),
    "U by name, in Vietnamese": table(HEADS.replace("Uncertainty", "Độ KĐBĐ suy hao")),
    "vietnamese": table("Tần số (MHz);Suy hao (dB);Độ KĐBĐ (dB);SWR đầu vào;SWR đầu ra", "{f};{a};{u};{i};{o}").replace(
        ".", ","
    ),
    "no accents": table(
        "Tan so (MHz),Do suy giam (dB),Do khong dam bao do (dB),He so song dung vao,He so song dung ra"
    ),
    "titled": "Attenuator 30 dB\nSerial 1234\n\n" + table(HEADS),
    "unit row": table("Frequency,Attenuation,Uncertainty,Input VSWR,Output VSWR\nMHz,dB,dB,,"),
    "ports": table("f (GHz),Insertion loss (dB),U (dB),VSWR port 1,VSWR port 2", "{g},{a},±{u},{i},{o}"),
    "numbered": table("Freq (MHz),Atten (dB),Unc (dB),SWR 1,SWR 2"),
    "s-parameters": table("Frequency (MHz),|S11|,S21 (dB),U (dB),|S22|", "{f},{ri},-{a},{u},{ro}"),
    "s in dB": table("Frequency (MHz),S11 (dB),S21 (dB),U (dB),S22 (dB)", "{f},-{li},-{a},{u},-{lo}"),
    "reflections": table(
        "Frequency (MHz),Attenuation (dB),Uncertainty (dB),Reflection in,Reflection out", "{f},{a},{u},{ri},{ro}"
    ),
    "return loss": table(
        "Frequency (MHz),Attenuation (dB),U (dB),Input return loss (dB),Output return loss (dB)",
        "{f},{a},{u},{li},{lo}",
    ),
    "any order": table("SWR out,Uncertainty (dB),SWR in,Frequency (MHz),Attenuation (dB)", "{o},{u},{i},{f},{a}"),
    "each with its U": table(
        "Frequency (MHz),SWR in,U,Attenuation (dB),U (dB),SWR out,U", "{f},{i},0.01,{a},{u},{o},0.02"
    ),
    "U last": table("Frequency (MHz),Attenuation (dB),SWR in,SWR out,Uncertainty (dB)", "{f},{a},{i},{o},{u}"),
    "k = 1": table('Frequency (MHz),Attenuation (dB),"Uncertainty (dB, k=1)",SWR in,SWR out', "{f},{a},{half},{i},{o}"),
    "k = 2": table("Frequency (MHz),Attenuation (dB),Expanded uncertainty k=2 (dB),SWR in,SWR out"),
    "two languages": table(
        "Tần số / Frequency (MHz),Suy hao / Attenuation (dB),Độ KĐBĐ / Uncertainty (dB),"
        "SWR vào / SWR in,SWR ra / SWR out"
    ),
    "two rows": table("Frequency,Attenuation,Uncertainty,SWR,\n(MHz),(dB),(dB),Input,Output"),
    "in dB": table("Frequency in MHz,Attenuation in dB,Uncertainty in dB,SWR in,SWR out"),
    "with a nominal": table(
        "Frequency (MHz),Nominal attenuation (dB),Measured attenuation (dB),U (dB),SWR in,SWR out",
        "{f},30,{a},{u},{i},{o}",
    ),
    "bracketed": table("Frequency [MHz],Attenuation [dB],Uncertainty [dB],SWR (input),SWR (output)"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_pads_table_in_an_ordinary_layout(lab, layout):
    """Halfway between two rows: A and the reflections are the means, and U is the larger."""
    standard = job_of(lab.write("pad.csv", LAYOUTS[layout])).bench.paths[3].standard
    found = [term.magnitude for term in standard.pad.at(3.5e9, 11, 21, 22)]
    expected = [(rho(1.04) + rho(1.09)) / 2, 10 ** (-30.195 / 20), (rho(1.05) + rho(1.12)) / 2]
    assert found == pytest.approx(expected, rel=1e-9)
    assert standard.pad_uncertainty_at(3.5e9) == pytest.approx(10**0.008 - 1, rel=1e-9)


def test_the_job_states_what_a_pads_table_lacks(lab):
    lab.write("pad.csv", table("Frequency (MHz),Attenuation (dB)", "{f},{a}"))
    lab.edit("bench.yaml", "pad: pad.csv", "pad: {file: pad.csv, reflection: 0.05}\n      pad_uncertainty: 1 %")
    standard = job_of(lab).bench.paths[3].standard
    assert ([term.magnitude for term in standard.pad.at(1e9, 11, 22)], standard.pad_uncertainty_at(1e9)) == (
        [0.05] * 2,
        0.01,
    )


BAD_PADS = {
    "no attenuation": (table("Frequency (MHz),SWR in,SWR out", "{f},{i},{o}"), "Attenuation"),
    "no match": (table("Frequency (MHz),Attenuation (dB),U (dB)", "{f},{a},{u}"), "'SWR in'"),
    "one SWR": (table("Frequency (MHz),Attenuation (dB),U (dB),SWR", "{f},{a},{u},{i}"), "'SWR in'"),
    "no output": (table("Frequency (MHz),Attenuation (dB),U (dB),SWR in", "{f},{a},{u},{i}"), "'SWR out'"),
    "no U": (table("Frequency (MHz),Attenuation (dB),SWR in,SWR out", "{f},{a},{i},{o}"), "pad_uncertainty"),
    "no unit": (table(HEADS.replace("Attenuation (dB)", "Attenuation")), "dB"),
    "U in %": (table(HEADS.replace("Uncertainty (dB)", "Uncertainty (%)")), "dB"),
    "linear S21": (table(HEADS.replace("Attenuation (dB)", "|S21|"), "{f},0.0316,{u},{i},{o}"), "dB"),
    "SWR below 1": (table(HEADS, "{f},{a},{u},{ri},{o}"), "SWR"),
    "negative U": (table(HEADS, "{f},{a},-{u},{i},{o}"), "Uncertainty"),
    "a word": (table(HEADS).replace("30.08", "n/a"), "pad.csv:3"),
    "an empty cell": (table(HEADS).replace("0.05", ""), "pad.csv:3"),
    "two values": (table(HEADS) + "1000,20,0.05,1.04,1.05\n", "1 GHz"),
    "two attenuations": (table(f"{HEADS},Attenuation (dB)", "{f},{a},{u},{i},{o},20"), "Attenuation"),
    "a deviation": (table(HEADS, "{f},-0.02,{u},{i},{o}").replace("1000,-", "1000,"), "sign"),
    "no rows": (HEADS, "pad.csv"),
    "empty": ("", "pad.csv"),
}


@pytest.mark.parametrize("flaw", BAD_PADS)
def test_a_bad_table_of_a_pad_is_refused(lab, flaw):
    content, said = BAD_PADS[flaw]
    assert said in lab.write("pad.csv", content).complaint()


def test_a_misspelt_key_is_the_only_complaint(lab):
    complaint = lab.edit("bench.yaml", "pad: pad.csv", "pad: pad.csv\n      pad_uncertanty: 1 %").complaint()
    assert "Unknown key" in complaint and "Remove" not in complaint
