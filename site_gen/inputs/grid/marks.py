"""The lines that the committee has marked as headings, or to be skipped. Marks apply before any guess."""

from collections.abc import Sequence

from site_gen.changes import Added, Change
from site_gen.findings import Findings, Fix, Source, quoted
from site_gen.inputs.formats.sheet import Cells, Line, Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.fates import ReadLine
from site_gen.inputs.grid.headers import column_meant
from site_gen.names import tidy


def line_text(cells: Cells) -> str:
    return tidy(" ".join(cells))


def mark_key(text: str) -> str:
    """Case and spacing do not matter."""
    return tidy(text).casefold().replace(" ", "")


def headings_switched_on(settings: TableSettings, header: Cells) -> list[Change]:
    """Returns what else must change when a line is marked as a heading, so that the mark has its effect."""
    column, changes = settings.heading_column or "status", []
    if "category" in settings.fill or "category" in settings.undecided:
        column, changes = "category", [Change(("fill", "category")), Change(("undecided", "category"))]
    # Headers that start with a known word, such as Call or Callsign, have only seemed to start with a heading.
    if settings.header_starts_with and not column_meant("results", next(filter(str.strip, header), "")):
        return [Change(("header_starts_with",), column), *changes] if changes else []
    if column != settings.headings:
        changes += [Change(("headings",), column), Change(("header_starts_with",))]
    return changes


def marking(line: ReadLine) -> tuple[Fix, Fix]:
    """Returns the two ways to say what a doubtful line is."""
    text, settings = line_text(line.line.cells), line.block.settings
    heading = settings.fix(
        "read it as a heading", ("heading_lines",), Added((text,)), *headings_switched_on(settings, line.block.header)
    )
    return heading, settings.fix("skip it without a warning", ("skip_lines",), Added((text,)))


def with_marks(sheet: Sheet, settings: TableSettings) -> Sheet:
    """Takes the skipped lines out of the sheet, and cuts each marked heading to its first filled cell."""
    if sheet.header_only or not (settings.heading_lines or settings.skip_lines):
        return sheet
    headings, skips = (
        {mark_key(text): text for text in texts} for texts in (settings.heading_lines, settings.skip_lines)
    )
    marks = headings | skips
    is_marked = [mark_key(line_text(line.cells)) in marks for line in sheet.aside]
    aside = [line for line, marked in zip(sheet.aside, is_marked, strict=True) if not marked]
    brought_in = [line for line, marked in zip(sheet.aside, is_marked, strict=True) if marked]
    lines, skipped = [], {}
    for position, line in enumerate(_merged(sheet.lines, brought_in)):
        key = mark_key(line_text(line.cells))
        if key in skips:
            skipped[position] = line._replace(mark=skips[key])
        elif key in headings:
            lines.append(line._replace(cells=[next(filter(str.strip, line.cells))], mark=headings[key]))
        else:
            lines.append(line)
    return sheet._replace(lines=lines, aside=aside, skipped=skipped)


def _merged(lines: Sequence[Line], further: Sequence[Line]) -> list[Line]:
    """Puts each further line before the first that stands below it in the file."""
    merged = list(lines)
    for line in further:
        merged.insert(next((at for at, one in enumerate(merged) if one.number > line.number), len(merged)), line)
    return merged


def report_idle_marks(sheet: Sheet, settings: TableSettings, source: Source, findings: Findings) -> None:
    skips = set(map(mark_key, settings.skip_lines))
    for text in (text for text in settings.heading_lines if mark_key(text) in skips):
        fault = f"The line {quoted(text)} is marked both as a heading and to be skipped, and it was skipped."
        findings.warn(source, "idle-mark", fault, "Keep it in only one of `heading_lines` and `skip_lines`.")
    if settings.heading_lines and not settings.heading_column:
        fault = "Lines are marked as headings, but this file's headings are not read."
        switching = Fix("read the headings", tuple(headings_switched_on(settings, [])), settings.place)
        findings.warn(source, "idle-mark", fault, "", switching)
    marks = (*settings.heading_lines, *settings.skip_lines)
    used = {mark_key(line.mark) for line in (*sheet.lines, *sheet.skipped.values()) if line.mark} if marks else set()
    for text in marks:
        if mark_key(text) not in used:
            fact = f"The marked line {quoted(text)} is not in the file, so its mark has no effect."
            findings.note(source, "idle-mark", fact, "If its words have changed, mark it again.")
