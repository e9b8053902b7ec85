"""What has become different between two states of a project, in a few sentences."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from site_gen.committee.comparison import Difference, compare, entry_name
from site_gen.findings import Finding, Findings, counted
from site_gen.render.downloads.exports import Json

Weight = Literal["error", "warning", "plain"]
Variants = dict[tuple[str, str], list[str]]  # By event and call: what tells apart each of some entries of that call.
_FINDINGS: dict[str, Weight] = {"error": "error", "question": "warning", "warning": "warning"}
_NAMED, _SENTENCES_OF_A_KIND, _MOST_DETAILS = 8, 3, 500


class Statement(NamedTuple):
    weight: Weight
    text: str
    details: tuple[str, ...] = ()  # The lines that the text only counts.
    contest: str = ""  # The id of the contest that it is about.


def effect_on_results(old: Json, new: Json) -> Iterator[Statement]:
    """Takes two JSON documents of one contest."""
    has_one_event = _has_one_event(old, new)
    compared = compare(old, new, has_one_event)
    yield from entries_come_and_gone(old, new)
    yield from _statuses(compared.entries)
    yield from _winners(_first_places(old, has_one_event), _first_places(new, has_one_event))
    yield from _plaques(compared.plaques)
    yield from _clubs(compared.clubs)
    if old["entries"] and new["entries"]:
        yield from _certificates(old, new, has_one_event)
    yield from _changed(list(filter(_is_comparable, compared.entries)), "entry", "entries")
    yield from _changed(compared.standings, "row of the standings", "rows of the standings")


def entries_come_and_gone(old: Json, new: Json, has_errors: bool = False) -> Iterator[Statement]:
    """With errors, an entry that is missing may only be unreadable."""

    def place(event: str) -> str:
        return "the contest" if _has_one_event(old, new) else f"the event {event}"

    lost, gained = _only_in(old, new), _only_in(new, old)
    still_there = {entry["event"] for entry in new["entries"]}
    for event, names in _beyond(lost, gained, new).items():
        where, unread = f"no longer in {place(event)}", "cannot be read now, or " if has_errors else ""
        if has_errors and event not in still_there:
            yield Statement("warning", f"No entry of {place(event)} can be read until the errors are corrected.")
        else:
            yield _naming("error", names, f"{{}} {unread}is {where}.", f"entries {unread}are {where}")
    for event, names in _beyond(gained, lost, old).items():
        yield _naming("plain", names, f"{{}} is new in {place(event)}.", f"entries are new in {place(event)}")
    if moved := [
        f"{key[1]} (from {', '.join(lost[key])} to {', '.join(gained[key])})" for key in lost if key in gained
    ]:
        yield _naming("warning", moved, "{} has another entry than before.", "calls have other entries than before")


def effect_on_findings(before: Findings, after: Findings) -> Iterator[Statement]:
    for noun, weight in _FINDINGS.items():
        old, new = (Counter(_worded(one) for one in findings if _noun(one) == noun) for findings in (before, after))
        sentences = [f"New {noun}: {text}" for text in (new - old).elements()]
        yield from _a_few(weight, sentences, f"There are {len(sentences):,} new {noun}s.")
        if gone := (old - new).total():
            yield Statement("plain", f"{counted(gone, noun)} {'has' if gone == 1 else 'have'} gone.")


def _noun(finding: Finding) -> str:
    """An open question stops a build as an error does, but is nobody's mistake. Nor is a project without a contest."""
    return {"undecided": "question", "no-contest": ""}.get(finding.kind, finding.level)


def _worded(finding: Finding) -> str:
    """The row is left out, since a finding whose row has only moved is no new one."""
    return f"{finding.source.file.rpartition('/')[2]}: {finding.fault}"


def _has_one_event(old: Json, new: Json) -> bool:
    return len({entry["event"] for entry in (*old["entries"], *new["entries"])}) < 2


def _only_in(document: Json, other: Json) -> Variants:
    others = {(entry["event"], entry["call"], entry.get("variant")) for entry in other["entries"]}
    found = defaultdict(list)
    for entry in document["entries"]:
        if (entry["event"], entry["call"], entry.get("variant")) not in others:
            found[entry["event"], entry["call"]].append(entry.get("variant") or entry["category"] or entry["status"])
    return dict(found)


def _beyond(these: Variants, those: Variants, other: Json) -> dict[str, list[str]]:
    """Names, by event, each call that has more of these entries than of those. `other` is the document without them."""
    in_both = {(entry["event"], entry["call"]) for entry in other["entries"]}
    names = defaultdict(list)
    for (event, call), variants in these.items():
        if len(variants) > len(those.get((event, call), ())):
            names[event].append(f"{call} ({', '.join(variants)})" if (event, call) in in_both else call)
    return names


def _is_comparable(entry: Difference) -> bool:
    """A checklog or a disqualified entry has no category and no figures. If it becomes one, its status says enough."""
    return bool(entry.old and entry.new and (entry.old["category"] is None) == (entry.new["category"] is None))


def _statuses(entries: Sequence[Difference]) -> Iterator[Statement]:
    by_status = defaultdict(list)
    for name, old, new in entries:
        if old and new and old["status"] != new["status"]:
            by_status[new["status"]].append(name)
    for status, names in by_status.items():
        yield _naming(
            "warning", names, f'{{}} now has the status "{status}".', f'entries now have the status "{status}"'
        )


def _first_places(document: Json, has_one_event: bool) -> dict[str, list[str]]:
    """Returns the winners of each category, class of clubs and standings, under its name."""
    winners = defaultdict(list)
    for entry in document["entries"]:
        for listing in (entry, entry["overlay"] or {}):
            if (listing.get("places") or {}).get("world") == 1:
                event = "" if has_one_event else f" in {entry['event']}"
                winners[f"the category {listing['category']}{event}"].append(entry["call"])
    for club in (club for club in document["clubs"] if club["place"] == 1):
        club_class = "" if club["class"] == "all" else f" ({club['class']})"
        winners[f"the club competition{club_class}"].append(club["name"])
    for standings in document["standings"]:
        for row in (row for row in standings["rows"] if row["place"] == 1):
            category = f" in {row['category']}" if row["category"] else ""
            winners[f"the standings {standings['id']}{category}"].append(row["name"])
    return winners


def _winners(old: Mapping[str, list[str]], new: Mapping[str, list[str]]) -> Iterator[Statement]:
    pairs = {field: (", ".join(old.get(field, ())), ", ".join(new.get(field, ()))) for field in {**new, **old}}
    yield from _won({field: pair for field, pair in pairs.items() if pair[0] != pair[1]}, "first places")


def _plaques(plaques: Sequence[Difference]) -> Iterator[Statement]:
    pairs = {f"the plaque {one.name}": (_winner(one.old), _winner(one.new)) for one in plaques}
    yield from _won({field: pair for field, pair in pairs.items() if pair[0] != pair[1]}, "plaques")
    yield from _changed([one for one in plaques if _winner(one.old) == _winner(one.new)], "plaque", "plaques")


def _winner(plaque: Json | None) -> str:
    return str(plaque["winner"]) if plaque else ""


def _won(changes: Mapping[str, tuple[str, str]], kind: str) -> Iterator[Statement]:
    """Takes the old and the new winners of each field. A winner who loses an award weighs more than a first one."""
    taken = [
        f"{new} now {_wins(new)} {field}, in place of {old}." if new else f"{old} no longer {_wins(old)} {field}."
        for field, (old, new) in changes.items()
        if old
    ]
    given = [f"{new} {_wins(new)} {field}." for field, (old, new) in changes.items() if not old]
    yield from _a_few("warning", taken, f"The winner has changed for {len(taken):,} {kind}.")
    yield from _a_few("plain", given, f"{len(given):,} {kind} have got a winner.")


def _wins(names: str) -> str:
    return "win" if ", " in names else "wins"


def _clubs(clubs: Sequence[Difference]) -> Iterator[Statement]:
    if dropped := [one.name for one in clubs if not one.new]:
        yield _naming("warning", dropped, "The club {} is no longer listed.", "clubs are no longer listed")
    if listed := [one.name for one in clubs if not one.old]:
        yield _naming("plain", listed, "The club {} is now listed.", "clubs are now listed")
    yield from _changed([one for one in clubs if one.old and one.new], "club", "clubs")


def _certificates(old: Json, new: Json, has_one_event: bool) -> Iterator[Statement]:
    if old["provisional"] != new["provisional"]:
        state = "provisional, and have no certificates" if new["provisional"] else "final"
        yield Statement("warning", f"The results are now {state}.")
        return
    was_running = {standings["id"]: standings["provisional"] for standings in old["standings"]}
    switched = [one for one in new["standings"] if was_running.get(one["id"], one["provisional"]) != one["provisional"]]
    for standings in switched:
        given = counted(sum(row["certificate"] for row in standings["rows"]), "certificate")
        state = "still running, and give no certificates" if standings["provisional"] else f"final, and give {given}"
        yield Statement("warning", f"The standings {standings['id']} are now {state}.")
    others = [one for one in new["standings"] if one not in switched]
    before, after = (_has_certificate(document, has_one_event) for document in (old, new | {"standings": others}))
    if lost := [name for name, has_one in after.items() if before.get(name) and not has_one]:
        yield _naming("warning", lost, "{} no longer gets a certificate.", "certificates are no longer given")
    if won := [name for name, has_one in after.items() if before.get(name) is False and has_one]:
        yield _naming("plain", won, "{} now gets a certificate.", "more certificates are given")


def _has_certificate(document: Json, has_one_event: bool) -> dict[str, bool]:
    found = {entry_name(entry, has_one_event): entry["certificate"] for entry in document["entries"]}
    found |= {club["name"]: club["certificate"] for club in document["clubs"]}
    for standings in document["standings"]:
        for row in standings["rows"]:
            category = f" ({row['category']})" if row["category"] else ""
            found[f"{row['name']}{category} in the standings {standings['id']}"] = row["certificate"]
    return found


def _changed(differences: Sequence[Difference], noun: str, plural: str) -> Iterator[Statement]:
    """Those whose own figures have changed come before those that have only moved up or down."""
    ordered = sorted(differences, key=lambda one: all(key.endswith("place") for key in one.changed_facts))
    lines = [_described(one) for one in ordered[:_MOST_DETAILS]]
    if lines:
        summary = f"{counted(len(ordered), noun, plural)} {'has' if len(ordered) == 1 else 'have'} changed"
        more = (f"And {len(ordered) - len(lines):,} more.",) if ordered[_MOST_DETAILS:] else ()
        yield Statement("plain", f"{summary}{', such as' if lines[1:] else ':'} {lines[0]}", (*lines[1:], *more))


def _described(difference: Difference) -> str:
    if not (difference.old and difference.new):
        return f"{difference.name} ({'new' if difference.new else 'gone'})."
    moves = "; ".join(f"{key}: from {old} to {new}" for key, old, new in difference.moves)
    return f"{difference.name} ({moves})."


def _naming(weight: Weight, names: Sequence[str], of_one: str, of_several: str) -> Statement:
    """`of_one` is a sentence with {} for the name, and `of_several` the words that follow a number."""
    if len(names) == 1:
        return Statement(weight, of_one.replace("{}", names[0], 1))
    shown = len(names) if len(names) <= _NAMED + 2 else _NAMED
    first, rest = ", ".join(names[:shown]), names[shown:]
    text = f"{len(names):,} {of_several}: {first}{f' and {len(rest):,} more' if rest else ''}."
    return Statement(weight, text, (", ".join(rest),) if rest else ())


def _a_few(weight: Weight, sentences: Sequence[str], summary: str) -> Iterator[Statement]:
    if len(sentences) <= _SENTENCES_OF_A_KIND:
        yield from (Statement(weight, sentence) for sentence in sentences)
    else:
        yield Statement(weight, f"{summary} {sentences[0]}", tuple(sentences[1:_MOST_DETAILS]))
