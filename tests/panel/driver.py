"""A workspace, its panel in a process of its own, and a technician at a browser."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager, suppress

from harness.workspace import workspace_files
from tests import warm
from tests.support import DLVN355, environment

# The headless shell comes first, as it draws no window of its own.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "msedge")
CHROMIUM = next(filter(None, map(shutil.which, _BROWSERS)), None)
ANSWERS = {"temperature": "23,1", "humidity": "48", "warm_up": "75 min", "condensation": "n", "remeasure": "n"}
SENSOR = {"dut.serial": "0042", "dut.model": "DEMO-PS30", "record.customer": "Ví dụ", "record.number": "B-1"} | {
    "record.operator": "An"
}
SMALL_PLAN = "frequencies: [50 MHz, 1 GHz]\nlevels: [10 mW]\nconnections: 2\nreadings: 2\nsweeps: 1\n"
CHOICES = {
    "dut.sensor": "fixtures/sensors/demo.yaml",
    "plan": "fixtures/plans/small.yaml",
    "bench": "fixtures/benches/demo/bench.yaml",
}
# While a test waits for a question, the page's guard against a double press passes at once.
_HURRIED_CLOCK = """{
  const now = performance.now.bind(performance);
  let skipped = 0;
  performance.now = () => now() + (skipped += window.hurried && document.querySelector("#main form") ? 700 : 0);
}"""


def make_workspace(folder):
    for name, data in (workspace_files() | {CHOICES["plan"]: SMALL_PLAN.encode()}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    (folder / "reports").mkdir(exist_ok=True)
    return folder


@contextmanager
def running_panel(workspace):
    """Its process and its address."""
    variables = environment(PYTEST_ADDOPTS="-p no:hypothesispytest -p no:cacheprovider")
    command = [*DLVN355, "panel", "--no-browser"]
    with warm.Popen(command, cwd=workspace, env=variables, stdout=subprocess.PIPE) as process:
        try:
            yield process, process.stdout.readline().decode().strip()
        finally:
            process.terminate()
            process.communicate(timeout=70)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        as_root = hasattr(os, "geteuid") and os.geteuid() == 0
        browser = playwright.chromium.launch(executable_path=CHROMIUM, chromium_sandbox=not as_root)
        yield browser
        browser.close()


class Technician:
    def __init__(self, browser, address, language="en"):
        self.page = browser.new_page(viewport={"width": 1366, "height": 768})
        self.page.add_init_script(_HURRIED_CLOCK)
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(error))
        self.page.goto(f"{address}{language}/")
        self.home = self.page.url

    def take_in(self, typed=SENSOR, chosen=CHOICES):
        self.page.evaluate("sessionStorage.clear()")  # no draft of an earlier form
        self.page.goto(f"{self.home}new")
        self.page.eval_on_selector_all("details", "all => all.forEach(each => each.open = true)")
        for key, value in typed.items():
            self.page.fill(f'[name="{key}"]', value)
        for key, value in chosen.items():
            self.page.select_option(f'[name="{key}"]', value)

    def press(self, title):
        self.page.get_by_role("button", name=re.compile(title)).click()

    def question(self):
        """The key of the one that can be answered, or None once the verdict is up."""
        self._hurry(True)
        found = self.page.wait_for_selector("#main form:has(fieldset:enabled), h1 .verdict")
        self._hurry(False)
        return found.get_attribute("data-key")

    def _hurry(self, hurried):
        from playwright.sync_api import Error

        with suppress(Error):  # the page may be on its way to the verdict
            self.page.evaluate("hurried => { window.hurried = hurried }", hurried)

    def answer(self, key):
        """By the keyboard alone. A screen of several questions goes by the key of its first."""
        if self.page.locator("form.screen").count():
            for field in self.page.locator(".asked > input").all():
                if not field.input_value():
                    field.fill(ANSWERS[field.get_attribute("name")])
            self.page.keyboard.press("Control+Enter" if self.page.locator("[name=sound]").count() else "Enter")
            return
        text = "" if key.startswith(("connect", "path")) else ANSWERS.get(key, "y")
        self.page.keyboard.type(text)
        if text not in ("y", "n"):
            self.page.keyboard.press("Enter")

    def work(self, until=None, hands=lambda key: None):
        asked = []
        while (key := self.question()) not in (until, None):
            asked.append(key)
            hands(key)
            self.answer(key)
        return asked
