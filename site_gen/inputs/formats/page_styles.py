"""Which elements of a web page its reader does not see, or sees as struck out."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

import tinycss2
from justhtml import Element, JustHTML, SelectorError

# A raised footnote mark, a struck-out score or a ruby reading would join a cell's text.
_UNSEEN_TAGS = {"head", "script", "style", "title", "template", "select", "sup", "s", "strike", "del", "rt", "rp"}
_UNSEEN_VALUES = {
    "display": "none",
    "visibility": "hidden|collapse",
    "font-size": "0[a-z%]*",
    "opacity": "0",
    "text-decoration": ".*line-through.*",
    "text-decoration-line": ".*line-through.*",
}


class PageStyles:
    def __init__(self, page: JustHTML) -> None:
        self._from_sheets: defaultdict[Element, dict[str, str]] = defaultdict(dict)
        for selector, declarations in sorted(_rules(page), key=lambda rule: _specificity(rule[0])):
            with suppress(SelectorError):  # Such as :hover.
                for element in page.query(selector):
                    if isinstance(element, Element):
                        self._from_sheets[element] |= declarations

    def is_unseen(self, element: Element) -> bool:
        if element.name in _UNSEEN_TAGS or "hidden" in element.attrs:
            return True
        return any(re.fullmatch(_UNSEEN_VALUES[name], value) for name, value in self._style(element).items())

    def takes_room(self, element: Element) -> bool:
        """Tells whether a browser leaves room for it, as it does for a cell that is struck out or invisible."""
        return "hidden" not in element.attrs and self._style(element).get("display") != "none"

    def _style(self, element: Element) -> dict[str, str]:
        style, inline = self._from_sheets.get(element, {}), element.attrs.get("style")
        return style | _declarations(inline) if inline else style


def _rules(page: JustHTML) -> Iterator[tuple[str, dict[str, str]]]:
    """Yields the selectors and declarations of the page's style sheets, except those for print or narrow screens."""
    for sheet in page.query("style:not([media]), style[media=all], style[media=screen]"):
        for rule in tinycss2.parse_stylesheet(sheet.to_text(), skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule" and (declarations := _declarations(tinycss2.serialize(rule.content))):
                for selector in tinycss2.serialize(rule.prelude).split(","):
                    yield selector.strip(), declarations


def _specificity(selector: str) -> tuple[int, int]:
    return selector.count("#"), sum(map(selector.count, ".[:"))


@lru_cache(maxsize=1000)  # A spreadsheet saved as a page has the same few styles in every cell.
def _declarations(block: str) -> dict[str, str]:
    """Returns the declarations that could hide something or strike it out."""
    return {
        one.lower_name: tinycss2.serialize(one.value).strip().lower()
        for one in tinycss2.parse_blocks_contents(block)
        if one.type == "declaration" and one.lower_name in _UNSEEN_VALUES
    }
