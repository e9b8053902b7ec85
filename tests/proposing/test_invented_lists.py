"""Lists are invented at random, in each format and shape, with headers that nobody knows. `init` is right or stops."""

import csv
import html
import io
import json
import random
from itertools import product
from string import ascii_uppercase

import openpyxl
import pytest
from test_lists import fields_after_init, in_order

HEADERS = {
    "place": ["Lp", "Nr.", "#", "Sıra"],
    "call": ["Znak", "Indicatif", "Kutsu", "Značka"],
    "category": ["Grupa", "Luokka", "Kat"],
    "name": ["Imię", "Nimi"],
    "serial": ["Numer", "ID"],
    "contacts": ["Łączności", "Yhteydet"],
    "mults": ["Mnożnik", "Kertoimet"],
    "claimed": ["Zgłoszony", "Ilmoitettu"],
    "score": ["Wynik", "Tulos", "Poeng"],
}
NAMES = ["Jo", "Anna Maria", "Piet", "Radio Club North", "Aki", "Ewa", "Tom", ""]


def invent(rng, has_places, category_count):
    """The columns, and each category's rows."""
    columns = ["call", "score", *rng.sample(["name", "serial", "contacts", "mults", "claimed"], rng.randint(1, 4))]
    rng.shuffle(columns)
    prefixes = rng.sample(["SP5", "OH2", "DL1", "K1", "JA4", "G4"], rng.choice([1, 3]))
    suffixes = iter(rng.sample(list(product(ascii_uppercase, repeat=2)), 200))
    largest, has_dense_ties, mark = rng.choice([12, 90, 900]), rng.random() < 0.5, rng.choice(["", "."])
    blocks = {}
    for category in rng.sample(["Open", "Club", "Junior", "Portable", "Veteran"], category_count):
        rows = []
        for _ in range(rng.randint(3, 25)):
            contacts, mults = rng.randint(1, largest), rng.randint(1, 9)
            score = contacts * mults + rng.choice([0, 0, 5])
            rows.append(
                {
                    "call": f"{rng.choice(prefixes)}Q{''.join(next(suffixes))}",
                    "category": category,
                    "name": rng.choice(NAMES),
                    "serial": rng.randint(1, 99_999),
                    "contacts": contacts,
                    "mults": mults,
                    "claimed": score + rng.randint(0, score // 2 + 9),
                    "score": score,
                }
            )
        rows.sort(key=lambda row: -row["score"])
        scores = [row["score"] for row in rows]
        for row in rows:
            ladder = list(dict.fromkeys(scores)) if has_dense_ties else scores
            row["place"] = f"{ladder.index(row['score']) + 1}{mark}"
        blocks[category] = rows
    return ["place"] * has_places + columns, blocks


# A shape gives each file's tables. A table is its heading, its header and its rows.
def with_a_column(columns, blocks, names):
    columns = [*columns[:2], "category", *columns[2:]]
    return [[("", names(columns), cells(columns, [row for rows in blocks.values() for row in rows]))]]


def under_headings(columns, blocks, names):
    return [[(category, names(columns), cells(columns, rows)) for category, rows in blocks.items()]]


def in_files(columns, blocks, names):
    return [[("", names(columns), cells(columns, rows))] for rows in blocks.values()]


def without_a_header(columns, blocks, names):
    return [[("", None, rows)] for ((_, _, rows),) in with_a_column(columns, blocks, names)]


def side_by_side(columns, blocks, names):
    def folded(rows):
        half = (len(rows) + 1) // 2
        return [left + right for left, right in zip(rows, [*rows[half:], []], strict=False)][:half]

    return [[(name, names(columns) * 2, folded(cells(columns, rows))) for name, rows in blocks.items()]]


def heading_in_header(columns, blocks, names):
    return [[("", [name.upper(), *names(columns)[1:]], cells(columns, rows)) for name, rows in blocks.items()]]


def cells(columns, rows):
    return [[row[column] for column in columns] for row in rows]


def lines(tables):
    for heading, header, rows in tables:
        yield from ([[], [heading]] if heading else []) + ([header] if header else []) + rows


def as_csv(tables, rng):
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(lines(tables))
    return text.getvalue().encode()


def as_xlsx(tables, rng):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for line in lines(tables):
        book.active.append(line)
    book.save(saved)
    return saved.getvalue()


def as_text(tables, rng):
    wide = [line for line in lines(tables) if len(line) > 1]
    widths = [max(len(str(line[at])) for line in wide if at < len(line)) for at in range(len(wide[0]))]
    gap = " " * rng.randint(2, 5)

    def lined_up(line):
        sized = zip(line, widths, strict=False)
        return gap.join(f"{cell:>{width}}" if isinstance(cell, int) else f"{cell:<{width}}" for cell, width in sized)

    return "\n".join(map(lined_up, lines(tables))).encode()


def as_html(tables, rng):
    def row(line, tag):
        return "<tr>" + "".join(f"<{tag}>{html.escape(str(cell))}" for cell in line) + "\n"

    parts = (
        f"<h2>{heading}</h2><table>{row(header or [], 'th')}{''.join(row(one, 'td') for one in rows)}</table>"
        for heading, header, rows in tables
    )
    return ('<meta charset="utf-8"><p>Thanks to all who took part, and to K1QZZ.' + "".join(parts)).encode()


def as_markdown(tables, rng):
    def row(line):
        return f"| {' | '.join(map(str, line))} |\n"

    parts = (
        f"\n## {heading}\n\n{row(header or [' '] * len(rows[0]))}{row(['-'] * len(header or rows[0]))}"
        + "".join(map(row, rows))
        for heading, header, rows in tables
    )
    return "".join(parts).encode()


def as_json(tables, rng):
    ((_, header, rows),) = tables
    objects = [json.dumps(dict(zip(header, row, strict=True))) for row in rows]
    return rng.choice([f"[{', '.join(objects)}]", "\n".join(objects)]).encode()


SHAPES = [with_a_column, under_headings, in_files, without_a_header, side_by_side, heading_in_header]
FORMATS = {
    **dict.fromkeys([as_csv, as_xlsx, as_text, as_html, as_markdown], SHAPES),
    as_json: [with_a_column, in_files],
}


def is_right(folder, write, shape, has_places, seed):
    """False if it stops. It fails if it builds and is wrong."""
    rng = random.Random(f"{write.__name__} {shape.__name__} {has_places} {seed}")
    columns, blocks = invent(rng, has_places, rng.randint(2, 4))
    spellings = {column: rng.choice(names) for column, names in HEADERS.items()}
    folder.mkdir(parents=True)
    for number, tables in enumerate(shape(columns, blocks, lambda some: [spellings[one] for one in some])):
        (folder / f"list-{number}.dat").write_bytes(write(tables, rng))
    fields = fields_after_init(folder / "project", *sorted(folder.glob("*.dat")))
    if isinstance(fields, str):
        return False
    assert fields == in_order({row["call"]: row["score"] for row in rows} for rows in blocks.values()), folder
    return True


@pytest.mark.parametrize("write", FORMATS, ids=lambda write: write.__name__)
def test_a_list_is_right_or_stops_and_with_places_four_in_five_are_right(write, tmp_path):
    def outcomes(has_places, seeds):
        trials = product(FORMATS[write], range(seeds))
        return [
            is_right(tmp_path / f"{has_places}-{n}", write, shape, has_places, seed)
            for n, (shape, seed) in enumerate(trials)
        ]

    outcomes(has_places=False, seeds=1)
    with_places = outcomes(has_places=True, seeds=18 // len(FORMATS[write]))
    assert sum(with_places) >= 0.8 * len(with_places)
