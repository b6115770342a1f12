import pytest

from harness.archive import register
from harness.errors import WrongSetup
from tests.support import Lab, calibrate, result_of, simulated_lab


@pytest.fixture
def condemn(lab, dlvn355):
    def run(serial="s-001", since="01/03/2026"):
        options = ("--by", "Lan", "--reason", "It was dropped", "--reports", lab.reports)
        return dlvn355("withdraw", "--standard", serial, "--since", since, *options)

    return run


@pytest.fixture
def issue(dlvn355):
    return lambda run, number: dlvn355("issue", run, "--number", number, "--approver", "Minh")


@pytest.mark.thorough
def test_the_customers_are_listed_and_only_earlier_work_can_be_issued(lab, condemn, issue):
    before = lab.set(record__date="2026-02-28", record__customer="Early").run()
    issued = lab.set(record__date="2026-03-01", record__customer="Called").run()
    waiting = lab.set(record__customer="Waiting").run()
    assert issue(issued, "GCN-1")[0] == 0
    with register.held(lab.reports, "test") as book:
        book.append(register.Certificate(number="GCN-2", run="", folder="zipped"))
    (lab.reports / "2026").mkdir()
    issued, waiting = (run.rename(lab.reports / "2026" / run.name) for run in (issued, waiting))
    code, output = condemn()
    assert code == 0
    to_call, rest = output.split("can no longer be issued")
    assert "Called" in to_call
    assert "GCN-1" in to_call
    assert "Waiting" in rest
    assert "Early" not in output
    assert "GCN-2" in rest
    code, output = issue(waiting, "GCN-3")
    assert code == 1
    assert "condemned since 2026-03-01, by Lan: It was dropped" in output
    assert not (waiting / "certificate.pdf").exists()
    assert issue(before, "GCN-3")[0] == 0


def test_a_condemned_standard_serves_no_more_until_a_later_certificate(lab, condemn, dlvn355):
    lab.reports.mkdir()
    assert "no run in" in condemn()[1]
    for start in (None, "2026-03-01"):
        lab.set("bench.yaml", paths__0__standard__certificate__valid_from=start)
        with pytest.raises(WrongSetup, match="is condemned since"):
            lab.run()
    code, output = dlvn355("check", lab.job, "--reports", lab.reports)
    assert (code, "is condemned since" in output) == (4, True)
    lab.set("bench.yaml", paths__0__standard__certificate__valid_from="2026-03-02")
    assert result_of(lab.run())["verdict"] == "pass"
    assert "1 runs used it under a certificate with a later" in condemn()[1]


def test_equipment_is_condemned_too(lab, condemn):
    lab.set("bench.yaml", equipment=[{"name": "Kit", "serial": "K-9", "valid_until": "2026-12-31"}])
    run = lab.run()
    assert run.name in condemn("K-9")[1]
    with pytest.raises(WrongSetup, match="K-9 is condemned"):
        lab.run()
    assert result_of(lab.set("bench.yaml", equipment__0__valid_from="2026-03-02").run())["verdict"] == "pass"


def test_a_live_run_is_refused_before_its_bench_is_opened_but_a_rehearsal_is_not(lab, condemn, tmp_path):
    lab.reports.mkdir()
    condemn()
    with pytest.raises(WrongSetup, match="is condemned since"):
        calibrate(Lab(tmp_path / "live", "live").job, lab.reports)
    assert not [each for each in lab.reports.iterdir() if (each / "journal.jsonl").exists()]
    rehearsal = simulated_lab(tmp_path / "simulated").set(answers={"intact": "no"})
    assert result_of(calibrate(rehearsal.job, lab.reports).folder)["verdict"] == "fail"


@pytest.mark.parametrize(("since", "why"), [("March", "is not a date"), ("2999-01-01", "lies in the future")])
def test_a_bad_day_condemns_nothing(lab, condemn, since, why):
    lab.reports.mkdir()
    code, output = condemn(since=since)
    assert (code, why in output, list(lab.reports.iterdir())) == (1, True, [])


def test_only_a_new_certificate_lifts_the_ban(lab, condemn, dlvn355):
    lab.run()
    condemn()
    lab.set("bench.yaml", paths__0__standard__certificate__valid_from="2026-03-02")
    for serial in ("S001", "S-010", "S-001"):
        lab.set("bench.yaml", paths__0__standard__serial=serial)
        with pytest.raises(WrongSetup, match="is condemned since"):
            lab.run()
    lab.set("bench.yaml", paths__0__standard__certificate__number="VD-STD-8")
    lab.edit("certificate.csv", "4000,97.68", "4000,97.48")
    assert dlvn355("check", lab.job, "--reports", lab.reports)[0] == 0
