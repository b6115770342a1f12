import datetime
import math
import shutil

import pytest

from tests.rig import small_lab
from tests.support import result_of

TODAY = datetime.date.today()


@pytest.fixture
def history(lab, dlvn355):
    lab.edit("bench.yaml", "2026-11-30", "2099-12-31")
    return lambda *arguments: dlvn355("history", *arguments, "--reports", lab.reports)


def days_ago(days):
    return str(TODAY - datetime.timedelta(days))


def test_the_overdue_come_first_and_only_a_pass_sets_a_due_date(lab, history, tmp_path):
    lab.set(dut__serial="A-FRESH", record__date=days_ago(10)).run()
    lab.set(dut__serial="Z-LATE", record__date="2020-01-02").run()
    lab.set(record__date=days_ago(5), answers__humidity="90 %").run()
    lab.set(dut__serial="B-BROKEN", answers__humidity="50 %", record__date=days_ago(20)).run()
    lab.set(answers__intact="no", record__date=days_ago(1)).run()
    small_lab(tmp_path / "s").set(dut__serial="Z-LATE").run().rename(lab.reports / "simulated")
    rows = [line.split() for line in history()[1].split("\n\n")[0].splitlines()[2:]]
    assert [row[0] for row in rows] == ["Z-LATE", "A-FRESH", "B-BROKEN"]
    assert (rows[0][3:5], rows[0][-1]) == (["invalid", "2021-01-02"], "OVERDUE")
    assert rows[2][3:] == ["fail", "-"]
    assert history("Z-LATE")[1].count("SIMULATED") == 1


def test_a_drift_has_its_en_and_a_remark_that_needs_no_other_folder(lab, history, dlvn355):
    first = lab.set(record__date="2025-03-02").run()
    lab.edit("bench.yaml", "VD-STD-7", "VD-STD-8")
    second = lab.set(record__date="2026-03-02").edit("certificate.csv", "\n0.1,99.97", "\n0.1,97.97").run()
    before, after = (result_of(folder)["cal_factors"][0] for folder in (first, second))
    en = (after["k"] - before["k"]) / math.hypot(before["expanded_uncertainty"], after["expanded_uncertainty"])
    output = history("012345")[1]
    assert f"{en:+.2f} !" in output
    assert output.count(" !") == 2
    assert (lab.reports / "history-012345.html").read_text(encoding="utf-8").count("<svg") == 2
    assert any("drift beyond En = 1" in remark and "100 kHz" in remark for remark in result_of(second)["remarks"])
    assert not any("drift beyond" in remark for remark in result_of(first)["remarks"])
    shutil.rmtree(first)
    assert dlvn355("verify", second)[0] == 0


def test_a_recall_lists_each_run_of_a_standard_or_certificate(lab, history):
    first = lab.run()
    second = lab.edit("bench.yaml", "VD-STD-7", "VD-STD-8").edit("certificate.csv", "97.68", "97.58").run()
    assert [line.split()[-1] for line in history("--standard", "S-001")[1].splitlines()[2:]] == [
        first.name,
        second.name,
    ]
    assert [line.split()[-1] for line in history("--standard", "vd-std-8")[1].splitlines()[2:]] == [second.name]
    assert history("--standard", "S-00")[0] == 1


def test_a_damaged_folder_is_named_and_skipped(lab, history):
    damaged = lab.set(dut__serial="DAMAGED").run()
    (damaged / "result.json").write_bytes((damaged / "result.json").read_bytes().replace(b"2027", b"2037"))
    lab.set(dut__serial="SOUND").run()
    code, output = history()
    assert code == 0
    assert f"Skipped {damaged.name}" in output
    assert [line.split()[0] for line in output.split("\n\n")[0].splitlines()[3:]] == ["SOUND"]


def test_equipment_is_recalled_and_falls_due_by_its_latest_certificate(lab, history):
    def item(name, days, certificate):
        return {"name": name, "serial": f"{name}-1", "certificate": certificate, "valid_until": days_ago(-days)}

    old = [item("Kit", 60, "C-1"), item("Pad", 5, "C-2"), item("Vna", 61, "C-3"), item("Meter", -3, "C-5")]
    first = lab.set("bench.yaml", equipment=old).set(record__date=days_ago(340), dut__serial="SOON").run()
    lab.set("bench.yaml", equipment=[item("Pad", 370, "C-4")]).edit("bench.yaml", "2099-12-31", days_ago(-40))
    lab.edit("bench.yaml", "S-001", "S-002").edit("bench.yaml", "VD-STD-7", "VD-STD-9")
    lab.set(record__date=days_ago(1), dut__serial="LATER").run()
    for name in ("kit-1", "C-2"):
        assert [line.split()[-1] for line in history("--standard", name)[1].splitlines()[2:]] == [first.name]
    due = history()[1].split("Due in the next 60 days")[1].strip().splitlines()[2:]
    wanted = ["OVERDUE", "SOON", "S-002", "Kit-1"]
    assert [text in line for text, line in zip(wanted, due, strict=True)] == [True] * 4


def test_runs_with_another_offset_are_not_compared(lab, history):
    lab.set(record__date="2025-03-02").run()
    lab.set(record__date="2025-04-02", dut__offset="1 dB").run()
    assert "Drift" not in history("012345")[1]
    lab.set(record__date="2025-05-02").run()
    assert "Drift" in history("012345")[1]
