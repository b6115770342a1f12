"""The technician's guide."""

import re
from pathlib import Path

from harness import panel
from tests.panel.client import HOST, Client


def test_the_guide_brings_its_pictures(tmp_path):
    client = Client(tmp_path)
    assert 'href="/token/en/guide"' in client.get("").text
    pictures = re.findall(r'<img src="([^"]+)"', client.get("guide").text)
    assert pictures
    for address in pictures:
        with client.app.test_client().get(address, base_url=HOST) as picture:
            assert picture.data.startswith(b"\x89PNG"), address


def test_each_button_that_the_guide_names_is_on_some_page(tmp_path):
    files = [each for each in Path(panel.__file__).parent.rglob("*") if each.suffix in (".html", ".py")]
    pages = "".join(each.read_text("utf-8") for each in files if each.name != "guide.html")
    named = re.findall(r"<b>(.+?)</b>", Client(tmp_path).get("guide").text)
    assert named
    assert [each for each in named if f'"{each}"' not in pages] == []
