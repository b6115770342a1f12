"""Which work was done before its sitting's conditions and warm-up were recorded."""

import pytest

from harness.result.opening import any_order, unopened_work
from tests.result.journals import OPENING, begun


def kinds(events):
    return [event.kind for event in unopened_work(events)]


def test_work_after_the_opening_answers_stands():
    assert kinds(begun().answer(OPENING).sweep().begin()) == []


@pytest.mark.parametrize("question", OPENING)
def test_each_answer_must_come_before_the_work(question):
    events = begun().answer(OPENING | {question: None}).sweep().begin().answer(OPENING)
    assert kinds(events) == ["reflection_finished", "connection"]
    assert any_order(events) == []


@pytest.mark.parametrize("question", OPENING)
def test_only_the_cleaning_lasts_into_the_next_sitting(question):
    events = begun().answer(OPENING).sitting().answer(OPENING | {question: None}).begin()
    assert kinds(events) == ([] if question == "cleaned" else ["connection"])


def test_closing_answers_open_nothing():
    assert kinds(begun().answer(OPENING, "end").begin()) == ["connection"]


def test_work_that_was_dropped_no_longer_stands():
    assert kinds(begun().sweep().begin().drop_connection()) == ["reflection_finished"]
    assert kinds(begun().sweep().begin().drop_sweeps()) == ["connection"]
    assert kinds(begun().gates().sweep().begin().drop_sweeps().drop_connection()) == []
