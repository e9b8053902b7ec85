"""From a list and its columns' roles to the settings that read it, and the questions that are left."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.inputs.values import cells
from site_gen.model.levels import OUR_FIGURES
from site_gen.proposing.columns import Column
from site_gen.proposing.lists import FoundList
from site_gen.proposing.places import Category, zone_of
from site_gen.proposing.proposal import HEADING, Option, Question, Setting, SourceProposal
from site_gen.proposing.roles import Choice, Roles, is_watts

ONE_CATEGORY = "All"
_AMBIGUOUS = ("countries", "cq_zone")  # What `Cty` and `Zone` stand for, among others.
_SAMPLE = 200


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


def _settled(choice: Choice, sisters: Sequence[Choice]) -> Choice:
    """If just one of its options is possible in all of them."""
    possible = [[_names(option) for option in sister.options] for sister in sisters]
    left = [option for option in choice.options if all(_names(option) in theirs for theirs in possible)]
    if choice.evidence or len(left) != 1 or len(choice.options) == 1:
        return choice
    return Choice(left, "The other tables have the same columns, and only this one fits them all.")


def _names(columns: Sequence[Column]) -> list[str]:
    return [column.name for column in columns]


def source_for(found: FoundList, roles: Roles, category_if_none: Setting) -> SourceProposal:
    used = {found.call, roles.year, roles.event, *(one for option in roles.score.options for one in option)}
    used |= {column for option in roles.category.options for column in option}
    settings = [*found.settings, *_header(found, roles, used)]
    if found.call.meaning != "call" or any(column.meaning == "call" for column in found.columns):
        settings.append(Setting("columns.call", found.call.name, "This column has the calls."))
    if roles.places and roles.places.meaning is None and (roles.places.is_named_by_header or _needs_header(used)):
        evidence = "These are the file's own places. They are only used to check ours."
        settings.append(Setting("columns.place", roles.places.name, evidence))
    questions = []

    if not roles.score.evidence:
        options = [Option(column.label, Setting("columns.score", column.name)) for (column,) in roles.score.options]
        questions.append(Question("score", "Which column has the final score?", options))
    elif not _is_read_anyway(score := roles.score.options[0][0], "score", found):
        settings.append(Setting("columns.score", score.name, roles.score.evidence))

    options = [_category_option(category, found, category_if_none) for category in roles.category.options]
    if not roles.category.evidence:
        questions.append(Question("category", "Which column has the categories?", options))
    elif not _is_category_anyway(roles.category.options[0], found):
        settings.append(options[0].setting._replace(evidence=options[0].setting.evidence or roles.category.evidence))
    if not any(setting.key == found.headings_key for setting in settings):
        settings += _headings(found, found.headings in used)
    others = [column for column in found.columns if column not in used or not roles.score.evidence]
    taken = {setting.key for setting in settings} | {"columns.score", "columns.category"}
    settings += [setting for setting in _other_columns(found, others) if setting.key not in taken]
    return SourceProposal(found.name, settings, questions)


def _needs_header(used: set[Column | None]) -> bool:
    return any(column and not column.is_named_by_header for column in used)


def _header(found: FoundList, roles: Roles, used: set[Column | None]) -> Iterator[Setting]:
    if _needs_header(used):
        columns = sorted([found.call, *found.columns], key=lambda column: column.position or 0)
        is_wanted = [one in (*used, roles.places) or not one.name.startswith("column ") for one in columns]
        names = [column.name if wanted else "" for column, wanted in zip(columns, is_wanted, strict=True)]
        yield Setting(
            "header", names, 'The file has no header that names each column. "" is a column that is not read.'
        )


def _is_read_anyway(column: Column, ours: str, found: FoundList) -> bool:
    return [one for one in found.columns if one.meaning == ours] == [column]


def _is_category_anyway(category: Category, found: FoundList) -> bool:
    if len(category) == 1 and _is_read_anyway(category[0], "category", found):
        return True
    has_category = any(column.meaning == "category" for column in found.columns)
    is_cabrillo = all((column.meaning or "").startswith("category_") for column in category)
    return not has_category and is_cabrillo and any(column.meaning == "category_operator" for column in category)


def _category_option(category: Category, found: FoundList, if_none: Setting) -> Option:
    if not category:
        return Option("None: the entries are all in one category", if_none)
    if category == (found.headings,) and not any(column.meaning == "category" for column in found.columns):
        return Option(f"The {found.headings.label}", Setting(found.headings_key, "category"))
    is_single = len(category) == 1 and category[0] is not found.headings
    is_single = is_single and not (category[0].meaning or "").startswith("category_")
    setting = Setting("columns.category", category[0].name if is_single else _names(category))
    return Option(" and ".join(column.label for column in category), setting)


def _headings(found: FoundList, are_used: bool) -> Iterator[Setting]:
    if are_used:
        yield Setting(found.headings_key, HEADING, f'Other lines here call the headings "{HEADING}".')
    elif found.has_status_headings or found.headings_key != "headings":
        yield Setting(found.headings_key, "status", 'A heading such as "Checklogs" gives its entries that status.')


def _other_columns(found: FoundList, columns: Sequence[Column]) -> Iterator[Setting]:
    """Known headers that would be in conflict, or whose cells show that they mean something else."""
    by_meaning = defaultdict(list)
    for column in columns:
        if meaning := _count_or_place(column, found.call) if column.meaning in _AMBIGUOUS else column.meaning:
            by_meaning[meaning].append(column)
    for meaning, rivals in by_meaning.items():
        fitting = [column for column in rivals if _fits(column, meaning)]
        if not fitting:
            for refuted in dict.fromkeys((meaning, *_TWINS.get(rivals[0].meaning or "", ()))):
                yield Setting(f"columns.{refuted}", False, f'The cells under "{rivals[0].name}" are something else.')
        elif len(rivals) > 1 and meaning not in ("call", "place"):
            yield Setting(
                f"columns.{meaning}", fitting[0].name, "Two headers could mean this. The cells of this column fit."
            )
        elif fitting[0].meaning in _AMBIGUOUS:
            yield Setting(
                f"columns.{meaning}", fitting[0].name, "Its header could mean two things. Its cells fit this."
            )


_TWINS = {"countries": ("country", "countries"), "cq_zone": ("cq_zone", "zones")}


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
