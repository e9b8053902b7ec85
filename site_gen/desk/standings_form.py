"""The form for one standings: its fields, and the settings that their values stand for."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from babel import Locale

from site_gen.changes import Keys
from site_gen.desk.forms import FormField, Groups
from site_gen.findings import BadValue
from site_gen.i18n.wording import Wording
from site_gen.inputs.contest.settings import StandingsSettings
from site_gen.inputs.values.formulas import figure_names
from site_gen.model.category_order import category_order
from site_gen.model.contest import Contest, Standings, Title, default_title
from site_gen.model.levels import WORLD
from site_gen.resources import data_table

Values = Mapping[Keys, Any]  # The value of each field, by its keys.
LABELS = {
    "title": "Title",
    "of": "Who competes",
    "by_category": "Who competes",
    "provisional": "The season is",
    "points": "An entry gets",
    "formula": "Your formula",
    "top": "Points for the winner",
    "factors": "Factor",
    "decimals": "Decimals",
    "explanation": "Your own words for the points",
    "events": "Only these rounds count",
    "categories": "Only these categories count",
    "best_events": "How many rounds count",
    "best_entries": "How many entries count in each round",
    "min_events": "Rounds needed for a place",
}
_CUPS: dict[str, dict[str, Any]] = data_table("formulas")["cups"]
_WAYS = {
    "score": "Its score",
    "share": "Points for its share of the best score",
    "place": "Points for its place, in equal steps",
    "list": "Points for its place, from a list",
    **{name: cup["title"] for name, cup in _CUPS.items()},
    "formula": "Points by your own formula",
}
_WITH_FACTORS = (*(name for name, cup in _CUPS.items() if "factor" in cup["formula"]), "formula")
_IN_ONE_TABLE = "call in one table"  # No level can have this id.


def standings_fields(
    given: StandingsSettings, standings: Standings, contest: Contest, languages: Sequence[str], t: Wording
) -> Groups:
    categories = sorted({entry.category for entry in contest.entries if entry.category}, key=category_order)
    names = {category.code: t.category(category) for category in categories}
    rounds = {name: default_title(event.title) or name for name, event in contest.events.items()}
    states = {True: "Still running: no certificates or plaques yet", False: "Final"}
    competitors = _IN_ONE_TABLE if given.of == "call" and not given.by_category else given.of
    title_hint = "Such as Club cup. Leave the year out: pages and certificates show it with the contest's title."
    return {
        "The table": [
            *_in_each_language(_field("title", standings.title, hint=title_hint, is_required=True), languages),
            _field("of", competitors, kind="choice", options=_competitors(contest, t)),
            _field("provisional", given.provisional, kind="choice", options=states),
        ],
        "The points": [
            *_points_fields(given, contest),
            *_factor_fields(given, standings, rounds, names),
            *_in_each_language(
                _field("explanation", given.explanation, hint="If you leave this empty, the page explains them."),
                languages,
            ),
        ],
        "What counts": [
            _field("best_events", given.best_events, kind="limit", hint="With 9, only the nine best rounds are added."),
            _field(
                "best_entries",
                given.best_entries,
                kind="limit",
                hint="With 1, only the best entry of a call, club or area is added.",
            ),
            _field("min_events", given.min_events, kind="number"),
            _field(
                "events", given.events or (), kind="several", options=rounds, hint="Tick none for all, also later ones."
            ),
            _field("categories", standings.categories, kind="several", options=names, hint="Tick none for all."),
        ],
    }


def _field(key: str, value: object, **more: Any) -> FormField:
    return FormField((key,), LABELS[key], value, **more)


def _in_each_language(field: FormField, languages: Sequence[str]) -> Iterator[FormField]:
    """Takes a field whose value has a text for each language. The first text stands in for any that is left empty."""
    texts: Title = field.value
    first, *others = dict.fromkeys((*(texts or ["en"]), *languages))
    yield field._replace(keys=(*field.keys, first), value=texts.get(first, ""))
    for code in others:
        label = f"{field.label}, in {Locale.parse(code).english_name}"
        yield FormField((*field.keys, code), label, texts.get(code, ""), hint="Only if it differs.")


def _competitors(contest: Contest, t: Wording) -> dict[str, str]:
    ours = {"continent": "Continents", "country": "Countries", "call_area": "Call areas"}
    return {
        "call": "Calls, with a table for each category",
        _IN_ONE_TABLE: "Calls, in one table for all categories",
        "club": "Clubs",
        **{one.id: t.label(one.label) or ours[one.id] for one in contest.levels if one.id != WORLD.level},
    }


def _points_fields(given: StandingsSettings, contest: Contest) -> Iterator[FormField]:
    listed = given.points if isinstance(given.points, tuple) else ()
    way = "list" if listed else str(given.points)
    if given.formula is not None:
        way = next((name for name, cup in _CUPS.items() if cup["formula"] == given.formula), "formula")
    figures = [name for name, figure in figure_names(contest.figures).items() if figure in contest.shown_figures]
    formula_hint = (
        "Such as 100 * score / max(best, 1). You can use score, place, best (the category's best score), entries "
        f"(how many have a place in the category), event_entries (in the whole round), factor, top, "
        f"{', '.join(figures)}. "
        "Also + - * /, // (divide and round down), brackets, min(a, b), max(a, b), and a if place <= 10 else b."
    )
    decimals = {"usual": "As usual for these points", 0: "None", 1: "1", 2: "2", 3: "3"}
    yield _field("points", way, kind="choice", options=_WAYS, is_wide=True)
    for name, cup in _CUPS.items():
        advice = f"This sets only the formula. {cup['advice']}"
        yield FormField(("advice", name), advice, "", "note", only_for=(name,))
    yield _field("formula", given.formula or "", hint=formula_hint, is_wide=True, only_for=("formula",))
    yield FormField(
        ("list",),
        "Points for the first, the second, and so on",
        ", ".join(map(str, listed)),
        hint="Such as 10, 6, 4.",
        only_for=("list",),
    )
    yield _field(
        "top", given.top, kind="number", hint="In a formula, this is top.", only_for=("share", "place", "formula")
    )
    is_usual = given.decimals == _usual_decimals(way) == 0  # Any decimals stay when other points are chosen.
    yield _field("decimals", "usual" if is_usual else given.decimals, kind="choice", options=decimals)


def _usual_decimals(way: str) -> int:
    return int(_CUPS[way]["decimals"]) if way in _CUPS else 0


def _factor_fields(
    given: StandingsSettings, standings: Standings, rounds: Mapping[str, str], categories: Mapping[str, str]
) -> Iterator[FormField]:
    """A factor that the file has keeps its own spelling."""
    keys = {one.category.code if one.category else one.event: one.key for one in standings.factors}
    names = {keys.get(event, event): f"the round {name}" for event, name in rounds.items()}
    for code, name in categories.items():
        names.setdefault(keys.get(code, code), f"the category {name}")
    for key in dict.fromkeys([*names, *given.factors]):
        label = f"{LABELS['factors']} for {names.get(key, key)}"
        yield FormField(("factors", key), label, given.factors.get(key, 1), "number", only_for=_WITH_FACTORS)


def settings_for(values: Values) -> dict[str, Any]:
    """Returns the block's settings, with None for each that is not needed. Raises BadValue for a wrong list."""

    def by_second_key(first: str, usual: object) -> dict[object, Any]:
        return {keys[1]: value for keys, value in values.items() if keys[0] == first and value != usual}

    def unless(key: str, usual: object) -> Any:
        return None if values[key,] == usual else values[key,]

    way, competitors = values["points",], values["of",]
    formula = values["formula",] if way == "formula" else _CUPS[way]["formula"] if way in _CUPS else None
    named = set(re.findall(r"\w+", formula or data_table("formulas")["named"].get(way, "")))
    return {
        "title": _as_written(by_second_key("title", "")),
        "of": None if competitors in ("call", _IN_ONE_TABLE) else competitors,
        "by_category": False if competitors == _IN_ONE_TABLE else None,
        "events": list(values["events",]) or None,
        "categories": list(values["categories",]) or None,
        "points": _listed(values["list",]) if way == "list" else way if way in ("share", "place") else None,
        "formula": formula,
        "top": unless("top", StandingsSettings().top) if "top" in named else None,
        "factors": (by_second_key("factors", 1) or None) if way in _WITH_FACTORS else None,
        "decimals": (_usual_decimals(way) if values["decimals",] == "usual" else values["decimals",]) or None,
        "explanation": _as_written(by_second_key("explanation", "")),
        "best_events": values["best_events",],
        "best_entries": values["best_entries",],
        "min_events": unless("min_events", 1),
        "provisional": values["provisional",],
    }


def _as_written(texts: dict[object, str]) -> object:
    return texts["en"] if list(texts) == ["en"] else texts or None


def _listed(text: str) -> list[int]:
    """A comma needs a space after it, or 2,5 could be two places or one with two and a half points."""
    if not re.fullmatch(r"[0-9]{1,10}([,;]? [0-9]{1,10})*", text):
        raise BadValue("The list of points cannot be read.", "Write whole numbers with spaces between them: 10, 6, 4.")
    return [int(number) for number in re.findall("[0-9]+", text)]
