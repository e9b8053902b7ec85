"""What a year's build is set beside: copying the finished site, and Pelican making as many pages."""

import shutil
import sys
from importlib.metadata import version
from pathlib import Path

from tools.measuring import ROUNDS, measured

_COPY = "import shutil, sys; shutil.copytree(*sys.argv[1:])"
_PAGE = """Title: Page {number}

Single Operator Low Power: **{number} points**

- [{number}th in the world](world.html)
- [{number}th in Europe](europe.html)
- [{number}th in Germany](germany.html)
"""
# Its plainest theme, with no menu of all pages, no feeds and no lists.
_SETTINGS = """THEME = "simple"
TIMEZONE = "UTC"
DISPLAY_PAGES_ON_MENU = False
DIRECT_TEMPLATES = []
FEED_ALL_ATOM = CATEGORY_FEED_ATOM = TRANSLATION_FEED_ATOM = AUTHOR_FEED_ATOM = AUTHOR_FEED_RSS = None
"""


def measure_copying(site: Path, copy: Path) -> None:
    seconds = []
    for _ in range(ROUNDS):
        seconds.append(measured(sys.executable, "-c", _COPY, site, copy).seconds)
        shutil.rmtree(copy)
    print(f"copying the finished site: {min(seconds):.1f} s")


def measure_pelican(pages: int, folder: Path) -> None:
    (sources := folder / "content/pages").mkdir(parents=True)
    for number in range(pages):
        (sources / f"{number}.md").write_text(_PAGE.format(number=number), "utf-8")
    (settings := folder / "pelicanconf.py").write_text(_SETTINGS, "utf-8")
    run = measured(sys.executable, "-m", "pelican", sources.parent, "-s", settings, "-o", folder / "output")
    print(f"Pelican {version('pelican')}, {len(list(folder.glob('output/pages/*'))):,} short pages: {run}")
    shutil.rmtree(folder)
