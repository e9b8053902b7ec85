"""Categories that have changed their names: earlier years under today's names."""

from collections.abc import Iterable, Iterator, Mapping

from site_gen.model.contest import Category, Contest
from site_gen.model.history import Edition, Holder, Legacy

Heirs = Mapping[str, tuple[str, ...]]  # The later codes of each category that was renamed. A split one has several.


def renames_in(contest: Contest) -> tuple[tuple[str, str], ...]:
    """Pairs each old code with its new one. An old category that still has entries keeps its own history too."""
    entered = contest.entered_categories
    stated = [(old, new) for new, former in contest.former_categories.items() for old in former]
    kept = [(old, old) for old, _ in stated if old in entered and not contest.former_categories.get(old)]
    return tuple(dict.fromkeys([*stated, *kept]))


def latest_codes(editions: Iterable[Edition]) -> list[Heirs]:
    """Takes the years of one series, oldest first. Returns for each what has become of its categories since.

    A rename that the year before also has is a copy, and does not count again.
    """
    years: list[Heirs] = []
    done: tuple[tuple[str, str], ...] = ()
    for edition in editions:
        renames = [(old, new) for old, new in edition.renames if (old, new) not in done or old == new]
        step = {code: tuple(new for old, new in renames if old == code) for code, _ in renames}
        years = [*(_followed_by(earlier, step) for earlier in years), {}]
        done = edition.renames
    return years


def _followed_by(first: Heirs, second: Heirs) -> Heirs:
    return {
        code: tuple(dict.fromkeys(last for heir in first.get(code, (code,)) for last in second.get(heir, (heir,))))
        for code in (*first, *second)
    }


def under_latest_names(legacies: Iterable[Legacy], *later: Edition) -> list[Legacy]:
    """Returns the years of one series, which must come oldest first, with their winners under the latest names.

    The renames of the `later` editions apply too.
    """
    years = list(legacies)
    codes = latest_codes([*(legacy.edition for legacy in years), *later])
    return [_renamed(legacy, heirs) if heirs else legacy for legacy, heirs in zip(years, codes, strict=False)]


def _renamed(legacy: Legacy, heirs: Heirs) -> Legacy:
    return legacy._replace(first_places=tuple(new for old in legacy.first_places for new in _holders(old, heirs)))


def _holders(holder: Holder, heirs: Heirs) -> Iterator[Holder]:
    category = holder.category
    for code in heirs.get(category.code, (category.code,)):
        heir = category if code == category.code else Category(code, is_overlay=category.is_overlay)
        yield holder._replace(category=heir)
