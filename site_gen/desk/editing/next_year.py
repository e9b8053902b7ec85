"""What a new year takes over from an earlier one."""

from collections.abc import Iterator

from site_gen.changes import Change
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.corrections_file import NEW_FILE, new_workbook
from site_gen.desk.editing.spreadsheets import as_workbook
from site_gen.inputs.contest.rulesets import packaged_names, packaged_rules
from site_gen.inputs.formats.files import visible_files
from site_gen.inputs.formats.sheet import Cells, without_padding
from site_gen.inputs.grid.fates import Fate
from site_gen.inputs.grid.headers import table_request
from site_gen.inputs.tables.corrections import read_corrections
from site_gen.inputs.tables.plaques import YET_TO_BE_NAMED
from site_gen.model.corrections import Correction
from site_gen.proposing.contests import ContestProposal

# Each setting of contest.toml is in one of these two lists.
OF_ONE_YEAR = ("title", "provisional", "events", "columns", "former_categories", "corrections", "coming_events")
CARRIED_OVER = (
    "rules",
    "series",
    "standings",
    "publish_soapbox",
    "clubs",
    "club_aliases",
    "members",
    "plaques",
    "categories",
    "categories_confirmed",
    "status_words",
    "previous_rookie_winners",
    "encoding",
    "date_order",
    "ignore_columns",
    "areas",
    "figures",
    "category_titles",
    "certificate",
    "overrides",
)
_OF_THE_OLD_FILE = ("file", "sheet", "table", "tables", "query", "encoding", "columns_per_list")


def taken_over(earlier: ContestFolder, contest: ContestProposal) -> tuple[dict[str, bytes], list[Change]]:
    """Returns the files and the settings that the new year gets."""
    files, changes = _carried_files(earlier), list(_carried_settings(earlier, contest))
    if corrections := _carried_corrections(earlier):
        files[NEW_FILE] = new_workbook(corrections)
        changes.append(Change(("corrections",), NEW_FILE))
    plaques = next((table for table in earlier.tables if table.kind == "plaques"), None)
    if plaques and (lines := _without_named_winners(earlier, plaques)):
        if all(other.path != plaques.path for other in earlier.tables if other.kind in ("clubs", "members")):
            files = {name: content for name, content in files.items() if earlier.path / name != plaques.path}
        name = "new-plaques.xlsx" if "plaques.xlsx" in files else "plaques.xlsx"
        files[name] = as_workbook(lines, "plaques")
        layout = {key: value for key, value in plaques.settings.as_written().items() if key not in _OF_THE_OLD_FILE}
        if "winner" in plaques.settings.fill:
            layout["fill"]["winner"] = YET_TO_BE_NAMED
        evidence = f"This copy has a {YET_TO_BE_NAMED} for each winner whom the earlier year's list has named."
        changes = [change for change in changes if change.keys != ("plaques",)]
        changes.append(Change(("plaques",), {"file": name, **layout}, evidence))
    return files, changes


def _without_named_winners(folder: ContestFolder, plaques: NamedTable) -> list[Cells]:
    """Returns no lines if the list names no winner. An empty cell would give the plaque to the best score."""
    reader = folder.table_reader()
    rows = reader.read(table_request("plaques"), plaques.settings).rows
    named = {row.origin.position for row in rows if row.origin and row.text("winner")}
    lines = []
    for line in reader.readings[0].lines if named else ():
        cells = list(map(without_padding, line.line.cells))
        if line.position in named and "winner" in line.block.roles.positions:
            cells[line.block.roles.positions["winner"]] = YET_TO_BE_NAMED
        if line.fate is not Fate.OTHER_TABLE:
            lines.append(cells)
    return lines


def _carried_files(earlier: ContestFolder) -> dict[str, bytes]:
    """Returns all files but results and corrections: the register, rosters, plaques, artwork, fonts, a rule set."""
    results = {table.path for table in earlier.tables if table.kind in ("results", "corrections")}
    others = {table.path for table in earlier.tables if table.kind not in ("results", "corrections")}
    beside = {*visible_files(earlier.path), *visible_files(earlier.path / "fonts")} - results
    own = (path for path in others | beside if path.is_file() and path.is_relative_to(earlier.path))
    return {path.relative_to(earlier.path).as_posix(): path.read_bytes() for path in own}


def _carried_corrections(earlier: ContestFolder) -> list[Correction]:
    """Rosters are carried over, and so are their corrections. Those of the results belong to their year."""
    reader, given = earlier.table_reader(), earlier.settings.corrections
    return [one for one in read_corrections(reader, given, ()) if one.table == "members"] if given else []


def _carried_settings(earlier: ContestFolder, contest: ContestProposal) -> Iterator[Change]:
    for key, value in earlier.file.data.items():
        if key not in CARRIED_OVER:
            continue
        if isinstance(value, dict) and key not in ("clubs", "plaques", "members"):
            yield from (Change((key, name), one) for name, one in value.items())
        else:
            yield Change((key,), value)
    yield Change(("rules",), _rules_in_force(earlier.settings.rules, contest.year))
    if coming := [name for name in earlier.settings.expected_events if name not in contest.events]:
        evidence = "The earlier year had these events. A plaque for one of them waits until it is added."
        yield Change(("coming_events",), coming, evidence)
    # A season stays open until all its rounds are there. The first alone must not decide it.
    if len(contest.events) < len(earlier.settings.events):
        yield from (Change(("standings", name, "provisional"), True) for name in earlier.settings.standings)


def _rules_in_force(name: str, year: int | None) -> str:
    """Returns the newest packaged set of the same series that applies in this year."""
    sets = {one: packaged_rules(one) for one in packaged_names()}
    if name not in sets or not sets[name].series or year is None:
        return name
    later = [
        one
        for one in sets
        if sets[one].series == sets[name].series and sets[name].first_year < sets[one].first_year <= year
    ]
    return max(later, key=lambda one: sets[one].first_year, default=name)
