"""Which columns of a list are the score and the category, by the evidence. What it leaves open stays open."""

from collections.abc import Sequence
from itertools import combinations
from typing import Generic, NamedTuple, TypeVar

from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.inputs.grid.headers import PLACE
from site_gen.inputs.tables.witness import Testimony
from site_gen.names import has_words
from site_gen.proposing.columns import Column, repeats
from site_gen.proposing.lists import FoundList
from site_gen.proposing.places import Agreement, CategoryColumns, PlaceWitness, are_surely_places, place_columns
from site_gen.proposing.rounds import has_rounds

_MOST_EVENTS = 120
_EVENT_WORDS = r"mode|betriebsart|event|contest|part|leg|session|round\w*|runde|ronde|band|month|monat|maand|date|datum"
_NOT_THE_SCORE = r"claim\w*|mult\w*|bonus|penalt\w*|dupes?|errors?|year|jahr|jaar|zip|plz"
_CATEGORY_PARTS = ("category_power", "category_band", "category_mode", "category_assisted", "category_transmitter")
_PAIRS_TO_OUTRANK_A_HEADER = 3

_Option = TypeVar("_Option")


class Decided(NamedTuple, Generic[_Option]):
    option: _Option
    evidence: str

    @property
    def options(self) -> list[_Option]:
        return [self.option]


class Open(NamedTuple, Generic[_Option]):
    options: list[_Option]  # The likeliest comes first.


Choice = Decided[_Option] | Open[_Option]


class Roles(NamedTuple):
    score: Choice[Column]
    category: Choice[CategoryColumns]
    places: Column | None
    year: Column | None
    event: Column | None


class _Candidates(NamedTuple):
    """The columns that could have each role."""

    places: list[Column]
    scores: list[Column]
    categories: list[Column]


def roles_in(found: FoundList) -> Roles:
    """Chooses by the headers and the cells first. The list's own places then confirm, correct or reopen that."""
    year = next(filter(_has_years, found.columns), None)
    event = _round_column(found, year) or _event_column(found, year)
    dividers = [column for column in (year, event) if column]
    columns = [column for column in found.columns if column.filled and column not in dividers]
    stated = _stated_category(found, columns, event)
    if isinstance(stated, Decided) and event and has_rounds(event):
        stated = _with_band(stated, [found.call, *dividers], columns)
    candidates = _candidates(found, columns, event)
    roles = Roles(_score_by_headers(candidates.scores), stated or _open_category(candidates), None, year, event)
    witnesses = [PlaceWitness(column, found.call, dividers, candidates.scores) for column in candidates.places]
    return _by_places(roles, stated.options[0] if stated else None, witnesses, candidates)


def _candidates(found: FoundList, columns: Sequence[Column], event: Column | None) -> _Candidates:
    places = place_columns(columns)
    sure_places = next(filter(are_surely_places, places), None)
    scores = [one for one in found.columns if one.meaning == "score" or (one.has_numbers and one in columns)]
    categories = [one for one in (found.headings, *columns) if one is not event and _may_be_category(one)]
    return _Candidates(
        places,
        scores=[column for column in scores if column is not sure_places],
        categories=sorted(categories, key=lambda column: column.has_numbers),
    )


def _by_places(
    roles: Roles, stated: CategoryColumns | None, witnesses: Sequence[PlaceWitness], candidates: _Candidates
) -> Roles:
    """Follows the first column of places that agrees with a score."""
    for witness in witnesses:
        agreement = witness.agreement(stated, candidates.categories)
        if agreement and (score := _score_by_places(agreement.scores, roles.score, witness.places)):
            # Places that run through the whole list agree with any categories, and so decide nothing.
            if agreement.category and agreement.category != stated:
                roles = roles._replace(category=_category_by_places(agreement, witness.places))
            return roles._replace(score=score, places=witness.places)
    if witnesses and are_surely_places(witnesses[0].places):
        return _reopened(roles, witnesses[0], candidates)
    return roles


def _reopened(roles: Roles, witness: PlaceWitness, candidates: _Candidates) -> Roles:
    """The list has places that agree with nothing, so the category or the score is in doubt."""
    if witness.start_again_in(roles.category.option if isinstance(roles.category, Decided) else ()):
        return roles._replace(category=_one_of_or_none(candidates.categories))
    places_differ = len(set(witness.places.places) - {None}) > 1
    if witness.places.meaning == PLACE and places_differ and len(candidates.scores) > 1:
        return roles._replace(score=Open(candidates.scores))
    return roles


def _has_years(column: Column) -> bool:
    are_years = all(1900 < (number or 0) < 2200 for number in column.numbers)
    return has_words(column.name, "year|jahr|jaar") and are_years and len(column.spellings) > 1


def _tells_apart(column: Column, known: Sequence[Column]) -> bool:
    """Tells whether most rows that are alike in the known columns differ in this one."""
    return repeats(*known, column) < repeats(*known) / 2


def _has_respellings(column: Column) -> bool:
    return any(len(group) > 1 for group in column.spellings)


def _round_column(found: FoundList, year: Column | None) -> Column | None:
    """Finds the column that tells apart the rows that one call has in the same category and on the same band."""
    known = [found.call, *filter(None, [year])]
    known += [one for one in found.columns if (one.meaning or "").startswith("category") or one.has_bands_or_modes]
    candidates = [column for column in _possible_events(found) if column not in known and has_rounds(column)]
    best = min(candidates, key=lambda column: (repeats(*known, column), len(column.spellings)), default=None)
    return best if best and _tells_apart(best, known) else None


def _with_band(
    category: Decided[CategoryColumns], known: Sequence[Column], columns: Sequence[Column]
) -> Decided[CategoryColumns]:
    """Adds a column of bands or modes to the category, if a call has several entries in one round without it."""
    for column in columns:
        if column.has_bands_or_modes and _tells_apart(column, [*known, *category.option]):
            return Decided((column, *category.option), f'In one round, a call has an entry for each "{column.name}".')
    return category


def _possible_events(found: FoundList) -> list[Column]:
    return [
        column
        for column in (*found.columns, found.headings)
        if 1 < len(column.spellings) <= _MOST_EVENTS and len(column.filled) == len(column.texts)
    ]


def _event_column(found: FoundList, year: Column | None) -> Column | None:
    """Finds the column that tells apart the rows of one call, or else one that has a band in several spellings."""
    known = (found.call, year) if year else (found.call,)
    candidates = [column for column in _possible_events(found) if _may_be_event(column, found)]
    best = min(candidates, key=lambda column: repeats(*known, column), default=None)
    if best and _tells_apart(best, known) and (best is not found.headings or best.has_bands_or_modes):
        return best
    return next(filter(_has_respellings, candidates), None)


def _may_be_event(column: Column, found: FoundList) -> bool:
    if column.meaning == "category" and not _has_respellings(column):
        return False
    return column.has_bands_or_modes or has_words(column.name, _EVENT_WORDS) or column is found.headings


def _stated_category(
    found: FoundList, columns: Sequence[Column], event: Column | None
) -> Choice[CategoryColumns] | None:
    """Returns the category that headers, headings or words such as SINGLE-OP give, if any do."""
    by_meaning = {column.meaning: column for column in reversed(columns)}
    if "category" in by_meaning:
        return Decided((by_meaning["category"],), "Its header says so.")
    parts = [by_meaning[name] for name in ("category_operator", *_CATEGORY_PARTS) if name in by_meaning]
    parts = [column for column in parts if not is_watts(column)]
    if "category_operator" in by_meaning:
        return Decided(tuple(parts), "Their headers say so.")
    if found.headings is not event and (by_headings := _category_by_headings(found)):
        return by_headings
    worded = [column for column in columns if column.meaning in (None, "location") and column.has_category_words]
    if worded:
        return Decided((*worded, *parts), f'Cells such as "{worded[0].filled[0]}" are the names of categories.')
    return Decided(tuple(parts), "Their headers are those of a category's parts.") if parts else None


def _category_by_headings(found: FoundList) -> Choice[CategoryColumns] | None:
    """A single heading is only a title, unless the page has further tables of results."""
    headings = found.headings
    if len(headings.spellings) < (1 if found.is_one_of_several_tables else 2):
        return None
    if headings.mostly(_ends_in_a_country, share=0.5):  # They may be areas within a category.
        return _one_of_or_none([headings])
    evidence = f'The headings between the blocks, such as "{headings.filled[-1]}", are the categories.'
    return Decided((headings,), evidence)


def _ends_in_a_country(heading: str) -> bool:
    endings = (" ".join(heading.split()[-size:]) for size in (1, 2, 3))
    return any(len(ending) > 3 and packaged_countries().named(ending) for ending in endings)


def is_watts(column: Column) -> bool:
    return column.meaning == "category_power" and column.mostly(lambda text: text[0].isdigit())


def _may_be_category(column: Column) -> bool:
    if not column.has_few_values:
        return False
    if column.meaning == "location":
        return not column.has_states
    return column.meaning is None or column.meaning.startswith("category")


def _open_category(candidates: _Candidates) -> Choice[CategoryColumns]:
    likely = [one for one in candidates.categories if not (one.has_numbers or one.has_other_data or is_watts(one))]
    if likely:
        return _one_of_or_none(likely)
    return Decided((), "No column could be a category, so all entries are in one.")


def _one_of_or_none(columns: Sequence[Column]) -> Open[CategoryColumns]:
    return Open([*((column,) for column in columns), ()])


def _category_by_places(agreement: Agreement, places: Column) -> Decided[CategoryColumns]:
    names = " and ".join(f'"{column.name}"' for column in agreement.category)
    return Decided(agreement.category, f'The places in "{places.name}" start again with each {names}.')


def _score_by_headers(scores: Sequence[Column]) -> Choice[Column]:
    named = [column for column in scores if column.meaning == "score"]
    if len(named) == 1:
        return Decided(named[0], "Its header says so.")
    likely = _without_other_figures(named or scores)
    if len(likely) == 1:
        return Decided(likely[0], "No other column could be the score.")
    return Open(named or list(dict.fromkeys((*likely, *scores))))


def _without_other_figures(columns: Sequence[Column]) -> list[Column]:
    """Leaves out the columns whose header says something else, and those that are only a factor of another."""
    factors = {
        factor
        for product in columns
        for pair in combinations([column for column in columns if column is not product], 2)
        if _is_product(product, *pair)
        for factor in pair
    }
    return [column for column in columns if column not in factors and not _is_other_figure(column)]


def _is_other_figure(column: Column) -> bool:
    return column.meaning not in (None, "score", "points") or has_words(column.name, _NOT_THE_SCORE)


def _is_product(product: Column, one: Column, other: Column) -> bool:
    rows = zip(product.numbers, one.numbers, other.numbers, strict=True)
    is_exact = all(whole == (first or 0) * (second or 0) for whole, first, second in rows if whole is not None)
    return is_exact and product.numbers not in (one.numbers, other.numbers)


def _score_by_places(
    agreeing: dict[Column, Testimony], by_headers: Choice[Column], places: Column
) -> Choice[Column] | None:
    """Chooses among the columns that agree with the places. Returns None if these are probably not the places."""
    evidence = f'The places in "{places.name}" are in its order.'
    closest = _closest(agreeing)
    likely = _without_other_figures(closest)
    if isinstance(by_headers, Open):
        best = likely or closest
        return Decided(best[0], evidence) if len(best) == 1 else Open(list(dict.fromkeys((*best, *agreeing))))
    named = by_headers.option
    if named in agreeing:
        rivals = _fitting_better_than(named, agreeing)
        return Open([named, *rivals]) if rivals else Decided(named, evidence)
    if not likely and places.meaning != PLACE:
        return None
    pairs = max(agreeing[column].falling for column in closest)
    outranks_the_header = len(likely) == 1 and pairs >= _PAIRS_TO_OUTRANK_A_HEADER
    return Decided(likely[0], evidence) if outranks_the_header else Open([named, *closest])


def _closest(agreeing: dict[Column, Testimony]) -> list[Column]:
    """Returns the columns that follow the places best. One with only a few different values follows them by chance."""
    exact = [column for column, heard in agreeing.items() if not heard.disagreeing] or list(agreeing)
    most = max(agreeing[column].falling for column in exact)
    return [column for column in exact if agreeing[column].falling * 2 > most]


def _fitting_better_than(named: Column, agreeing: dict[Column, Testimony]) -> list[Column]:
    """Returns the possible scores that follow the places exactly, if the named one does not."""
    if not agreeing[named].disagreeing:
        return []
    possible = _without_other_figures(list(agreeing))
    return [column for column in possible if not agreeing[column].disagreeing]
