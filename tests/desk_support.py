"""A desk to test: through Flask's client, in a browser, or as the real command."""

import os
import re
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
from lxml import html
from werkzeug.serving import make_server

from tests.support import COMMAND
from trendsheet.desk.app import create_desk
from trendsheet.desk.running import ROOT_EXAM, Desk

LAPTOP = {"width": 1366, "height": 768}
AXE = Path(sys.prefix, "node_modules", "axe-core", "axe.min.js")


class Seat:
    """A desk on a port of its own. Paths that start with no slash are those of its first exam."""

    def __init__(self, folder):
        self.folder = folder.resolve()
        self._server = make_server("127.0.0.1", 0, None, threaded=True)
        self.desk = Desk(self.folder, self._server.port)
        self.app = self._server.app = create_desk(self.desk)
        self.url = f"http://127.0.0.1:{self.desk.port}"
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        self.client = self.app.test_client()
        self.client.get(self.desk.link)
        with self.client.session_transaction(base_url=self.url) as session:
            self.csrf = session["csrf"]

    def address(self, path):
        return self.url + (path if path.startswith("/") else f"/exams/{ROOT_EXAM}/{path}")

    def get(self, path, **options):
        return self.client.get(self.address(path), **{"follow_redirects": True, **options})

    def post(self, path, json=None, **form):
        """A file is a pair of a stream and a name."""
        sent = {"data": form} if json is None else {"json": json}
        headers = {"X-CSRF-Token": self.csrf}
        return self.client.post(self.address(path), headers=headers, follow_redirects=True, **sent)

    def wait(self, exam=ROOT_EXAM):
        job = self.desk.exam(exam).job
        job.wait(300)
        return job

    def enter(self, new_page, language="en", **options):
        """A laptop's browser that has opened the link."""
        page = new_page(viewport=LAPTOP, locale=language, **options)
        page.goto(self.desk.link)
        return page

    def close(self):
        self._server.shutdown()
        self._server.server_close()
        self.desk.close()


@contextmanager
def desk_command(folder):
    """Gives the process, and the link that it printed."""
    command = [*COMMAND, "desk", str(folder), "--no-browser"]
    environment = os.environ | {"PYTHONUTF8": "1"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            yield process, re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()


def form_values(page):
    """What the page's forms would send as they stand: a list of values for each name."""
    values = {}
    for form in html.fromstring(page).forms:
        for name, value in form.form_values():
            values.setdefault(name, []).append(value)
    return values


def serious_faults(page):
    """What axe-core finds serious or critical on the page as it stands."""
    if not AXE.is_file():
        missing = pytest.fail if os.environ.get("CI") else pytest.skip
        missing("this test needs axe-core: npm install --prefix .venv axe-core")
    page.evaluate(AXE.read_text(encoding="utf-8") + ";0")
    found = page.evaluate("axe.run({ iframes: false })")["violations"]
    return [
        (fault["id"], node["html"][:200])
        for fault in found
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"]
    ]
