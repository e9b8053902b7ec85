"""What a build would change on the published site."""

import json
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from site_gen.findings import Problem, Source
from site_gen.model.verdicts import Archive
from site_gen.publish import manifest
from site_gen.publish.freshness import StampedPart, read_published
from site_gen.publish.manifest import Manifest
from site_gen.render.certificates import shards
from site_gen.render.downloads.exports import Json, document
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.renderer import Renderer

_NOTHING: Json = {"entries": [], "clubs": [], "plaques": [], "standings": []}


def differences(
    context: SiteContext, archive: Archive, parts: Sequence[StampedPart], output: Path
) -> dict[str, list[str]]:
    """Returns lines of text that describe the differences, under a heading for each contest and kind of result."""
    published = manifest.read(output)
    if published is None:
        raise Problem(
            Source(str(output)), "There is no published site here to compare with.", "Build first, or name it with -o."
        )
    documents = [path for path in published if path.startswith("data/") and path.endswith(".json")]
    before = {Path(path).stem: _read_document(output / path) for path in documents}
    after = {judgement.contest.id: document(judgement) for judgement in archive}
    found = {}
    for contest in sorted(before.keys() | after.keys()):
        old, new = before.get(contest, _NOTHING), after.get(contest, _NOTHING)
        found[f"{contest}: entries and places"] = list(_compare(old["entries"], new["entries"], _entry))
        found[f"{contest}: clubs"] = list(_compare(old["clubs"], new["clubs"], _club))
        found[f"{contest}: standings"] = list(_compare(_rows(old), _rows(new), _row))
        found[f"{contest}: plaques"] = list(_compare(old["plaques"], new["plaques"], _plaque))
    found["certificates"] = sorted(_certificate_differences(context, parts, published, output))
    return {heading: lines for heading, lines in found.items() if lines}


def _read_document(path: Path) -> Json:
    try:
        stored = {"standings": []} | json.loads(path.read_bytes())  # Earlier releases wrote none.
        return {key: stored[key] for key in _NOTHING}
    except (OSError, ValueError, KeyError, TypeError):
        raise Problem(
            Source(str(path)), "The published results cannot be read.", "Restore the file, or build the site again."
        ) from None


Facts = tuple[str, dict[str, Any]]  # The name of an entry, club, row or plaque, and its values to compare.


def _entry(entry: Json) -> Facts:
    facts = {name: entry[name] for name in ("status", "category", "score", "country", "name")}
    overlay = entry["overlay"] or {}
    facts |= {"overlay": overlay.get("category"), "overlay score": overlay.get("score")}
    for prefix, places in (("", entry["places"]), ("overlay ", overlay.get("places"))):
        facts |= {f"{prefix}{level.replace('_', ' ')} place": rank for level, rank in (places or {}).items()}
    facts |= entry.get("areas", {}) | entry.get("figures", {})
    facts["club points"] = ", ".join(f"{club['name']} {club['points']:,}" for club in entry["clubs"] if club["points"])
    return " ".join(filter(None, (entry["event"], entry["call"], entry.get("variant")))), facts


def _club(club: Json) -> Facts:
    return club["name"], {name: club[name] for name in ("class", "place", "score", "logs")}


def _rows(document: Json) -> list[Json]:
    return [row | {"standings": standings["id"]} for standings in document["standings"] for row in standings["rows"]]


def _row(row: Json) -> Facts:
    facts = {"place": row["place"], "points": row["points"], "dropped": " ".join(sorted(row["dropped"]))}
    facts |= {f"points in {event}": points for event, points in row["events"].items()}
    return " ".join(filter(None, (row["standings"], row["category"], row["name"]))), facts


def _plaque(plaque: Json) -> Facts:
    return f'{plaque.get("standings") or plaque["event"] or "club"} "{plaque["title"]}"', {
        "winner": ", ".join(plaque["winners"]),
        "sponsor": plaque["sponsor"],
    }


def _compare(old: list[Json], new: list[Json], facts_of: Callable[[Json], Facts]) -> Iterator[str]:
    before, after = _by_name(map(facts_of, old)), _by_name(map(facts_of, new))
    for name in {**after, **before}:
        if name not in before or name not in after:
            facts = ", ".join(
                f"{key} {_shown(value)}" for key, value in (after.get(name) or before[name]).items() if value
            )
            yield f"{name}: {'added' if name in after else 'removed'} ({facts or 'not awarded'})"
        elif moves := list(_moves(before[name], after[name])):
            yield f"{name}: {'; '.join(moves)}"


def _moves(old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    for key in new | old:
        if old.get(key) != new.get(key):
            yield f"{key} {_shown(old.get(key))} -> {_shown(new.get(key))}"


def _by_name(things: Iterator[Facts]) -> dict[str, dict[str, Any]]:
    named: dict[str, dict[str, Any]] = {}
    for name, facts in things:
        while name in named:  # Two plaques may share a title.
            name += " (another)"
        named[name] = facts
    return named


def _shown(value: object) -> str:
    return f"{value:,}" if isinstance(value, int) else str(value or "none")


def _certificate_differences(
    context: SiteContext, parts: Sequence[StampedPart], published: Manifest, output: Path
) -> Iterator[str]:
    renderer = Renderer(context)
    outdated = {path for path in published if path.startswith("certificates/")}
    after: dict[str, str] = {}
    for part in parts:
        for number, (key, paths) in enumerate(part.stamps):
            if all(manifest.has_key(published, path, key) for path in paths):
                outdated.difference_update(paths)
            elif paths[0].startswith("certificates/"):
                for path, content in zip(paths, part.jobs.get()[number].render(renderer), strict=True):
                    after |= _checksums(path, content)
    before: dict[str, str] = {}
    for path in outdated:
        before |= _checksums(path, read_published(output, path) or b"")
    for name in before.keys() | after.keys():
        if before.get(name) != after.get(name):
            yield f"{name}: {'new' if name not in before else 'changed' if name in after else 'withdrawn'}"


def _checksums(path: str, content: bytes) -> dict[str, str]:
    """Returns the checksum of each certificate in the file. Only a shard holds more than one."""
    try:
        files = shards.unpacked(path, content)
    except (OSError, EOFError, ValueError, zlib.error):
        files = {path: content}
    return {name: manifest.entry("", part) for name, part in files.items()}
