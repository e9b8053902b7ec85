"""Adding logs to an event. A log is known by its call and its band, whatever its file is called."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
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
from site_gen.inputs.values import cells
from site_gen.names import slug


class CallOnBand(NamedTuple):
    call: str
    band: str

    def __str__(self) -> str:
        return f"{self.call} on {self.band}" if self.band else self.call


class Log(NamedTuple):
    station: CallOnBand
    entry: tuple[str, ...]  # The mode or the location, if a station may have an entry for each.
    category: tuple[str, ...]


class AddedLogs(NamedTuple):
    stations: list[CallOnBand]
    replaced: list[CallOnBand]  # Those whose earlier log has gone.
    with_others: list[CallOnBand]  # Those that keep an earlier log beside the new one.


def add_logs(folder: ContestFolder, event: str, uploads: Sequence[Upload], separate_by: Sequence[str]) -> AddedLogs:
    """`separate_by` is the rule `separate_entries_by`. Logs that are added together never replace each other."""
    given = folder.settings.events[event].logs
    name = given or free_name(folder.path, f"logs-{event}")
    if not folder.holds(place := folder.locate(name)):
        fault = "This folder of logs is outside the contest's folder."
        raise Problem(Source(name), fault, "Copy the logs there by hand.")
    new = _read_uploads(folder, uploads, separate_by)
    logs = list(filter(None, new.values()))
    present: defaultdict[str, dict[Path, Log]] = defaultdict(dict)
    for path in folder.logs_of(event):
        if log := _read(folder, path, separate_by):
            present[log.station.call][path] = log
    outdated = {log: _outdated_by(log, present[log.station.call], bool(separate_by)) for log in logs}
    gone = {path for paths in outdated.values() for path in paths}
    for path in gone:
        folder.history.remove(path)
    for upload, log in new.items():
        file = slug(" ".join(log.station)) + (upload.suffix or ".log") if log else upload.plain_name
        folder.history.write(place / free_name(place, file), upload.content)
    folder.file.change([] if given else [Change(("events", event, "logs"), name)])
    return AddedLogs(
        [log.station for log in logs],
        [log.station for log, paths in outdated.items() if paths],
        [log.station for log, paths in outdated.items() if not paths and present[log.station.call].keys() - gone],
    )


def _outdated_by(log: Log, of_its_call: Mapping[Path, Log], allows_several: bool) -> list[Path]:
    if not allows_several:  # Then a log for all bands and one for a single band cannot both be meant.
        return [path for path, old in of_its_call.items() if len({old.station.band, log.station.band} - {""}) < 2]
    rivals = {path: old for path, old in of_its_call.items() if (old.station, old.entry) == (log.station, log.entry)}
    return [path for path, old in rivals.items() if len(rivals) == 1 or old.category == log.category]


def _read_uploads(folder: ContestFolder, uploads: Sequence[Upload], by: Sequence[str]) -> dict[Upload, Log | None]:
    """A file that was sent twice counts once. A log that cannot be read is added too, and gets its warning later."""
    if wrong := next((upload for upload in uploads if not log_kind(upload.content)), None):
        raise Problem(Source(wrong.name), "This is no Cabrillo or REG1TEST log, so no log was added.", "Leave it out.")
    distinct = list({upload.content: upload for upload in uploads}.values())
    with on_disk(distinct) as paths:
        return {upload: _read(folder, path, by) for upload, path in zip(distinct, paths, strict=True)}


def _read(folder: ContestFolder, path: Path, separate_by: Sequence[str]) -> Log | None:
    row = read_log(path, Files(folder.root, Findings()), folder.settings.encoding)
    cell = row and row.get("call", cells.call_or_number)
    if not (row and cell):
        return None
    entry = tuple(row.text("category_mode" if key == "category" else "location").upper() for key in separate_by)
    category = tuple(text.upper() for column, text in sorted(row.values.items()) if column.startswith("category"))
    return Log(CallOnBand(cell.call, band_of(row)), entry, category)
