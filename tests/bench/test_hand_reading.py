"""A person who reads the meters is told where the run stands, and may take a reading back."""

import re

import pytest

from harness.formats.quantities import indication
from tests.rig import serving, small_lab
from tests.support import events_of, result_of


def by_hand(folder, example="live"):
    lab = small_lab(folder, example).set(plan__readings=4, plan__connections=1)
    return lab.edit("job.yaml", "keysight_epm", "manual").edit("bench.yaml", "keysight_epm", "manual")


def test_each_reading_names_its_point_its_count_and_what_to_expect(tmp_path):
    with serving(by_hand(tmp_path)) as rig:
        ask, seen = rig.person.ask, []

        def watched(question, text, facts):
            seen.append((text.en, typed := ask(question, text, facts)))
            return typed

        rig.person.ask = watched
        rig.run()
    counted = [(text, typed) for text, typed in seen if re.match(r"Point 2/2 \(.*6 GHz.*\), reading [2-4]/4, ", text)]
    assert len(counted) == 6
    for text, typed in counted:
        expected = re.search(r"expect about (.*?W)\. Reading of", text)[1]
        assert indication(expected)[0] == pytest.approx(indication(typed)[0], rel=0.06)


@pytest.mark.parametrize("example", ["live", "high-power"])
@pytest.mark.parametrize("role", ["standard", "dut"])
@pytest.mark.parametrize("count", ["2/4", "3/4"])
def test_a_reading_that_is_taken_back_does_not_count(tmp_path, example, role, count):
    with serving(by_hand(tmp_path, example)) as rig:
        rig.person.is_attended = True
        ask, slips = rig.person.ask, []

        def slipping(question, text, facts):
            if len(slips) == 1:
                assert facts["back"]
                slips.append("<")
                return "<"
            typed = ask(question, text, facts)
            if not slips and question == f"read.{role}" and f"reading {count}" in text.en:
                slips.append(float(f"{indication(typed)[0] * 1.01:.4e}"))
                return f"{slips[0]} W"
            return typed

        rig.person.ask = slipping
        folder = rig.run().folder
        assert result_of(folder)["verdict"] == "pass" and rig.worst_error(result_of(folder)) < 5e-4
        assert not rig.overdriven()
    (slip,) = (each["n"] for each in events_of(folder, "reading") if each["watts"] == pytest.approx(slips[0], rel=1e-9))
    assert [(each["readings"], each["reason"]) for each in events_of(folder, "superseded")] == [
        ([slip], "the operator took it back")
    ]


def test_the_reading_that_set_the_level_is_taken_back_with_its_whole_point(tmp_path):
    with serving(by_hand(tmp_path, "high-power")) as rig:
        rig.person.is_attended = True
        ask, left = rig.person.ask, {"read.standard", "read.dut"}

        def regretting(question, text, facts):
            if question in left and "reading 2/4" in text.en:
                left.remove(question)
                return "<"
            return ask(question, text, facts)

        rig.person.ask = regretting
        folder = rig.run().folder
        assert result_of(folder)["verdict"] == "pass" and rig.worst_error(result_of(folder)) < 5e-4
        assert not rig.overdriven() and not rig.world.rf_on
    assert [each["reason"] for each in events_of(folder, "superseded")] == ["the operator took it back"] * 2
