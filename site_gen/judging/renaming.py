"""Categories that have changed their names: earlier years' winners under today's names."""

from collections.abc import Iterable, Iterator, Sequence

from site_gen.model.contest import Category, Contest
from site_gen.model.history import Edition, Holder, Legacy

Renames = Sequence[tuple[str, str]]  # Pairs of an old code and a new one.


def renames_in(contest: Contest) -> tuple[tuple[str, str], ...]:
    """Pairs each old code with its new one. An old category that still has entries keeps its own history too."""
    entered = contest.entered_categories
    stated = [(old, new) for new, former in contest.former_categories.items() for old in former]
    kept = [(old, old) for old, _ in stated if old in entered and not contest.former_categories.get(old)]
    return tuple(dict.fromkeys([*stated, *kept]))


def under_latest_names(legacies: Iterable[Legacy], *later: Edition) -> list[Legacy]:
    """Returns the years of one series, which must come oldest first, with their winners under the latest names.

    The renames of the `later` editions apply too. A rename that the year before also has is a copy, and does not
    count again.
    """
    renamed: list[Legacy] = []
    done: Renames = ()
    for legacy in (*legacies, *map(Legacy, later)):
        if renames := [rename for rename in legacy.edition.renames if rename not in done or rename[0] == rename[1]]:
            renamed = [_renamed(earlier, renames) for earlier in renamed]
        done = legacy.edition.renames
        renamed.append(legacy)
    return renamed[: len(renamed) - len(later)]


def _renamed(legacy: Legacy, renames: Renames) -> Legacy:
    return legacy._replace(first_places=tuple(new for old in legacy.first_places for new in _heirs(old, renames)))


def _heirs(holder: Holder, renames: Renames) -> Iterator[Holder]:
    category = holder.category
    for code in [new for old, new in renames if old == category.code] or [category.code]:
        heir = category if code == category.code else Category(code, is_overlay=category.is_overlay)
        yield holder._replace(category=heir)
