"""Real Chromium, and a site served under a sub-path. tests/conftest.py loads these fixtures."""

import re
import shutil
import threading
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import Error, expect, sync_playwright
from projects import needed

WCAG = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"],
    "resultTypes": ["violations"],
}
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def playwright():
    try:
        driver = sync_playwright().start()
    except Exception as error:  # Playwright has no narrower class for a driver that cannot run.
        needed(None, f"a browser, but Playwright does not start ({error})")
    yield driver
    driver.stop()


@pytest.fixture(scope="module")
def browser(playwright):
    on_path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    for choice in ({"executable_path": on_path}, {"channel": "chrome"}, {"channel": "msedge"}):
        try:
            launched = playwright.chromium.launch(args=["--disable-gpu"], **choice)
        except Error:
            continue
        yield launched
        launched.close()
        return
    needed(None, "Chromium, Chrome or Edge")


@pytest.fixture
def open_page(browser):
    """Opens pages, and fails the test on any console error or request to someone else."""
    trouble, contexts = [], []

    def opened(url, tolerate=None, **options):
        contexts.append(context := browser.new_context(**options))
        outside = re.compile(r"^(https?|wss?)://(?!127\.0\.0\.1:)")
        context.route(outside, lambda route: (trouble.append(route.request.url), route.abort()))
        page = context.new_page()
        # A test's server may stop while a page's fonts are still on their way, or while the desk works ahead.
        stopped = ("net::ERR_CONNECTION_", "net::ERR_SOCKET_NOT_CONNECTED", "net::ERR_EMPTY_RESPONSE")
        harmless = (*stopped, *([tolerate] if tolerate else []))
        page.on(
            "console", lambda m: m.type == "error" and not any(x in m.text for x in harmless) and trouble.append(m.text)
        )
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.goto(url)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert trouble == []


class QuietHandler(SimpleHTTPRequestHandler):
    def handle(self):
        with suppress(ConnectionError):  # The browser may leave a page before its fonts arrive.
            super().handle()

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 64  # A browser opens more connections at once than the default allows.


@contextmanager
def serving(site):
    """Under a sub-path, which is the folder's name."""
    with Server(("127.0.0.1", 0), partial(QuietHandler, directory=site.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        finally:
            server.shutdown()


@pytest.fixture(scope="module")
def served(demo_site):
    with serving(demo_site) as url:
        yield url


@pytest.fixture(params=["sub-path", "disk"])
def site(request, served, demo_site):
    return served if request.param == "sub-path" else demo_site.as_uri() + "/"
