"""A bench is set up on the panel's forms, and comes out as the files that an engineer would write."""

import html
import io
import re
import shutil

import pytest

from harness.bench.simulation import Simulator, bench_spec
from harness.calibration.start import new_run
from harness.job.load import load_job
from harness.job.model.instruments import InstrumentSettings
from harness.panel.bench_file import BenchEdit
from harness.system.locks import on_this_pc
from harness.workspace import shipped
from tests.panel.client import beside
from tests.support import calibrate, result_of

OWN, DEMO, ANCHORED = "fixtures/benches/Ban-1/bench.yaml", "fixtures/benches/demo/bench.yaml", "benches/bench.yaml"
TABLE = "Tần số (MHz)\tHệ số hiệu chuẩn (%)\tĐộ KĐBĐ (%)\tSWR\r\n10\t99,5\t0,7\t1,02\r\n6000\t97,25\t0,9\t1,05\r\n"
PAD = (shipped() / "fixtures/standards/demo/pad.csv").read_text("utf-8")
LAB = {"name": "Bàn 1", "laboratory.name": "<b>Lab</b> #1", "laboratory.record_numbers": "BB-{year}-{n:03}"}
INSTRUMENTS = {
    "generator.driver": "manual",
    "dut_meter.driver": "manual",
    "vna.driver": "keysight_ena",
    "vna.resource": "127.0.0.1:5027",
    "vna.residuals.directivity": "0,004",
    "vna.residuals.tracking": "0.003",
    "vna.residuals.source_match": "0.01",
}
STANDARD = {
    "model": "S",
    "serial": "007",
    "max_power": "300 mW",
    "meter.driver": "manual",
    "certificate.number": "C-1",
    "certificate.valid_until": "2099-12-31",
    "certificate.coverage_factor": "2",
    "certificate.table": TABLE,
}
PATH = {"name": "a", "standard": "S (007)", "levels": "0,5 mW", "levels.to": "0.1 W", "source_reflection": "0.03"}
WATTS = PATH | {"name": "b", "drawing": "watts", "max_drive": "0 dBm", "standard.pad": PAD}
WATTS |= {"monitor.meter.driver": "manual", "monitor.coupling": "-30 dB", "monitor.max_power": "0.3 W"}


def send(client, page, values, bench=OWN, status=200):
    answer = client.post(f"setup/{page}{'&' if '?' in page else '?'}bench={bench}", values)
    assert answer.status_code == status, re.findall("✘ [^<]*", answer.text)
    return answer


def shown(client, page, bench):
    """What a browser would send for the form as it is served."""
    text = client.get(f"setup/{page}{'&' if '?' in page else '?'}bench={bench}").text
    inputs = [each for each in re.findall("<input [^>]*>", text) if '"radio"' not in each or "checked" in each]
    values = [found.groups() for each in inputs if (found := re.search('name="(.*?)".* value="(.*?)"', each))]
    for name, options in re.findall(r'<select[^>]* name="(.*?)"(.*?)</select>', text, re.S):
        values += [(name, each) for each in re.findall('value="([^"]*)" selected', options)]
    return {name: html.unescape(value) for name, value in values}


def bench_of(client, name=OWN):
    bench, faults = BenchEdit(client.panel.workspace / name).checked()
    assert not faults
    return bench


def files_of(client):
    return {file: file.read_bytes() for file in client.panel.workspace.rglob("*") if file.is_file()}


@pytest.fixture
def begun(client):
    assert client.post("setup/laboratory", LAB).status_code == 200
    send(client, "instruments", INSTRUMENTS)
    send(client, "standard", STANDARD)
    return client


@pytest.fixture
def anchored(client):
    for file in (shipped() / "fixtures/examples/real-bench").iterdir():
        (client.panel.workspace / "benches").mkdir(exist_ok=True)
        (client.panel.workspace / "benches" / file.name).write_bytes(file.read_bytes())
    return client


@pytest.mark.thorough
def test_a_bench_is_made_and_a_standard_changes_wherever_it_serves(begun):
    send(begun, "path", PATH)
    page = send(begun, "path", WATTS)
    assert "<b>Lab" not in page.text and "K ± U" in page.text and "cannot measure" not in page.text
    bench = bench_of(begun)
    assert (bench.laboratory.name, bench.vna.resource) == ("<b>Lab</b> #1", "TCPIP0::127.0.0.1::5027::SOCKET")
    plain, watts = bench.paths
    assert (plain.levels, plain.standard.serial, plain.standard.pad) == ((5e-4, 0.1), "007", None)
    assert list(plain.standard.certificate.table.factors.k) == pytest.approx([0.995, 0.9725])
    assert watts.standard.share_at_sensor(50e6) == pytest.approx(10**-2.998)
    send(begun, "standard?standard=S (007)", STANDARD | {"certificate.table": TABLE.replace("99,5", "99")})
    assert [path.standard.certificate.table.factors.k[0] for path in bench_of(begun).paths] == [0.99, 0.99]
    send(begun, "path?index=1", WATTS | {"drawing": "plain"})
    assert [(path.monitor, path.standard.pad) for path in bench_of(begun).paths] == [(None, None)] * 2
    send(begun, "paths/remove?index=0", {"name": "b"})
    send(begun, "paths/remove?index=0", {"name": "a"})
    assert [path.name for path in bench_of(begun).paths] == ["b"]


@pytest.mark.thorough
def test_each_fault_stands_beside_its_field_and_nothing_is_written(begun):
    other = STANDARD | {"serial": "8"}
    before = files_of(begun)
    for page, sound, key, value, said in [
        ("laboratory", LAB, "laboratory.record_numbers", "BB-{x}", "exactly one count"),
        ("instruments", INSTRUMENTS, "vna.residuals.tracking", "much", "number"),
        ("instruments", INSTRUMENTS, "vna.resource", "", "Fill this in"),
        ("instruments", INSTRUMENTS, "generator.driver", "../x.yaml", "Choose from"),
        ("standard", other, "serial", "007", "already"),
        ("standard", other, "certificate.valid_until", "soon", "soon"),
        ("standard", other, "certificate.table", TABLE.replace("97,25", "x"), "Line 3"),
        ("path", PATH, "levels.to", "100", "lacks its unit"),
        ("path", PATH, "levels.to", "1 uW", "not be below"),
        ("path", PATH, "source_reflection", "../x.s1p", "Give a number"),
        ("path", WATTS, "max_drive", "", "Fill this in"),
        ("path", WATTS, "monitor.max_power", "3", "lacks its unit"),
        ("path", WATTS, "standard.pad_uncertainty", "1 %", "Remove “U (k = 2)"),
    ]:
        assert said in beside(send(begun, page, sound | {key: value}, status=422), key)
    assert files_of(begun) == before


@pytest.mark.thorough
def test_a_standard_that_serves_only_behind_a_pad_gets_its_new_table(begun):
    send(begun, "path", WATTS)
    edit = BenchEdit(begun.panel.workspace / OWN)
    edit.set(("paths", 0, "standard", "certificate", "reason"), "repaired")
    edit.save()
    send(begun, "standard?standard=S (007)", STANDARD | {"certificate.table": TABLE.replace("99,5", "99")})
    send(begun, "path", PATH)
    assert [path.standard.certificate.table.factors.k[0] for path in bench_of(begun).paths] == [0.99, 0.99]
    assert bench_of(begun).paths[0].standard.certificate.reason is None


def test_a_logo_and_an_item_of_equipment(begun):
    refused = send(begun, "laboratory", LAB | {"laboratory.logo.file": (io.BytesIO(b"text"), "a.png")}, status=422)
    assert "PNG, JPEG or SVG" in beside(refused, "laboratory.logo.file")
    send(begun, "laboratory", LAB | {"laboratory.logo.file": (io.BytesIO(b"<svg/>"), "a.svg")})
    send(begun, "equipment", {"name": "VNA", "serial": "012", "valid_until": "2099-12-31"})
    send(begun, "path", PATH)
    bench = bench_of(begun)
    assert (bench.laboratory.logo.data, bench.equipment[0].serial) == (b"<svg/>", "012")


def test_an_upload_outlasts_a_refused_form(begun):
    upload = {"certificate.table": "", "certificate.table.file": (io.BytesIO(TABLE.encode()), "../bảng.csv")}
    refused = send(begun, "standard", STANDARD | upload, status=422)
    held = re.search('name="certificate.table.held" value="(.*?)"', refused.text)[1]
    send(begun, "standard", STANDARD | {"serial": "8", "certificate.table": "", "certificate.table.held": held})
    assert (begun.panel.workspace / OWN).with_name("standards").joinpath("bang.csv").read_bytes() == TABLE.encode()


def test_residuals_may_come_in_bands(begun):
    values = shown(begun, "instruments?bands=3", OWN) | {"vna.residuals.0.up_to": "2 GHz"}
    second = {f"vna.residuals.1.{key}": "0.02" for key in ("directivity", "tracking", "source_match")}
    refused = send(begun, "instruments?bands=3", values | second, status=422)
    assert "Fill this in" in beside(refused, "vna.residuals.1.up_to")
    send(begun, "instruments?bands=3", values | second | {"vna.residuals.1.up_to": "6 GHz"})
    send(begun, "path", PATH)
    assert [(each.up_to, each.directivity) for each in bench_of(begun).vna.residuals] == [(2e9, 0.004), (6e9, 0.02)]


@pytest.mark.thorough
@pytest.mark.parametrize(("bench", "standard"), [(DEMO, "DEMO-STD1 (S-001)"), (ANCHORED, "EXAMPLE-STD2 (S-002)")])
def test_a_form_that_is_saved_as_it_was_shown_changes_no_file(anchored, bench, standard):
    before = files_of(anchored)
    for page in ("laboratory", "instruments", f"standard?standard={standard}", "path?index=0", "path?index=2"):
        send(anchored, page, shown(anchored, page, bench), bench)
    assert files_of(anchored) == before


def test_a_pad_is_one_paths_own(anchored):
    send(
        anchored,
        "path?index=0",
        shown(anchored, "path?index=0", ANCHORED) | {"drawing": "padded", "standard.pad": PAD},
        ANCHORED,
    )
    send(anchored, "path?index=3", shown(anchored, "path?index=3", ANCHORED) | {"drawing": "monitor"}, ANCHORED)
    pads = [path.standard.pad and path.standard.pad.file.path.name for path in bench_of(anchored, ANCHORED).paths]
    assert pads == ["pad-2.csv", None, "pad.csv", None]


@pytest.mark.over_sockets
def test_an_instrument_is_asked_who_it_is_under_its_lock(begun):
    def asked(role, address):
        return send(begun, "ask", {"role": role, "address": address}).json

    with Simulator(bench_spec(new_run(shipped() / "fixtures/examples/live/job.yaml").inputs.job)) as simulator:
        resource = next(iter(simulator.resources.values()))
        typed = f"127.0.0.1:{resource.split('::')[2]}"
        assert asked("generator", typed)["driver"] == "keysight_mxg"
        assert "driver" not in asked("vna", typed)
        address = InstrumentSettings.model_construct(resource=resource).address
        with on_this_pc(address, address, "another run"):
            assert "another run" in asked("generator", typed)["said"]
    assert "Nothing answers" in asked("generator", typed)["said"]


@pytest.mark.thorough
def test_a_stale_form_erases_nothing(anchored):
    send(anchored, "equipment", {"name": "VNA", "serial": "012", "valid_until": "2099-12-31"}, ANCHORED)
    for page, key, value in [
        ("laboratory", "laboratory.address", "Huế"),
        ("instruments", "vna.resource", "127.0.0.1:5999"),
        ("standard?standard=EXAMPLE-STD2 (S-002)", "drift", "0.37 %"),
        ("path?index=0", "name", "other"),
        ("equipment?index=0", "serial", "77"),
    ]:
        stale = shown(anchored, page, ANCHORED)
        send(anchored, page, stale | {key: value}, ANCHORED)
        before, refused = files_of(anchored), send(anchored, page, stale, ANCHORED, 422)
        assert "changed elsewhere" in beside(refused, "form") and files_of(anchored) == before
        assert f'name="opened" value="{stale["opened"]}"' in refused.text  # so a second press fails too


@pytest.mark.thorough
def test_odd_rows_are_saved_only_after_their_own_tick(begun):
    def table(at=(10, 100, 1000, 6000), k=(99.6, 99.5, 99.4, 97), u=0.9):
        rows = "".join(f"{f}\t{each}\t{u}\t1.02\n" for f, each in zip(at, k, strict=True))
        return {"certificate.table": "Frequency (MHz)\tCal factor (%)\tUncertainty (%)\tSWR\n" + rows}

    send(begun, "standard", STANDARD | table() | {"serial": "sound"})
    tick = "yes"
    for n, (odd, said) in enumerate(
        [
            (table(k=(99.6, 94.94, 99.4, 99)), "neighbours: 100 MHz (94.94"),
            (table(k=(94.94, 99.5, 99.4, 99)), "neighbours: 10 MHz (94.94"),
            (table(k=(45, 45, 45, 45)), "outside 50"),
            (table(k=(99, 99, 99, 99), u=0.009), "U is under"),
            (table(at=(0.01, 0.02, 0.03, 0.06)), "unit of its frequencies"),
            (table(at=(100, 1000, 10000, 600000)), "unit of its frequencies"),
        ]
    ):
        values, before = STANDARD | odd | {"serial": f"odd{n}"}, files_of(begun)
        refused = send(begun, "standard", values | {"checked": tick}, status=422).text
        assert said in " ".join(refused.split()) and files_of(begun) == before
        tick = re.search(r'name="checked" value="(\w+)"', refused)[1]
        send(begun, "standard", values | {"checked": tick})


@pytest.mark.thorough
def test_a_used_table_is_corrected_with_a_reason_and_its_runs_are_flagged(client, lab, workspace):
    own, bench = shutil.copytree(lab.job.parent, workspace / "benches" / "own"), "benches/own/bench.yaml"
    right = (own / "certificate.csv").read_text("utf-8")
    (own / "certificate.csv").write_text(right.replace("99.44", "94.94"), "utf-8")
    first, second = (calibrate(own / "job.yaml", client.panel.reports).folder for _ in range(2))
    issue, flag = {"action": "issue", "approver": "Bình"}, "now differ in"
    assert flag not in client.post(f"runs/{first.name}", issue | {"number": "G-1"}).text

    page, before = "standard?standard=EXAMPLE-STD1 (S-001)", files_of(client)
    values = shown(client, page, bench) | {"certificate.table": right, "meter.driver": "manual"}
    refused = send(client, page, values, bench, 422)
    assert "other figures" in beside(refused, "certificate.table") and 'name="reason"' in refused.text
    assert files_of(client) == before
    send(client, page, values | {"reason": "a slip"}, bench)
    assert load_job(own / "job.yaml").job.paths[0].standard.certificate.reason == "a slip"

    assert "No certificate" in client.post(f"runs/{second.name}", issue | {"number": "G-2"}).text
    assert not result_of(second)["certificates"] and flag in client.get(f"runs/{first.name}").text
    standard = re.search(r'href="/token/en/(standards/\w+)">EXAMPLE-STD1', client.get("standards").text)[1]
    assert "G-1" in client.get(standard).text.partition(flag)[2].partition("</ul>")[0]
    third = calibrate(own / "job.yaml", client.panel.reports).folder
    assert flag not in client.post(f"runs/{third.name}", issue | {"number": "G-3"}).text
    assert result_of(third)["certificates"] == ["G-3"]
