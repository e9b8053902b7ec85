"""An entry's status, its overlay, and whether it may have awards."""

from site_gen.model.contest import Category, Contest, Entry, Event, Statement, Status
from site_gen.model.rules import Rules
from site_gen.model.verdicts import AwardBar, OverlayDrop, Place


def status_of(entry: Entry, event: Event, rules: Rules) -> Status:
    if entry.score is None:
        return entry.status.combined_with(Status.UNSCORED)
    if entry.received and entry.received > max(event.deadline, entry.extension or event.deadline):
        return entry.status.combined_with(Status.LATE)
    if _in_barred_country(entry, rules):
        return entry.status.combined_with(Status.NO_AWARD)
    return entry.status


def hours_needed(entry: Entry, rules: Rules) -> float:
    return rules.min_hours_multi if entry.multi_op else rules.min_hours_single


def award_bar(entry: Entry, status: Status, rules: Rules) -> AwardBar | None:
    if status is Status.NO_AWARD:
        return AwardBar.COUNTRY if _in_barred_country(entry, rules) else AwardBar.COMMITTEE
    if status is Status.OK and entry.hours is not None and entry.hours < hours_needed(entry, rules):
        return AwardBar.HOURS
    return None


def _in_barred_country(entry: Entry, rules: Rules) -> bool:
    return entry.station.country is not None and entry.station.country.prefix in rules.no_award_countries


def overlay_of(entry: Entry, event: Event, rules: Rules) -> Category | OverlayDrop | None:
    """Returns the overlay's category, or why the overlay is dropped, or None if the entry names no overlay."""
    name = entry.overlay
    if not name or entry.category is None:
        return None
    if not rules.open_categories and name not in rules.overlays:
        return OverlayDrop.NOT_OFFERED
    if entry.multi_op or entry.listener or not (rules.open_categories or entry.category.power):
        return OverlayDrop.CATEGORY
    if drop := _unmet_condition(entry, event, rules):
        return drop
    if rules.open_categories:
        return Category(name, name, is_overlay=True)
    power = "HP" if entry.category.power == "HP" else "LP"
    return Category(f"{name}-{power}", name, power, is_overlay=True)


def _unmet_condition(entry: Entry, event: Event, rules: Rules) -> OverlayDrop | None:
    match entry.overlay:
        case "CLASSIC" if entry.assisted:
            return OverlayDrop.ASSISTED
        case "CLASSIC" if entry.overlay_score is None and (entry.hours or 0) > rules.classic_hours:
            return OverlayDrop.HOURS
        case "ROOKIE" if entry.licensed and not rules.is_rookie(entry.licensed, event.start):
            return OverlayDrop.LICENSED
        case "YOUTH" if (entry.age or 0) > rules.youth_age:
            return OverlayDrop.AGE
    return None


def contradicts_overlay(statement: Statement, entry: Entry, event: Event, rules: Rules) -> bool:
    """Tells whether a statement in the soapbox rules out Rookie or Youth, even at its most favourable reading."""
    day, start = statement.latest_day, event.start.date()
    if entry.overlay == "ROOKIE":
        return not rules.is_rookie(day, start) if day else (statement.years or 0) > rules.rookie_years
    age = start.year - day.year - ((start.month, start.day) < (day.month, day.day)) if day else statement.years
    return (age or 0) > rules.youth_age


def earns_certificate(places: tuple[Place, ...], contest: Contest) -> bool:
    """Tells whether these places earn a certificate. The caller must check that the entry may have awards."""
    if contest.rules.certificates == "all":
        return True
    won = {place.area.level for place in places if place.rank == 1}
    return any(level.is_local and level.id in won for level in contest.levels)
