SIGNED = ("--approver", "Người duyệt C", "--number", "1")


def test_only_a_failure_later_on_the_same_day_is_warned_of(lab, dlvn355):
    earlier, passed, later = (lab.set(answers__intact=answer).run() for answer in ("no", "yes", "no"))
    assert dlvn355("amend", earlier, "--by", "B", "--reason", "Typo", "record.customer=X")[0] == 0
    code, output = dlvn355("issue", passed, *SIGNED)
    assert code == 0
    assert f"has since failed {later}\n" in output
    assert output.count("has since failed") == 1


def test_a_due_date_that_has_passed_is_warned_of(lab, dlvn355):
    code, output = dlvn355("issue", lab.set(record__date="2020-03-02").run(), *SIGNED)
    assert code == 0
    assert "has already passed" in output
