"""The panel's pages, with no browser and no port."""

import re

from harness.panel.app import application
from harness.panel.state import Panel
from tests.support import text_of

HOST = "http://127.0.0.1:8355"


class Client:
    def __init__(self, workspace):
        self.panel = Panel(workspace.resolve())
        self.app = application(self.panel, "token", 8355)

    def get(self, path, **more):
        return self.app.test_client().get(f"/token/en/{path}", **{"base_url": HOST, "follow_redirects": True} | more)

    def post(self, path, data=None, **more):
        options = {"base_url": HOST, "headers": {"Origin": HOST}, "follow_redirects": True} | more
        return self.app.test_client().post(f"/token/en/{path}", data=data, **options)

    def question(self):
        child = self.panel.child
        with child.changed:
            assert child.changed.wait_for(lambda: child.question, 30), child.log
        return child.question


def beside(page, key):
    return text_of(re.search(rf'id="{key}-mistake".*?>(.*?)</div>', page.text, re.S)[1])
