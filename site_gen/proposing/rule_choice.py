"""Which packaged rule set a table of results was most likely scored under."""

from collections import Counter
from contextlib import suppress
from datetime import UTC, date, datetime
from typing import NamedTuple

from site_gen.findings import BadValue
from site_gen.inputs.contest.rulesets import packaged_names, packaged_rules
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values import categories
from site_gen.model.rules import Rules

_ONE_MODE = 0.9  # Some logs always have their program's default.


class _Suitability(NamedTuple):
    """How well a rule set suits the results. More is better, and earlier fields count for more."""

    categories: int
    overlays: int
    multipliers: int
    in_force: bool
    in_month: bool
    parts_assisted: bool
    bands: int
    nearness: int


def fitting_rules(rows: list[Row], start: date | None) -> str:
    """Prefers a set with fixed categories if most rows have them, so that a slip is reported and not made one."""
    sets = {name: packaged_rules(name) for name in packaged_names()}
    fits = {name: _suitability(rows, rules, start) for name, rules in sets.items() if not rules.open_categories}
    best = max(fits, key=fits.__getitem__)
    entered = sum(not categories.names_checklog(row.values) for row in rows)
    modes = Counter(row.text("category_mode").upper() for row in rows if "category_mode" in row.values)
    several_modes = max(modes.values(), default=0) < _ONE_MODE * modes.total()
    return best if fits[best].categories > entered / 2 and not several_modes else "open"


def _suitability(rows: list[Row], rules: Rules, start: date | None) -> _Suitability:
    fitting = 0
    for row in rows:
        with suppress(BadValue):
            fitting += not categories.entry_category(row.values, 0, rules).band_assumed
    year = (start or datetime.now(UTC)).year
    columns = {column for row in rows for column in row.values}
    return _Suitability(
        categories=fitting,
        overlays=sum(categories.overlay_name(row.text("overlay"), rules) in rules.overlays for row in rows),
        multipliers=len(columns.intersection(rules.multipliers)),
        in_month=start is not None and start.month in rules.months,
        parts_assisted="SA" in rules.categories,
        in_force=rules.first_year <= year,
        nearness=-abs(year - rules.first_year),
        bands=len(rules.bands),
    )
