"""Which columns of a list are the score and the category, by the evidence. What it leaves open stays open."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.inputs.grid.headers import PLACE
from site_gen.inputs.tables.witness import Testimony
from site_gen.names import has_words
from site_gen.proposing.columns import Column, repeats
from site_gen.proposing.lists import FoundList
from site_gen.proposing.places import Agreement, Category, PlaceWitness, counts_up, place_columns
from site_gen.proposing.rounds import has_rounds

_MOST_EVENTS = 120
_EVENT_WORDS = r"mode|betriebsart|event|contest|part|leg|session|round\w*|runde|ronde|band|month|monat|maand|date|datum"
_NOT_THE_SCORE = r"claim\w*|mult\w*|bonus|penalt\w*|dupes?|errors?|year|jahr|jaar|zip|plz"
_CATEGORY_PARTS = ("category_power", "category_band", "category_mode", "category_assisted", "category_transmitter")
_PAIRS_TO_OUTRANK_A_HEADER = 3


class Choice(NamedTuple):
    """It is decided if there is evidence. Then it has one option."""

    options: list[Category]  # For the score, each is one column.
    evidence: str = ""


class Roles(NamedTuple):
    score: Choice
    category: Choice
    places: Column | None
    year: Column | None
    event: Column | None


def roles_in(found: FoundList) -> Roles:
    year = next((one for one in found.columns if has_words(one.name, "year|jahr|jaar") and _has_years(one)), None)
    event = _round_column(found, year) or _event_column(found, year)
    events = tuple(filter(None, (year, event)))
    columns = [column for column in found.columns if column.filled and column not in events]
    headings = [] if found.headings is event else [found.headings]
    stated = _stated_category(found, columns, event)
    if stated and event and has_rounds(event):
        stated = _with_band(stated, (found.call, *events), columns)
    few = [column for column in (*headings, *columns) if column.has_few_values and _may_be_category(column)]
    few.sort(key=lambda column: column.has_numbers)

    possible_places = place_columns(columns)
    sure_places = [column for column in possible_places if column.meaning == PLACE or counts_up(column)]
    scores = [one for one in found.columns if one.meaning == "score" or (one.has_numbers and one in columns)]
    scores = [column for column in scores if column not in sure_places[:1]]
    score = _score_by_headers(scores)
    category = stated or _open_category(few)
    witnesses = [PlaceWitness(column, found.call, events, scores) for column in possible_places]
    for witness in witnesses:
        if agreement := witness.agreement(stated.options[0] if stated else None, few):
            by_places = _score_by_places(agreement.scores, score, witness.places)
            if by_places is None:
                continue
            if not (stated and agreement.category == stated.options[0]):
                category = _category_by_places(agreement, category, witness.places)
            return Roles(by_places, category, witness.places, year, event)

    for witness in witnesses[: len(sure_places[:1])]:  # Nothing agrees with them.
        if witness.start_again_in(category.options[0] if category.evidence else ()):
            category = Choice([*((column,) for column in few), ()])
        elif witness.places.meaning == PLACE and len(scores) > 1 and len(set(witness.places.places) - {None}) > 1:
            score = Choice([(column,) for column in scores])
    return Roles(score, category, None, year, event)


def _has_years(column: Column) -> bool:
    return len(column.spellings) > 1 and all(1900 < (number or 0) < 2200 for number in column.numbers)


def _round_column(found: FoundList, year: Column | None) -> Column | None:
    """One that tells apart the rows of a call that comes again in the same category and on the same band."""
    known = [found.call, *filter(None, [year])]
    known += [one for one in found.columns if (one.meaning or "").startswith("category") or one.has_bands_or_modes]
    candidates = [column for column in _possible_events(found) if column not in known and has_rounds(column)]
    best = min(candidates, key=lambda column: (repeats(*known, column), len(column.spellings)), default=None)
    return best if best and repeats(*known, best) < repeats(*known) / 2 else None


def _with_band(category: Choice, known: Category, columns: Sequence[Column]) -> Choice:
    """Where the rounds are the events, a column of bands or modes cannot be, and so it parts the categories."""
    stated = category.options[0]
    for column in columns if category.evidence else ():
        if column.has_bands_or_modes and repeats(*known, *stated, column) < repeats(*known, *stated) / 2:
            return Choice([(column, *stated)], f'In one round, a call has an entry for each "{column.name}".')
    return category


def _possible_events(found: FoundList) -> list[Column]:
    return [
        column
        for column in (*found.columns, found.headings)
        if 1 < len(column.spellings) <= _MOST_EVENTS and len(column.filled) == len(column.texts)
    ]


def _event_column(found: FoundList, year: Column | None) -> Column | None:
    """One that tells apart the rows of a call that comes again. Or one that has a band in several spellings."""
    known = (found.call, year) if year else (found.call,)
    candidates = [
        column
        for column in _possible_events(found)
        if column.has_bands_or_modes or has_words(column.name, _EVENT_WORDS) or column is found.headings
        if column.meaning != "category" or any(len(group) > 1 for group in column.spellings)
    ]
    best = min(candidates, key=lambda column: repeats(*known, column), default=None)
    if best and repeats(*known, best) < repeats(*known) / 2 and (best is not found.headings or best.has_bands_or_modes):
        return best
    return next((column for column in candidates if any(len(group) > 1 for group in column.spellings)), None)


def _stated_category(found: FoundList, columns: Sequence[Column], event: Column | None) -> Choice | None:
    by_meaning = {column.meaning: column for column in reversed(columns)}
    if "category" in by_meaning:
        return Choice([(by_meaning["category"],)], "Its header says so.")
    parts = [by_meaning[name] for name in ("category_operator", *_CATEGORY_PARTS) if name in by_meaning]
    parts = [column for column in parts if not is_watts(column)]
    if "category_operator" in by_meaning:
        return Choice([tuple(parts)], "Their headers say so.")
    headings = found.headings
    if headings is not event and len(headings.spellings) > (not found.is_one_of_several_tables):
        if headings.mostly(_ends_in_a_country, share=0.5):  # They may be areas within a category.
            return Choice([(headings,), ()])
        evidence = f'The headings between the blocks, such as "{headings.filled[-1]}", are the categories.'
        return Choice([(headings,)], evidence)
    worded = [column for column in columns if column.meaning in (None, "location") and column.has_category_words]
    if worded:
        return Choice([(*worded, *parts)], f'Cells such as "{worded[0].filled[0]}" are the names of categories.')
    return Choice([tuple(parts)], "Their headers are those of a category's parts.") if parts else None


def _ends_in_a_country(heading: str) -> bool:
    endings = (" ".join(heading.split()[-size:]) for size in (1, 2, 3))
    return any(len(ending) > 3 and packaged_countries().named(ending) for ending in endings)


def is_watts(column: Column) -> bool:
    return column.meaning == "category_power" and column.mostly(lambda text: text[0].isdigit())


def _may_be_category(column: Column) -> bool:
    if column.meaning == "location":
        return not column.has_states
    return column.meaning is None or column.meaning.startswith("category")


def _open_category(few: Sequence[Column]) -> Choice:
    candidates = [column for column in few if not (column.has_numbers or column.has_other_data or is_watts(column))]
    if candidates:
        return Choice([*((column,) for column in candidates), ()])
    return Choice([()], "No column could be a category, so all entries are in one.")


def _category_by_places(agreement: Agreement, otherwise: Choice, places: Column) -> Choice:
    """Places that run through the whole list agree with any categories, and so decide nothing."""
    if agreement.category:
        names = " and ".join(f'"{column.name}"' for column in agreement.category)
        return Choice([agreement.category], f'The places in "{places.name}" start again with each {names}.')
    return otherwise


def _score_by_headers(scores: Sequence[Column]) -> Choice:
    named = [column for column in scores if column.meaning == "score"]
    if len(named) == 1:
        return Choice([(named[0],)], "Its header says so.")
    candidates = _without_other_figures(named or scores)
    if len(candidates) == 1:
        return Choice([(candidates[0],)], "No other column could be the score.")
    return Choice([(column,) for column in named or (*candidates, *(one for one in scores if one not in candidates))])


def _without_other_figures(columns: Sequence[Column]) -> list[Column]:
    """Without those whose header says something else, and those that are only a factor of another."""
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


def _score_by_places(agreeing: dict[Column, Testimony], by_headers: Choice, places: Column) -> Choice | None:
    """Nothing if these are probably not the places."""
    evidence = f'The places in "{places.name}" are in its order.'
    header_says = by_headers.options[0][0] if by_headers.evidence else None
    exact = [column for column, heard in agreeing.items() if not heard.disagreeing] or list(agreeing)
    if header_says is not None and header_says in agreeing:
        rivals = [] if header_says in exact else [one for one in exact if one.meaning is None]
        rivals = [one for one in _without_other_figures(list(agreeing)) if one in rivals]
        return Choice([(column,) for column in (header_says, *rivals)], "" if rivals else evidence)
    most = max(agreeing[column].falling for column in exact)
    telling = [column for column in exact if agreeing[column].falling * 2 > most]  # Not a column of a few values.
    candidates = [column for column in telling if column.meaning == "score"] or _without_other_figures(telling)
    if header_says and not candidates and places.meaning != PLACE:
        return None
    if header_says and (len(candidates) != 1 or most < _PAIRS_TO_OUTRANK_A_HEADER):
        return Choice([(column,) for column in (header_says, *telling)])
    if len(candidates := candidates or telling) == 1:
        return Choice([(candidates[0],)], evidence)
    return Choice([(column,) for column in dict.fromkeys((*candidates, *agreeing))])
