"""From what the committee has decided about each category to [categories] and [status_words]."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from site_gen.changes import Change
from site_gen.findings import Problem, Source
from site_gen.inputs.contest.category_list import confirming, double_meanings
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.model.contest import Status

Key = TypeVar("Key", str, Status)


class JoinTo(NamedTuple):
    code: str


Decision = str | JoinTo | Status  # A text is the category's name: its own, or a new one.


def confirming_decisions(decisions: Mapping[str, Decision], settings: ContestSettings) -> list[Change]:
    """`decisions` has one for each category that was shown, by its code. The result is a confirmed list."""
    categories = {name: list(others) for name, others in (settings.categories or {}).items()}
    words = {status: list(texts) for status, texts in settings.status_words.items()}
    listed = {name.upper(): name for name in categories}
    texts = {code: [listed.get(code, code), *categories.pop(listed.get(code, code), [])] for code in decisions}
    for code in decisions:
        meaning = _final(code, decisions)
        if isinstance(meaning, Status):
            words.setdefault(meaning, []).extend(texts[code])
        else:
            name = listed.setdefault(meaning.upper(), meaning)
            categories.setdefault(name, []).extend(text for text in texts[code] if text.upper() != name.upper())
    for _, fault in double_meanings(settings.model_copy(update={"categories": categories, "status_words": words})):
        raise Problem(Source(""), f"Nothing was saved, because {fault}", "Choose another name.")
    return [
        *confirming((), settings),
        *_differences("categories", settings.categories or {}, categories),
        *_differences("status_words", settings.status_words, words),
    ]


def _final(code: str, decisions: Mapping[str, Decision]) -> str | Status:
    """A category that is joined to another shares whatever becomes of that one."""
    decision = decisions[code]
    for _ in decisions:
        if not isinstance(decision, JoinTo):
            return decision
        decision = decisions.get(decision.code, decision.code)
    raise Problem(Source(""), "Nothing was saved, because categories were joined to each other.", "Keep one of them.")


def _differences(block: str, before: Mapping[Key, Sequence[str]], after: Mapping[Key, list[str]]) -> Iterator[Change]:
    for key in {**before, **after}:
        if key not in before or after.get(key) != list(before[key]):
            yield Change((block, str(key)), after.get(key))


def without_text(block: str, key: str, text: str, texts: Sequence[str]) -> Change:
    """Takes one spelling or status word out. A category stays in the list, but a status without words goes."""
    others = [other for other in texts if other != text]
    return Change((block, key), others if others or block == "categories" else None)
