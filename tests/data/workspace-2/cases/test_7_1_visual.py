"""7.1 Kiểm tra bên ngoài: visual inspection."""

import pytest

from harness.procedure import WRONG_ANSWER

pytestmark = pytest.mark.visual


def test_dut_is_undamaged(operator):
    assert operator.answer("intact"), WRONG_ANSWER["intact"]


def test_markings_are_complete_and_legible(operator):
    assert operator.answer("markings"), WRONG_ANSWER["markings"]
