"""Adding logs to an event. A log is known by its call and its band, whatever its file is called."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from site_gen.changes import Change
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.uploads import Upload, free_name, on_disk
from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.formats.detect import log_kind
from site_gen.inputs.formats.files import Files
from site_gen.inputs.tables.log_owners import band_of
from site_gen.inputs.tables.logs import read_log
from site_gen.names import slug


class Station(NamedTuple):
    call: str
    band: str

    def __str__(self) -> str:
        return f"{self.call} on {self.band}" if self.band else self.call


class Log(NamedTuple):
    station: Station
    entry: tuple[str, ...]  # What tells apart the logs of a station that has several entries, such as their counties.


def add_logs(
    folder: ContestFolder, event: str, uploads: Sequence[Upload], allows_several: bool
) -> dict[Station, list[Path]]:
    """Returns the station of each upload, with its earlier logs that were replaced.

    `allows_several` says whether a station may have several entries.
    """
    given = folder.settings.events[event].logs
    name = given or free_name(folder.path, f"logs-{event}")
    if not folder.holds(place := folder.locate(name)):
        fault = "This folder of logs is outside the contest's folder."
        raise Problem(Source(name), fault, "Copy the logs there by hand.")
    new = _read_uploads(folder, uploads)
    present: defaultdict[Station, dict[Path, Log]] = defaultdict(dict)
    for path in folder.logs_of(event):
        if log := _read(folder, path):
            present[log.station][path] = log
    replaced: dict[Station, list[Path]] = {log.station: [] for log in new.values()}
    for log in new.values():
        rivals = present[log.station]
        is_one_of_several = allows_several and len(rivals) > 1
        replaced[log.station] += [path for path, rival in rivals.items() if rival == log or not is_one_of_several]
    for path in {path for paths in replaced.values() for path in paths}:
        folder.history.remove(path)
    for upload, log in new.items():
        file = free_name(place, Upload(slug(" ".join(log.station)) + (upload.suffix or ".log"), b"").name)
        folder.history.write(place / file, upload.content)
    folder.file.change([] if given else [Change(("events", event, "logs"), name)])
    return replaced


def _read_uploads(folder: ContestFolder, uploads: Sequence[Upload]) -> dict[Upload, Log]:
    """A file that was sent twice counts once."""
    distinct = list({upload.content: upload for upload in uploads}.values())
    logs = {}
    with on_disk(distinct) as paths:
        for upload, path in zip(distinct, paths, strict=True):
            if (log := _read(folder, path)) is None:
                lack = (
                    "This log does not say its call"
                    if log_kind(upload.content)
                    else "This is no Cabrillo or REG1TEST log"
                )
                raise Problem(Source(upload.name), f"{lack}, so no log was added.", "Leave it out.")
            logs[upload] = log
    return logs


def _read(folder: ContestFolder, path: Path) -> Log | None:
    row = read_log(path, Files(folder.root, Findings()), folder.settings.encoding)
    if row is None:
        return None
    parts = (text.upper() for column, text in sorted(row.values.items()) if column.startswith(("category", "location")))
    return Log(Station(row.text("call").upper().replace("Ø", "0"), band_of(row)), tuple(parts))
