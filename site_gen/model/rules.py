"""The keys of a rule set. Their values are in rulesets/."""

from datetime import date
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

_UPPER = BeforeValidator(lambda value: value.strip().upper() if isinstance(value, str) else value)
_Count = Annotated[int, Field(ge=0, le=10_000, strict=True)]
_Amount = Annotated[float, Field(ge=0, le=10_000, strict=True)]
Kind = Literal["SO", "SA", "SU", "MS", "M2", "MM", "MD", "EXPLORER-SO", "EXPLORER-MO"]


class Rules(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    series: str
    # Keys with a default may be missing from a committee's rule set that extends nothing.
    first_year: _Count = 0
    months: tuple[Annotated[int, Field(ge=1, le=12, strict=True)], ...] = ()
    length_hours: Annotated[_Amount, Field(gt=0)]
    start_hour: Annotated[_Count, Field(le=23)]
    deadline_days: _Count

    open_categories: bool
    categories: tuple[Annotated[Kind, _UPPER], ...]
    bands: tuple[Annotated[str, Field(pattern=r"^[0-9]+C?M$"), _UPPER], ...]
    multipliers: tuple[Literal["zones", "countries", "qths", "grids", "prefixes"], ...]
    check_scores: bool
    ties: Literal["skip", "dense"] = "skip"
    tie_break: tuple[str, ...] = ()  # The figures that decide ties. A minus before one means that fewer is better.
    separate_entries_by: tuple[str, ...] = ()  # "category", or the ids of the committee's own levels.

    overlays: tuple[Annotated[str, _UPPER], ...]
    classic_hours: _Amount
    rookie_years: _Count
    rookie_on_anniversary: bool = False
    youth_age: _Count

    repeat_rookie_plaques: bool
    min_hours_single: _Amount
    min_hours_multi: _Amount
    no_award_countries: tuple[str, ...]
    certificates: Literal["all", "first-places"]

    club_area_binds: Literal["home", "home-and-station", "nothing"]
    club_classes: Literal["usa-dx", "one", "register"] = "usa-dx"
    rank_clubs_by_score: bool = True
    home_from_log: bool = False
    whole_country_counts: bool = True
    teams_count_for_clubs: bool = True
    usa_radius_km: _Amount
    dx_radius_km: _Amount
    min_logs: Annotated[_Count, Field(ge=1)]
    late_logs_count_for_clubs: bool
    clubs_without_roster: Literal["skip", "trust"]

    @property
    def needs_hours(self) -> bool:
        return bool(self.min_hours_single or self.min_hours_multi)

    def gives_certificate(self, place: int | None) -> bool:
        """Tells whether this place of a club, or in standings, is high enough."""
        return place is not None and (self.certificates == "all" or place == 1)

    def is_rookie(self, licensed: date, start: date) -> bool:
        # The days are compared as tuples, because 29 February has no anniversary in most years.
        anniversary = (licensed.year + self.rookie_years, licensed.month, licensed.day)
        first_day = (start.year, start.month, start.day)
        return anniversary >= first_day if self.rookie_on_anniversary else anniversary > first_day
