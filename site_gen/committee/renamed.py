"""The warning for a category that seems to have a new name, and would lose its records."""

from collections import Counter, defaultdict

from site_gen.changes import Added
from site_gen.findings import Findings, fix, settings_of
from site_gen.model.contest import Contest
from site_gen.model.history import Past


def warn_of_renamed(contest: Contest, past: Past, findings: Findings) -> None:
    if not (past.last_entrants and contest.rules.open_categories and contest.intact):
        return
    now: defaultdict[str, set[str]] = defaultdict(set)  # Each call's categories.
    for entry in contest.entries:
        if entry.category:
            now[entry.home_call].add(entry.category.code)
    entered = contest.entered_categories
    # A misspelt former name explains nothing.
    explained = {new: old for new, old in contest.former_categories.items() if not old or set(old) & {*past.categories}}
    new = entered - {*past.categories, *explained}
    carried_over = {old for code in entered for old in explained.get(code, ())}
    for old, calls in past.last_entrants:
        if old in entered or old in carried_over:
            continue
        returning = [call for call in calls if call in now]
        moves = Counter(code for call in returning for code in sorted(now[call] & new))
        for code, count in moves.most_common(1):
            if count > len(returning) / 2:
                findings.warn(
                    settings_of(contest.id),
                    "renamed-category",
                    f'The category "{old}" is gone, and {count} of its {len(returning)} returning calls are in the new '
                    f'"{code}", whose records would start again.',
                    "",
                    fix(f'treat "{code}" as the new name of "{old}"', ("former_categories", code), Added((old,))),
                    fix(f'treat "{code}" as a new category', ("former_categories", code), ()),
                )
