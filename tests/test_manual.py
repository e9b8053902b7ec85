"""The manual's links lead somewhere, its TOML loads, and the messages that it quotes exist."""

import ast
import re
import textwrap
import tomllib

import pytest
from projects import ROOT
from pydantic import ValidationError

from site_gen.inputs.contest.settings import ContestSettings
from site_gen.model.design import Layout
from site_gen.model.rules import Rules
from site_gen.model.settings import CertificateSettings, SiteSettings

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose_of(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text("utf-8"))


def anchors_in(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose_of(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    def leads_somewhere(link):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        return target.exists() and (not anchor or anchor in anchors_in(target))

    links = re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose_of(page))
    assert [link for link in links if not leads_somewhere(link)] == []


def test_the_readme_leads_to_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in prose_of(PAGES[0])] == []


def fits(model, data):
    """An example may leave out what a whole file needs."""
    try:
        model.model_validate(data)
    except ValidationError as invalid:
        return all(fault["type"] == "missing" for fault in invalid.errors())
    return True


def test_toml_examples_load_and_have_only_keys_that_exist():
    blocks = [block for page in PAGES for block in re.findall(r"(?s)```toml\n(.*?)```", page.read_text("utf-8"))]
    assert len(blocks) > 10
    for block in blocks:
        data = tomllib.loads(textwrap.dedent(block))
        data.pop("extends", None)
        assert any(
            fits(model, data) for model in (ContestSettings, SiteSettings, Rules, Layout, CertificateSettings)
        ), block
        assert fits(Rules, data.get("overrides", {})), block


def test_the_quoted_messages_exist():
    nodes = (node for path in ROOT.glob("site_gen/**/*.py") for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    texts = " ".join(node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))
    quoted = re.findall(r"(?m)^\| (.*?) \|", prose_of(ROOT / "docs/messages.md"))[1:]
    assert len(quoted) > 10
    assert [words for row in quoted for words in map(str.strip, row.split("…")) if words not in texts] == []
