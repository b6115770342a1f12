"""The front page."""

import pytest

from harness.panel.search import matches


@pytest.mark.parametrize(
    ("wanted", "is_found"),
    [("vien do luong", True), ("8481a  VIỆN", True), ("my–41", True), ("", True), ("vien 8482", False), ("amy", False)],
)
def test_a_search_takes_words_in_any_order_and_without_accents(wanted, is_found):
    assert matches(wanted, "8481A", "MY-41", "Viện Đo lường") == is_found


def test_a_new_workspace_shows_the_way_in_until_it_has_a_bench(client, workspace):
    assert "Try it first" in client.get("").text
    (workspace / "benches").mkdir(exist_ok=True)
    (workspace / "benches/own.yaml").write_text("paths: []\nvna: {}\n", "utf-8")
    page = client.get("").text
    assert "Try it first" not in page and "Rehearse" in page
