"""What every page shares."""

from flask import g, render_template_string

from harness.words import Words
from tests.panel.client import Client


def test_the_other_language_keeps_the_query(tmp_path):
    page = Client(tmp_path).get("?find=Vi%E1%BB%87n+%22x&language=a&language=b")
    assert 'href="/token/vi/?find=Vi%E1%BB%87n+%22x&amp;language=a&amp;language=b"' in page.text


def test_a_page_that_only_answers_a_form_leads_to_the_front_page_in_the_other_language(tmp_path):
    assert 'lang="vi" href="/token/vi/"' in Client(tmp_path).post("bench/stop").text


def test_a_field_shows_its_error_and_keeps_text_as_text(tmp_path):
    source = """{% import "forms.html" as forms with context %}
        {{ forms.field("a", "A", text, errors, placeholder=text) }}
        {{ forms.field("p", "P", "secret", type="password") }}
        {{ forms.select("b", "B", [text, ("k", "K")], "k") }}{{ forms.textarea("c", "C", text) }}
        {{ forms.checkbox("d", text, true) }}"""
    with Client(tmp_path).app.test_request_context():
        g.language = "en"
        html = render_template_string(source, text='"><i>', errors=[Words("Sai", "Wrong")])
    assert 'id="a" name="a" aria-describedby="a-mistake" aria-invalid="true"' in html
    assert "✘ Wrong" in html and '<option value="k" selected>K' in html
    assert "<i>" not in html and "secret" not in html


def test_a_refused_form_stays_at_its_page_in_the_other_language(client, workspace):
    page = client.post("receive", {"dut.serial": "1"}).text
    assert f'lang="vi" href="/token/vi/jobs/{next(workspace.glob("jobs/*")).name}/edit"' in page
