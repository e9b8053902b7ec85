"""From a list and its columns' roles to the settings that read it, and the questions that are left."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import TypeVar

from site_gen.changes import Change
from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.inputs.values import cells
from site_gen.model.levels import OUR_FIGURES
from site_gen.proposing.columns import Column
from site_gen.proposing.lists import FoundList
from site_gen.proposing.places import CategoryColumns, zone_of
from site_gen.proposing.proposal import HEADING, Option, Question, SourceProposal
from site_gen.proposing.roles import Choice, Decided, Open, Roles, is_watts

ONE_CATEGORY = "All"
# Headers such as `Cty` and `Zone` may mean where a station is, or how many it has worked.
_AMBIGUOUS = {"countries": ("country", "countries"), "cq_zone": ("cq_zone", "zones")}
_SAMPLE = 200

_Option = TypeVar("_Option", Column, CategoryColumns)


def with_sisters_choices(lists: Sequence[FoundList], roles: Sequence[Roles]) -> list[Roles]:
    """What is decided for one list holds for those with the same columns."""
    result = []
    for found, own in zip(lists, roles, strict=True):
        layout = _names(found.columns)
        sisters = [theirs for other, theirs in zip(lists, roles, strict=True) if _names(other.columns) == layout]
        place_names = {theirs.places.name for theirs in sisters if theirs.places}
        result.append(
            own._replace(
                score=_settled(own.score, [theirs.score for theirs in sisters]),
                category=_settled(own.category, [one.category for one in sisters if one.category.options != [()]]),
                places=own.places or next((column for column in found.columns if column.name in place_names), None),
            )
        )
    return result


def _settled(choice: Choice[_Option], sisters: Sequence[Choice[_Option]]) -> Choice[_Option]:
    """Decides an open choice if just one of its options is possible in all its sisters."""
    possible = [[_names(option) for option in sister.options] for sister in sisters]
    left = [option for option in choice.options if all(_names(option) in theirs for theirs in possible)]
    if len(choice.options) > 1 and len(left) == 1:
        return Decided(left[0], "The other tables have the same columns, and only this one fits them all.")
    return choice


def _names(columns: Column | Sequence[Column]) -> list[str]:
    return [columns.name] if isinstance(columns, Column) else [column.name for column in columns]


def source_for(found: FoundList, roles: Roles, category_if_none: Change) -> SourceProposal:
    """Proposes only what the reader would not find by itself."""
    used = {found.call, roles.year, roles.event, *roles.score.options, *chain(*roles.category.options)}
    changes = [
        *found.changes,
        *_header(found, roles, used),
        *_call_and_places(found, roles, used),
        *_score_and_category(found, roles, category_if_none),
    ]
    changes += _unless_set(_headings(found, found.headings in used), changes)
    others = [column for column in found.columns if column not in used or isinstance(roles.score, Open)]
    changes += _unless_set(_other_columns(found, others), changes)
    return SourceProposal(found.name, changes, list(_questions(found, roles, category_if_none)))


def _unless_set(further: Iterable[Change], changes: Sequence[Change]) -> list[Change]:
    taken = {change.keys for change in changes}
    return [change for change in further if change.keys not in taken]


def _needs_header(used: set[Column | None]) -> bool:
    return any(column and not column.is_named_by_header for column in used)


def _header(found: FoundList, roles: Roles, used: set[Column | None]) -> Iterator[Change]:
    if _needs_header(used):
        columns = sorted([found.call, *found.columns], key=lambda column: column.position or 0)
        is_wanted = [one in (*used, roles.places) or not one.name.startswith("column ") for one in columns]
        names = [column.name if wanted else "" for column, wanted in zip(columns, is_wanted, strict=True)]
        evidence = 'The file has no header that names each column. "" is a column that is not read.'
        yield Change(("header",), names, evidence)


def _call_and_places(found: FoundList, roles: Roles, used: set[Column | None]) -> Iterator[Change]:
    if found.call.meaning != "call" or any(column.meaning == "call" for column in found.columns):
        yield Change(("columns", "call"), found.call.name, "This column has the calls.")
    if roles.places and roles.places.meaning is None and (roles.places.is_named_by_header or _needs_header(used)):
        evidence = "These are the file's own places. They are only used to check ours."
        yield Change(("columns", "place"), roles.places.name, evidence)


def _score_and_category(found: FoundList, roles: Roles, category_if_none: Change) -> Iterator[Change]:
    score, category = roles.score, roles.category
    if isinstance(score, Decided) and not _is_read_anyway(score.option, "score", found):
        yield Change(("columns", "score"), score.option.name, score.evidence)
    if isinstance(category, Decided) and not _is_category_anyway(category.option, found):
        change = _category_option(category.option, found, category_if_none).change
        yield change._replace(evidence=change.evidence or category.evidence)


def _questions(found: FoundList, roles: Roles, category_if_none: Change) -> Iterator[Question]:
    if isinstance(roles.score, Open):
        options = [Option(column.label, Change(("columns", "score"), column.name)) for column in roles.score.options]
        yield Question("score", "Which column has the final score?", options)
    if isinstance(roles.category, Open):
        options = [_category_option(category, found, category_if_none) for category in roles.category.options]
        yield Question("category", "Which column has the categories?", options)


def _is_read_anyway(column: Column, ours: str, found: FoundList) -> bool:
    return [one for one in found.columns if one.meaning == ours] == [column]


def _is_category_anyway(category: CategoryColumns, found: FoundList) -> bool:
    if len(category) == 1 and _is_read_anyway(category[0], "category", found):
        return True
    has_category = any(column.meaning == "category" for column in found.columns)
    is_cabrillo = all((column.meaning or "").startswith("category_") for column in category)
    return not has_category and is_cabrillo and any(column.meaning == "category_operator" for column in category)


def _category_option(category: CategoryColumns, found: FoundList, if_none: Change) -> Option:
    if not category:
        return Option("None: the entries are all in one category", if_none)
    if category == (found.headings,) and not any(column.meaning == "category" for column in found.columns):
        return Option(f"The {found.headings.label}", Change((found.headings_key,), "category"))
    is_single = len(category) == 1 and category[0] is not found.headings
    is_single = is_single and not (category[0].meaning or "").startswith("category_")
    change = Change(("columns", "category"), category[0].name if is_single else _names(category))
    return Option(" and ".join(column.label for column in category), change)


def _headings(found: FoundList, are_used: bool) -> Iterator[Change]:
    if are_used:
        yield Change((found.headings_key,), HEADING, f'Other lines here call the headings "{HEADING}".')
    elif found.has_status_headings or found.headings_key != "headings":
        yield Change((found.headings_key,), "status", 'A heading such as "Checklogs" gives its entries that status.')


def _other_columns(found: FoundList, columns: Sequence[Column]) -> Iterator[Change]:
    """Settles known headers that would be in conflict, or whose cells show that they mean something else."""
    by_meaning = defaultdict(list)
    for column in columns:
        meaning = _count_or_place(column, found.call) if column.meaning in _AMBIGUOUS else column.meaning
        if meaning and meaning not in ("score", "category"):
            by_meaning[meaning].append(column)
    for meaning, rivals in by_meaning.items():
        yield from _column_for(meaning, rivals)


def _column_for(meaning: str, rivals: Sequence[Column]) -> Iterator[Change]:
    fitting = next((column for column in rivals if _fits(column, meaning)), None)
    if fitting is None:
        for refuted in dict.fromkeys((meaning, *_AMBIGUOUS.get(rivals[0].meaning or "", ()))):
            yield Change(("columns", refuted), False, f'The cells under "{rivals[0].name}" are something else.')
    elif len(rivals) > 1 and meaning not in ("call", "place"):
        yield Change(("columns", meaning), fitting.name, "Two headers could mean this. The cells of this column fit.")
    elif fitting.meaning in _AMBIGUOUS:
        yield Change(("columns", meaning), fitting.name, "Its header could mean two things. Its cells fit this.")


def _count_or_place(column: Column, call: Column) -> str:
    if column.meaning == "countries":
        return "countries" if column.has_numbers else "country"
    rows = list(zip(call.texts, column.numbers, strict=True))[:_SAMPLE]
    return "cq_zone" if sum(zone_of(text) == zone for text, zone in rows) > len(rows) / 2 else "zones"


def _fits(column: Column, meaning: str) -> bool:
    parsers: dict[str, Callable[[str], object]] = {
        **{figure.id: cells.whole_number for figure in OUR_FIGURES},
        "hours": cells.hours,
        "grid": cells.locator,
        "continent": cells.continent,
        "country": partial(cells.country, countries=packaged_countries()),
    }
    if meaning not in parsers or not column.filled:
        return not is_watts(column)
    return column.mostly(lambda text: parsers[meaning](text) is not None)
