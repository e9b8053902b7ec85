"""The whole site of one small project, file by file. After a change that is meant, run `pytest --update-golden`."""

import base64
import gzip
import re
import shutil
from pathlib import Path

import jinja2
import pytest
from markupsafe import Markup, escape
from projects import run, tree
from pypdf import PdfReader

from site_gen.render.machinery import renderer
from site_gen.render.machinery.compiler import SiteEnvironment

GOLDEN = Path(__file__).parent / "golden"


def certificate_text(path):
    """Each line with its position. The bytes would differ with the version of zlib."""
    lines = []

    def note(text, _, position, font, size):
        if text.strip():
            lines.append(f"{position[4]:.0f} {position[5]:.0f} {position[0] * size:.0f}pt {text.strip()}\n")

    PdfReader(path).pages[0].extract_text(visitor_text=note)
    return "".join(lines)


def as_stored(site):
    """The site as text, without what comes from libraries: their files are only listed."""
    files = tree(site)
    del files[".site-gen.json"]
    files.pop(".site-gen.lock", None)
    stored = {"files.txt": "".join(f"{path}\n" for path in files)}
    for path, content in files.items():
        if path.endswith(".pdf"):
            stored[f"{path}.txt"] = certificate_text(site / path)
        elif path.startswith("finder/"):  # Its packed bytes differ with the version of Python.
            stored[f"{path}.json"] = gzip.decompress(base64.b64decode(content.split(b'"')[3])).decode() + "\n"
        elif not path.startswith("assets/"):
            text = content.decode().replace("\r\n", "\n")
            stored[path] = re.sub(r"<script>var map_0 .*?</script>", "<script>folium</script>", text)
    return stored


def test_the_whole_site(tmp_path, request):
    result = run("build", GOLDEN / "project", "-o", tmp_path, "--strict")
    assert result.exit_code == 0, result.stderr
    built = as_stored(tmp_path)
    if request.config.getoption("--update-golden"):
        shutil.rmtree(GOLDEN / "site", ignore_errors=True)
        for path, text in built.items():
            (GOLDEN / "site" / path).parent.mkdir(parents=True, exist_ok=True)
            (GOLDEN / "site" / path).write_bytes(text.encode())
        pytest.skip("The golden site was rewritten. Read its diff.")
    expected = {path: content.decode() for path, content in tree(GOLDEN / "site").items()}
    assert built["files.txt"] == expected["files.txt"]
    for path, text in built.items():
        assert text == expected[path], path


def test_the_quick_template_compiler_gives_the_bytes_of_stock_jinja(tmp_path, monkeypatch):
    run("build", GOLDEN / "project", "-o", tmp_path / "quick")
    monkeypatch.setattr(renderer, "SiteEnvironment", jinja2.Environment)
    assert run("build", GOLDEN / "project", "-o", tmp_path / "stock").exit_code == 0
    assert tree(tmp_path / "stock") == tree(tmp_path / "quick")


@pytest.mark.parametrize("value", [*"&<>\"'", "plain", Markup("<b>"), 7, True, 2.5, None])
def test_the_quick_template_compiler_escapes_as_stock_jinja_does(value):
    assert str(SiteEnvironment.quick_escape(value)) == str(escape(value))
