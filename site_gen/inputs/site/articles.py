"""The committee's own pages, in Markdown."""

import html
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.treeprocessors import Treeprocessor

from site_gen.findings import Problem, Source
from site_gen.inputs.formats.files import Files, visible_files
from site_gen.model.languages import language_code
from site_gen.model.project import HOME_ARTICLE, Article
from site_gen.names import is_safe_name


def read_articles(folder: Path, files: Files) -> tuple[dict[str, dict[str, Article]], dict[str, bytes]]:
    """Returns the articles by slug and language, and the files beside them that they link to."""
    articles: dict[str, dict[str, Article]] = {}
    attachments: dict[str, bytes] = {}
    for path in visible_files(folder):
        if path.suffix.lower() != ".md":
            continue
        source = files.source(path)
        try:
            slug, language = _slug_and_language(path, source)
            if language in articles.get(slug, {}):
                raise Problem(source, f"The page {slug} exists twice in this language.", "Delete one file.")
            links = _Links(path, slug, files, attachments)
            articles.setdefault(slug, {})[language] = _article(files.read_text(path), slug, language, links)
        except Problem as problem:
            files.findings.report(problem)
    return articles, attachments


def _slug_and_language(path: Path, source: Source) -> tuple[str, str]:
    slug, _, language = path.stem.partition(".")
    try:
        if is_safe_name(slug):
            return slug.lower(), language_code(language or "en")
    except ValueError:
        pass
    remedy = "Name the page with letters, digits and hyphens, then its language: rules.en.md."
    raise Problem(source, "The file's name cannot be used.", remedy)


def _article(text: str, slug: str, language: str, links: "_Links") -> Article:
    markdown = Markdown(extensions=["tables", "sane_lists", "fenced_code", "toc"])
    # HTML stays text, like everything else that users write.
    markdown.preprocessors.deregister("html_block")
    markdown.inlinePatterns.deregister("html")
    markdown.treeprocessors.register(links, "links", -1)
    body = markdown.convert(text)
    if heading := re.match(r"<h1[^>]*>(.*?)</h1>\s*", body):
        return Article(language, html.unescape(re.sub("<[^>]*>", "", heading[1])), body[heading.end() :])
    return Article(language, "" if slug == HOME_ARTICLE else slug.replace("-", " ").capitalize(), body)


class _Links(Treeprocessor):
    """Points links at pages and published files, and removes those that would run a script."""

    def __init__(self, path: Path, slug: str, files: Files, attachments: dict[str, bytes]) -> None:
        super().__init__()
        self._path = path
        self._to_language = "" if slug == HOME_ARTICLE else "../"
        self._files = files
        self._attachments = attachments

    def run(self, root: Element) -> None:
        for element in root.iter():
            for attribute in {"href", "src"} & element.attrib.keys():
                if (target := self._target(element.attrib[attribute])) is None:
                    del element.attrib[attribute]
                else:
                    element.set(attribute, target)

    def _target(self, link: str) -> str | None:
        # Markdown hides the characters of an e-mail address behind this stand-in for "&".
        plain = html.unescape(link.replace("\x02amp\x03", "&"))
        if re.match(r"https?://|mailto:|tel:|#", plain, re.IGNORECASE):
            return link
        if ":" in plain or plain.startswith("//"):
            self._warn(f'The link "{plain}" was removed.', "Link to https://, mailto: or a file beside the page.")
            return None
        parts = urlsplit(plain)
        name = unquote(parts.path).removeprefix("./")
        if name.endswith(".html") or not name:
            return link
        file = self._path.parent / name
        if name.endswith(".md") and any(
            p.name.partition(".")[0] == name.partition(".")[0] for p in visible_files(file.parent)
        ):
            slug = file.name.partition(".")[0].lower()
            page = "index.html" if slug == HOME_ARTICLE else f"pages/{slug}.html"
            return self._to_language + page + (f"#{parts.fragment}" if parts.fragment else "")
        if all(map(is_safe_name, name.split("/"))) and file.is_file():
            self._attachments[name] = self._files.read_bytes(file)
            return f"{self._to_language}../files/{name}"
        if not name.startswith("../"):
            fault = f'The link "{plain}" leads to no file beside the page.'
            self._warn(fault, "Add it, named without spaces or accents.")
        return link

    def _warn(self, fault: str, remedy: str) -> None:
        self._files.findings.warn(self._files.source(self._path), "link", fault, remedy)
