"""Where the packaged templates, catalogs, rule sets and data are."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parent
# A wheel carries templates/ and locales/ inside the package; a checkout has them beside it.
_HOME = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
TEMPLATES = _HOME / "templates"
LOCALES = _HOME / "locales"
RULESETS = PACKAGE / "rulesets"
DATA = PACKAGE / "data"


@cache
def data_table(name: str) -> dict[str, Any]:
    return tomllib.loads((DATA / f"{name}.toml").read_text("utf-8"))
