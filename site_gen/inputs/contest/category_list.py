"""[categories] and [status_words]: what the texts mean, and whether a contest's categories are the confirmed ones."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from msgspec.structs import replace

from site_gen.changes import Added, Change, Keys
from site_gen.findings import Findings, Fix, counted, fix, nearest_word, quoted
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.values.category_doubts import likeness_key, probable_status
from site_gen.inputs.values.spellings import Spellings
from site_gen.model.contest import EVERYONE, Contest, Entry, Status

Fields = Mapping[str, Sequence[Entry]]  # The entries of each category, by its code, in the files' order.


def read_spellings(settings: ContestSettings) -> Spellings:
    return Spellings({text: meaning for _, text, meaning in _stated_meanings(settings)})


def double_meanings(settings: ContestSettings) -> Iterator[tuple[Keys, str]]:
    """Yields the keys and the fault for each text that is given two meanings."""
    meanings: dict[str, Keys] = {}
    for keys, text, meaning in _stated_meanings(settings):
        if (first := meanings.setdefault(text.casefold(), keys)) != keys:
            yield keys, f'"{text}" is given as both "{first[-1]}" and "{meaning}".'


def _stated_meanings(settings: ContestSettings) -> Iterator[tuple[Keys, str, str | Status]]:
    for name, others in (settings.categories or {}).items():
        yield from ((("categories", name), text, name) for text in (name, *others))
    for status, texts in settings.status_words.items():
        yield from ((("status_words", status.value), text, status) for text in texts)


def open_fields(contest: Contest, spellings: Spellings) -> Fields:
    """Leaves out the texts that give a status, such as "Late logs". They need no confirming."""
    fields = defaultdict(list)
    for entry in contest.entries:
        if entry.category:
            fields[entry.category.code].append(entry)

    def gives_status(code: str) -> bool:
        by_heading = spellings.status_in_heading(code) and not any(one.status is Status.OK for one in fields[code])
        return bool(spellings.status_of(code) or by_heading)

    return {code: entries for code, entries in fields.items() if not gives_status(code)}


def confirming(codes: Iterable[str], settings: ContestSettings) -> list[Change]:
    """Returns the changes that make these the confirmed categories, beside those that are listed already."""
    listed = {name.upper() for name in settings.categories or ()}
    new = [Change(("categories", code), ()) for code in codes if code.upper() not in listed]
    return [*([] if settings.categories_confirmed else [Change(("categories_confirmed",), True)]), *new]


def check_categories(
    contest: Contest, settings: ContestSettings, spellings: Spellings, toml: TomlFile, findings: Findings
) -> None:
    for keys, fault in double_meanings(settings):
        toml.error(keys, fault, "Keep it in one of the two places.")
    fields = open_fields(contest, spellings) if contest.rules.open_categories else {}
    if settings.has_confirmed_categories:
        _warn_of_new(fields, list(settings.categories or ()), findings)
    elif fields:
        remedy = "Look at them in the desk, or list them under [categories] in contest.toml."
        if settings.categories is not None:
            remedy = "Look at them in the desk, or complete [categories] and write categories_confirmed = true."
        findings.note(toml.source, "unconfirmed", "The categories are not confirmed.", remedy)
        _warn_of_statuses(fields, findings)
        _warn_of_alike({code: one for code, one in fields.items() if not probable_status(code)}, contest, findings)


def _warn_of_new(fields: Fields, listed: list[str], findings: Findings) -> None:
    for code in fields.keys() - {name.upper() for name in listed}:
        alike = next((name for name in listed if likeness_key(name) == likeness_key(code)), None)
        fixes = [fix(f"keep {quoted(code)} as a category", ("categories", code), ())]
        if name := alike or nearest_word(code, listed):
            fixes.append(fix(f"join it to {quoted(name)}", ("categories", name), Added((code,))))
        if status := probable_status(code):
            fixes.append(_as_status(code, status))
        size = counted(len(fields[code]), "entry", "entries")
        fault = f"The category {quoted(code)} is not among the confirmed ones. It is ranked as it stands, with {size}."
        findings.warn(fields[code][0].source_of("category"), "new-category", fault, "", *fixes)


def _warn_of_statuses(fields: Fields, findings: Findings) -> None:
    for code, entries in fields.items():
        if (status := probable_status(code)) and any(entry.status is Status.OK for entry in entries):
            fault = f"{quoted(code)} is ranked as a category of its own, but it looks like the status {status}."
            remedy = "If it is a category, confirm the categories."
            findings.warn(
                entries[0].source_of("category"), "doubtful-category", fault, remedy, _as_status(code, status)
            )


def _as_status(code: str, status: Status) -> Fix:
    evidence = f"The words of {quoted(code)} name a status, so it is probably no category."
    return Fix(
        f"give its entries the status {status}", (Change(("status_words", status.value), Added((code,)), evidence),)
    )


def _warn_of_alike(fields: Fields, contest: Contest, findings: Findings) -> None:
    groups = defaultdict(list)
    for code in fields:
        groups[likeness_key(code)].append(code)
    for codes in groups.values():
        events = Counter(event for code in codes for event in {entry.event for entry in fields[code]})
        # Two spellings in two events do no harm, unless the events are added up.
        if len(codes) > 1 and (contest.standings or max(events.values()) > 1):
            name, *others = sorted(codes, key=lambda code: -len(fields[code]))
            names = " and ".join(map(quoted, codes))
            fault = f"The categories {names} are ranked apart, but look like one."
            joining = Change(("categories", name), Added(tuple(others)), f"{names} are probably one category.")
            joined = Fix(f"join them as {quoted(name)}", (Change(("categories_confirmed",), False), joining))
            source = fields[others[0]][0].source_of("category")
            findings.warn(source, "doubtful-category", fault, "If they differ, confirm the categories.", joined)


def with_one_for_all(entries: list[Entry]) -> list[Entry]:
    """Beside 80M, a category ALL means all bands. If it is the contest's only one, it means everyone."""
    if any(entry.category and entry.category.code != "ALL" and entry.status.has_place for entry in entries):
        return entries
    return [
        replace(entry, category=entry.category._replace(details=(EVERYONE,)))
        if entry.category and entry.category.code == "ALL"
        else entry
        for entry in entries
    ]
