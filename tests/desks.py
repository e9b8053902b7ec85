"""The desk without a browser: pages are read, and their forms are sent as a browser would send them."""

import html
import io
import re
import time
from collections import defaultdict
from html.parser import HTMLParser
from types import SimpleNamespace
from urllib.parse import urlsplit

from werkzeug.datastructures import MultiDict

from site_gen.desk.app import create_app
from site_gen.desk.workspace import Workspace

KEY = "the-key"
ORIGIN = "http://localhost"


def _text_of(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


def _empty_form():
    return SimpleNamespace(values=MultiDict(), buttons=[], labels={})


class Forms(HTMLParser):
    """Each with its action, the values that it would send, and its buttons by their labels."""

    def __init__(self, page):
        super().__init__()
        self.found, self._menu, self._button = [], None, None
        self._by_id = defaultdict(_empty_form)
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.found.append(self._by_id[given["id"]] if "id" in given else _empty_form())
            self.found[-1].action = given.get("action")
        form = self._by_id[given["form"]] if "form" in given else self.found[-1] if self.found else None
        if tag in ("input", "select"):
            form.labels[given.get("aria-label", "").partition(", ")[2] or given["name"]] = given["name"]
        if tag == "input" and given.get("type") == "file":
            form.buttons.append(SimpleNamespace(label=given.get("aria-label", ""), given={}))
        elif tag == "input" and (given.get("type") not in ("checkbox", "radio") or "checked" in given):
            form.values.add(given["name"], given.get("value", ""))
        elif tag == "select":
            self._menu = form.values, given["name"]
        elif tag == "option" and self._menu and ("selected" in given or self._menu[1] not in self._menu[0]):
            self._menu[0][self._menu[1]] = given["value"]
        elif tag == "button":
            self._button = SimpleNamespace(label=given.get("aria-label", ""), given=given)
            form.buttons.append(self._button)

    def handle_endtag(self, tag):
        self._menu, self._button = None if tag == "select" else self._menu, None if tag == "button" else self._button

    def handle_data(self, data):
        if self._button and "aria-label" not in self._button.given:
            self._button.label += data


class Desk:
    def __init__(self, root):
        self.root, self.workspace = root, Workspace(root)
        self.client = create_app(self.workspace, KEY).test_client()
        self.open(f"/?key={KEY}")

    def _arrive(self, response):
        assert response.status_code == 200, response.text
        self.page, self.path = (
            response.text,
            response.history[-1].location if response.history else response.request.path,
        )
        self.address_now, self.path = response.request.full_path.rstrip("?"), urlsplit(self.path).path
        self.text = _text_of(self.page)
        return self

    def open(self, path):
        return self._arrive(self.client.get(path))

    def address(self, label):
        links = re.findall(r'<a [^>]*?href="([^"]*)"[^>]*>(.*?)</a>', self.page, re.DOTALL)
        address = html.unescape(next(address for address, text in links if label in text)).partition("#")[0]
        return self.path + address if address.startswith("?") else address

    def follow(self, label):
        return self.open(self.address(label))

    def form_with(self, label):
        forms = Forms(self.page).found
        return next((form, button) for form in forms for button in form.buttons if button.label.startswith(label))

    def press(self, label, values=None, files=None):
        """`values` go by a field's name, or by what follows the comma in its label, such as a menu's header."""
        form, button = self.form_with(label)
        for name, value in (values or {}).items():
            name = form.labels.get(name, name)
            assert name in form.values or name in form.labels.values(), name
            form.values.setlist(name, value if isinstance(value, list) else [value])
        if "name" in button.given:
            form.values[button.given["name"]] = button.given.get("value", "")
        for name, content in (files or {}).items():
            form.values.add("files", (io.BytesIO(content if isinstance(content, bytes) else content.encode()), name))
        if button.given.get("formmethod") == "get":
            return self._arrive(self.client.get(button.given["formaction"].partition("#")[0], query_string=form.values))
        headers = {"Origin": ORIGIN, "Referer": ORIGIN + self.address_now}
        return self._arrive(self.client.post(form.action, data=form.values, headers=headers, follow_redirects=True))

    def start(self, files, **values):
        return self.open("/").press("Read the files", {"series": "Sprint", "start": "2025-06-14", **values}, files)

    def stay(self):
        """Lets the desk work ahead, as the page's script does for someone who stays on it."""
        address = html.unescape(re.search('data-ahead="(.*?)"', self.page)[1])
        assert self.client.post(address, headers={"Origin": ORIGIN}).status_code == 204
        return self

    def wait(self):
        """Waits until a build or a deploy has ended, or asks something, and shows Publish again."""
        while self.workspace.task.is_running:
            time.sleep(0.05)
        return self.open(self.address_now)

    @property
    def effect(self):
        found = re.search(r'class="note done effect".*?>(.*?)</section>', self.page, re.DOTALL)
        return found and _text_of(found[1])

    @property
    def failure(self):
        found = re.search(r'class="note error" role="alert">(.*?)</p>', self.page, re.DOTALL)
        return found and html.unescape(found[1])
