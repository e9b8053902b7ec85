"""What a new year takes over from an earlier one."""

from collections.abc import Iterator

from site_gen.changes import Change
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.findings import Findings
from site_gen.inputs.contest.rulesets import packaged_names, packaged_rules
from site_gen.inputs.formats.files import Files, visible_files
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.tables.corrections import read_corrections
from site_gen.model.corrections import Correction
from site_gen.proposing.contests import ContestProposal

# Each setting of contest.toml is in one of these two lists.
OF_ONE_YEAR = ("title", "provisional", "events", "columns", "former_categories", "corrections")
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


def carried_files(earlier: ContestFolder) -> dict[str, bytes]:
    """Returns all files but results and corrections: the register, rosters, plaques, artwork, fonts, a rule set."""
    results = {table.path for table in earlier.tables if table.kind in ("results", "corrections")}
    others = {table.path for table in earlier.tables if table.kind not in ("results", "corrections")}
    beside = {*visible_files(earlier.path), *visible_files(earlier.path / "fonts")} - results
    own = (path for path in others | beside if path.is_file() and path.is_relative_to(earlier.path))
    return {path.relative_to(earlier.path).as_posix(): path.read_bytes() for path in own}


def carried_corrections(earlier: ContestFolder) -> list[Correction]:
    """Rosters are carried over, and so are their corrections. Those of the results belong to their year."""
    reader = TableReader(earlier.path, Files(earlier.root, Findings()), earlier.settings.encoding)
    given = earlier.settings.corrections
    return [one for one in read_corrections(reader, given, ()) if one.table == "members"] if given else []


def carried_settings(earlier: ContestFolder, contest: ContestProposal) -> Iterator[Change]:
    for key, value in earlier.file.data.items():
        if key not in CARRIED_OVER:
            continue
        if isinstance(value, dict) and key not in ("clubs", "plaques", "members"):
            yield from (Change((key, name), one) for name, one in value.items())
        else:
            yield Change((key,), value)
    yield Change(("rules",), _rules_in_force(earlier.settings.rules, contest.year))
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
