"""Several entries of one call in an event, under `separate_entries_by`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.entries import EntryReader
from site_gen.inputs.tables.repeats import report_repeat
from site_gen.inputs.values import categories
from site_gen.model.contest import Entry, Status
from site_gen.model.levels import area_key
from site_gen.names import slug, variant_slug

Parts = tuple[str, ...]  # One for each name in `separate_entries_by`. Empty where the row does not say.


def with_variants(entries: Mapping[Entry, Row], reader: EntryReader) -> dict[Entry, Row]:
    """Gives each entry its variant. A row that repeats an earlier one is reported and left out."""
    by_call: defaultdict[str, list[Entry]] = defaultdict(list)
    kept: dict[tuple[str, str], tuple[Entry, Row]] = {}
    parts = {entry: _parts(entry, row, reader) for entry, row in entries.items()}
    for entry, row in entries.items():
        variant = _variant(entry, parts[entry])
        others = by_call[entry.call]
        if first := next((one for one in others if _is_repeat(one, entry, parts)), None):
            report_repeat(entry.call, entries[first], row, reader.rules.separate_entries_by)
        else:
            others.append(entry)
            kept.setdefault((entry.call, variant), (replace(entry, variant=variant), row))
    for of_one_call in by_call.values():
        _warn_of_unclear_status(of_one_call, entries, parts, reader.rules.separate_entries_by)
    return dict(kept.values())


def _parts(entry: Entry, row: Row, reader: EntryReader) -> Parts:
    """Returns what tells the entry from others of its call. A call-only entry lacks that, so its row is read."""
    category = entry.category.code if entry.category else categories.code_in(row.values, reader.rules)
    areas = reader.areas.areas(row, entry.station) if entry.status.is_call_only else entry.areas
    names = reader.rules.separate_entries_by
    slugs = {area.level: slug(area_key(area.code)) for area in areas if area.level in names}
    slugs["category"] = variant_slug(category) if category else ""
    return tuple(slugs.get(name, "") for name in names)


def _variant(entry: Entry, parts: Parts) -> str:
    """A call-only entry has its status as its variant, as nothing else is public. So a call's checklogs are one."""
    if entry.status.is_call_only:
        return entry.status.value
    return "_".join(parts) if any(parts) else ""


def _is_repeat(one: Entry, other: Entry, parts: Mapping[Entry, Parts]) -> bool:
    if one.status.is_call_only and other.status.is_call_only:
        return False
    return parts[one] == parts[other] or _variant(one, parts[one]) == _variant(other, parts[other])


def _warn_of_unclear_status(
    of_one_call: Sequence[Entry], rows: Mapping[Entry, Row], parts: Mapping[Entry, Parts], names: Sequence[str]
) -> None:
    """Warns of a struck row that fits an entry which still counts. A bare call under "Disqualified" may mean all."""
    listed = [entry for entry in of_one_call if not entry.status.is_call_only]
    for struck in (entry for entry in of_one_call if entry.status in (Status.DISQUALIFIED, Status.WITHDRAWN)):
        for entry in listed:
            if all(own in ("", other) for own, other in zip(parts[struck], parts[entry], strict=True)):
                rows[struck].warn(
                    "call",
                    f"is {struck.status} here, but its entry in {entry.source} still counts.",
                    "If that entry is meant, write the status in its row. "
                    f"If another is meant, fill in the {' and '.join(names)} here.",
                )
                break
