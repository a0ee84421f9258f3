import os
import shutil
import threading

import pytest
from werkzeug.serving import make_server

from tests.web_support import DEADLINE, LINE, Class, build_homework

QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]


@pytest.fixture
def serve(tmp_path):
    served = []

    def start(homework="", questions=LINE, hand_in=DEADLINE):
        settings = f"{hand_in}\n[homework]\n{homework}"
        served.append(Class(build_homework(tmp_path, settings, questions)))
        return served[-1]

    yield start
    for each in served:
        each.course.store.close()


@pytest.fixture
def online(serve):
    """As `serve`, on a port too, so that a browser meets a clock that the test turns."""
    servers = []

    def start(*settings, **named):
        site = serve(*settings, **named)
        servers.append(make_server("127.0.0.1", 0, site.app, threaded=True))
        threading.Thread(target=servers[-1].serve_forever, daemon=True).start()
        site.url = f"http://127.0.0.1:{servers[-1].port}"
        return site

    yield start
    for server in servers:
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        missing = pytest.fail if os.environ.get("CI") else pytest.skip
        missing("the browser tests need Chromium, which is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield launched
        launched.close()


@pytest.fixture
def new_page(browser):
    """Each page is another person's browser. None may fail in a script or load from elsewhere."""
    from playwright.sync_api import expect

    expect.set_options(timeout=30_000)
    contexts, faults = [], []

    def note_policy(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def note_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:")):
            faults.append(request.url)

    def open_page(beside=None, accepts=True, **options):
        """`beside` is a page in whose browser this one is another tab."""
        contexts.append(beside.context if beside else browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", note_policy)
        page.on("request", note_request)
        page.on("dialog", lambda dialog: dialog.accept() if accepts else dialog.dismiss())
        return page

    yield open_page
    for context in set(contexts):
        context.close()
    assert not faults
