"""What a build would change on the published site."""

import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import msgspec

from site_gen.committee.comparison import NO_RESULTS, compare
from site_gen.findings import Problem, Source
from site_gen.model.verdicts import Archive
from site_gen.publish import manifest
from site_gen.publish.freshness import StampedPart, read_published
from site_gen.publish.manifest import Manifest
from site_gen.render.certificates import shards
from site_gen.render.downloads.exports import Json, document
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.renderer import Renderer

_HEADINGS = ("entries and places", "clubs", "standings", "plaques")


def differences(
    context: SiteContext, archive: Archive, parts: Sequence[StampedPart], output: Path
) -> dict[str, list[str]]:
    """Returns lines of text that describe the differences, under a heading for each contest and kind of result."""
    published = manifest.read(output)
    if published is None:
        raise Problem(
            Source(str(output)), "There is no published site here to compare with.", "Build first, or name it with -o."
        )
    before = {Path(path).stem: read_document(output / path) for path in manifest.documents(published)}
    after = {judgement.contest.id: document(judgement) for judgement in archive}
    found = {}
    for contest in sorted(before.keys() | after.keys()):
        compared = compare(before.get(contest, NO_RESULTS), after.get(contest, NO_RESULTS))
        for heading, some in zip(_HEADINGS, compared, strict=True):
            found[f"{contest}: {heading}"] = list(map(str, some))
    found["certificates"] = sorted(_certificate_differences(context, parts, published, output))
    return {heading: lines for heading, lines in found.items() if lines}


def read_document(path: Path) -> Json:
    try:
        stored = {"standings": []} | msgspec.json.decode(path.read_bytes())  # Earlier releases wrote none.
        return {key: stored[key] for key in NO_RESULTS}
    except (OSError, ValueError, KeyError, TypeError):
        raise Problem(
            Source(str(path)), "The published results cannot be read.", "Restore the file, or build the site again."
        ) from None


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
