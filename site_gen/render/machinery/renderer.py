"""One process's tools for rendering: wording and templates, each set up once."""

import traceback
from functools import cache
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined, TemplateSyntaxError

from site_gen.findings import Problem, Source
from site_gen.i18n.wording import Wording
from site_gen.model.levels import WORLD
from site_gen.model.project import own_templates
from site_gen.render import urls
from site_gen.render.machinery import maps
from site_gen.render.machinery.compiler import SiteEnvironment
from site_gen.render.machinery.context import MOST_TABS, SiteContext

_TEMPLATE_FOLDER = "templates/"
_MACRO_FILES = (
    "macros.html",
    "entry.html",
    "download.html",
    "evidence.html",
    "career.html",
    "series.html",
    "season.html",
)


class Renderer:
    def __init__(self, context: SiteContext) -> None:
        self.context = context
        self.wordings = {
            code: Wording(code, context.catalogs[code], context.country_names) for code in context.languages
        }
        self._own = own_templates(context.templates)
        self._environment = cache(self._new_environment)

    def render(self, template: str, language: str, **variables: Any) -> bytes:
        try:
            return self._environment(language).get_template(template).render(variables).encode()
        except Exception as error:
            raise self._blamed_on_own_template(error) or error from None

    def _new_environment(self, language: str) -> Environment:
        wording = self.wordings[language]
        environment = SiteEnvironment(
            loader=FunctionLoader(self._source),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            cache_size=-1,  # A cache with a limit takes a lock for every `extends` and `import`.
        )
        environment.is_packaged = lambda name: name not in self._own
        environment.globals |= {
            "_": wording.gettext,
            "ngettext": wording.ngettext,
            "t": wording,
            "wordings": self.wordings,
            "site": self.context.settings,
            "languages": self.context.languages,
            "contests": self.context.contests,
            "articles": self.context.articles,
            "urls": urls,
            "map_script": maps.script,
            "WORLD": WORLD,
            "MOST_TABS": MOST_TABS,
        }
        return environment

    def _source(self, name: str) -> tuple[str, str, None] | None:
        if name not in self.context.templates:
            return None
        return self.context.templates[name], _TEMPLATE_FOLDER + name, None

    def _blamed_on_own_template(self, error: Exception) -> Problem | None:
        """A fault in a project's template is bad input. Any other is a bug, and keeps its traceback."""
        frames = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
        if isinstance(error, TemplateSyntaxError):
            frames.append((error.filename or "", error.lineno))
        in_templates = [frame for frame in frames if frame[0].startswith(_TEMPLATE_FOLDER)]
        own = [frame for frame in in_templates if frame[0].removeprefix(_TEMPLATE_FOLDER) in self._own]
        # A replaced file of macros can break a packaged template without being in the traceback.
        own = own or [(_TEMPLATE_FOLDER + name, None) for name in _MACRO_FILES if name in self._own]
        if not own:
            return None
        source, remedy = Source(*own[-1]), "Correct it, or delete the file."
        if isinstance(error, RecursionError):
            hint = 'To extend the packaged one, write {% extends "packaged/NAME.html" %}.'
            return Problem(source, "The template failed: it extends or includes itself.", f"{hint} {remedy}")
        return Problem(source, f"The template failed: {error}.", remedy)
