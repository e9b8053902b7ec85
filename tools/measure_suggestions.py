"""Measures the club suggestions on a CSV table of real spellings, with the columns ALIAS and CLUBNAME.

python -m tools.measure_suggestions FILE
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path

from site_gen.committee.likeness import Suggester
from site_gen.findings import Source
from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.model.contest import Club
from site_gen.names import name_key

NO_CLUB = "NONE GIVEN"


def main(path: Path) -> None:
    pairs = [(row["ALIAS"], row["CLUBNAME"]) for row in csv.DictReader(path.read_text("utf-8").splitlines())]
    anywhere = packaged_countries().countries["K"]
    suggester = Suggester(Club(Source(path.name), name, anywhere) for name in sorted({name for _, name in pairs}))
    outcomes = defaultdict(list)
    for spelling, name in pairs:
        if name != NO_CLUB and name_key(spelling) != name_key(name):  # The others match without a suggestion.
            suggested = [club.name for club in suggester.nearest(spelling)]
            outcomes["misspellings" if " " in spelling else "bare initials"].append(suggested == [name])
            if suggested != [name]:
                print(f"{spelling}: wanted {name}, got {suggested}")
    for kind, right in outcomes.items():
        print(f"{kind}: {sum(right)} of {len(right)} right ({sum(right) / len(right):.1%})")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
