"""The desk's styles and script, and those of the site that it uses too."""

from functools import cache
from pathlib import Path

from flask import Blueprint, Response, abort
from xstatic.pkg import leaflet

from site_gen.preview.app import media_type
from site_gen.render.downloads.assets import Land, WebFont
from site_gen.resources import PACKAGE, TEMPLATES

routes = Blueprint("assets", __name__)
_MAKERS = {
    **{name: (TEMPLATES / "assets" / name).read_bytes for name in ("site.css", "map.css", "map.js", "icon.svg")},
    **{name: Path(leaflet.BASE_DIR, name).read_bytes for name in ("leaflet.js", "leaflet.css")},
    **{f"source-sans-{weight.lower()}.woff": WebFont(weight).content for weight in ("Regular", "Semibold")},
    **{path.name: path.read_bytes for path in (PACKAGE / "desk" / "static").iterdir()},
    "land.js": Land().content,
}


@cache
def _content(name: str) -> bytes:
    return _MAKERS[name]()


@routes.get("/assets/<name>")
def file(name: str) -> Response:
    if name not in _MAKERS:
        abort(404)
    return Response(_content(name), mimetype=media_type(Path(name).suffix), headers={"Cache-Control": "max-age=600"})
