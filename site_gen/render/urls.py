"""The addresses that pages link to. Pages are relative to their language's folder, other files to the site's root."""

from urllib.parse import urlencode

from site_gen.model.contest import Category
from site_gen.model.levels import WORLD, Area, Figure, area_key
from site_gen.model.standings import StandingsRow
from site_gen.names import code_slug, slug

HOME = "index.html"
JOINER = "certificates.js"
_LEVEL_ADDRESSES = {"call_area": "area"}


def call_slug(call: str) -> str:
    """Doubles hyphens, so that the listeners I1-99/TO and I1-99-TO differ. search.js and finder.js do the same."""
    return call.lower().replace("-", "--").replace("/", "-")


def call(sign: str) -> str:
    return f"calls/{call_slug(sign)}.html"


def entry_anchor(contest: str, event: str, variant: str = "") -> str:
    return _with_variant(f"{contest}_{event}", variant)


def entry(sign: str, contest: str, event: str, variant: str = "") -> str:
    return f"{call(sign)}#{entry_anchor(contest, event, variant)}"


def row_anchor(sign: str, is_overlay: bool, variant: str = "") -> str:
    return _with_variant(call_slug(sign), variant) + ("_overlay" if is_overlay else "")


def plaque_anchor(index: int) -> str:
    return f"plaque-{index + 1}"


def article(name: str) -> str:
    return f"pages/{name}.html"


def contest(contest_id: str, page: str = "index") -> str:
    return f"{contest_id}/{page}.html"


def event(contest_id: str, event_id: str) -> str:
    return f"{contest_id}/results/{event_id}/index.html"


def standings(contest_id: str, standings_id: str, page: int = 1) -> str:
    return f"{contest_id}/standings/{_paged(standings_id, page)}"


def standings_row(row: StandingsRow) -> str:
    """Returns the row's anchor, which also names its certificate."""
    name, club, area = row.name, row.total.competitor.club, row.total.competitor.area
    if area:
        return _area_code_slug(area)
    return slug(name) if club else _with_variant(call_slug(name), row.variant)


def of_competitor(contest_id: str, standings_id: str, row: StandingsRow) -> str:
    """Returns the page that shows a row. A call's is its latest entry's, since it may have entered only as portable."""
    competitor = row.total.competitor
    if competitor.area:
        return standings(contest_id, standings_id)
    return club(contest_id, row.name) if competitor.club else call(row.total.latest.call)


def category_anchor(category: Category) -> str:
    """The underscore keeps a category's anchor apart from the rows' anchors."""
    return f"{'overlay' if category.is_overlay else 'category'}_{code_slug(category.code)}"


def area_slug(area: Area) -> str:
    if area == WORLD:
        return "world"
    return f"{_LEVEL_ADDRESSES.get(area.level, area.level.lower())}-{_area_code_slug(area)}"


def _area_code_slug(area: Area) -> str:
    return slug(area_key(area.code)) if area.label else call_slug(area.code)


def table(contest_id: str, event_id: str, area: Area, page: int = 1, overlays: bool = False) -> str:
    return f"{contest_id}/results/{event_id}/{_paged('overlays' if overlays else area_slug(area), page)}"


def soapbox(contest_id: str, event_id: str, page: int = 1) -> str:
    return f"{contest_id}/results/{event_id}/{_paged('soapbox', page)}"


def for_call(pattern: str, sign: str) -> str:
    """Fills a call into the pattern of an address on the committee's own site."""
    return pattern.replace("{call}", call_slug(sign)).replace("{CALL}", call_slug(sign).upper())


def club(contest_id: str, name: str, page: int = 1) -> str:
    return f"{contest_id}/clubs/{_paged(slug(name), page)}"


def winners(series: str, event_id: str, page: int = 1) -> str:
    return f"history/{slug(series)}/{event_id.lower()}/{_paged('index', page)}"


def records(series: str, event_id: str, area: Area) -> str:
    return f"history/{slug(series)}/{event_id.lower()}/{area_slug(area)}.html"


def of_series(series: str, page: str) -> str:
    """Returns the address of a series' page, which is "finder" or "statistics"."""
    return f"history/{slug(series)}/{page}.html"


def finder(series: str, **state: object) -> str:
    filled = {name: value for name, value in state.items() if value}
    return f"{of_series(series, 'finder')}?{urlencode(filled)}"


def finder_area(area: Area) -> str:
    return "" if area == WORLD else area_slug(area)


def finder_figure(figure: Figure) -> str:
    return f"own-{figure.id}" if figure.label else figure.id


def finder_scores(contest_id: str, event_id: str) -> str:
    return f"finder/{contest_id}/{event_id}.js"


def certificate(contest_id: str, event_id: str, language: str, sign: str, is_overlay: bool, variant: str = "") -> str:
    return f"certificates/{contest_id}/{event_id}/{language}/{row_anchor(sign, is_overlay, variant)}.pdf"


def club_certificate(contest_id: str, language: str, name: str) -> str:
    return f"certificates/{contest_id}/clubs/{language}/{slug(name)}.pdf"


def standings_certificate(contest_id: str, standings_id: str, language: str, row: str) -> str:
    return f"certificates/{contest_id}/standings/{standings_id}/{language}/{row}.pdf"


def tail_name(address: str) -> str:
    """Returns what a certificate is called within its shard."""
    return str(address).split("/", 2)[2].removesuffix(".pdf")  # A template passes Markup, which is slow to split.


def certificate_shard(contest_id: str, name: str) -> str:
    return f"certificates/{contest_id}/{name}.bin"


def certificate_head(contest_id: str) -> str:
    return certificate_shard(contest_id, "shared")


def document(contest_id: str) -> str:
    return f"data/{contest_id}.json"


def spreadsheet(contest_id: str, event_id: str) -> str:
    return f"data/{contest_id}-{event_id}.csv"


def standings_spreadsheet(contest_id: str, standings_id: str) -> str:
    return f"data/standings/{contest_id}/{standings_id}.csv"


def beside(page: str, link: str) -> str:
    """Shortens a link that leads to the same page, or to another page in its folder."""
    return link.removeprefix(page) if link.startswith(f"{page}#") else link.rpartition("/")[2]


def _with_variant(name: str, variant: str) -> str:
    return f"{name}_{variant}" if variant else name


def _paged(name: str, page: int) -> str:
    return f"{name}.html" if page == 1 else f"{name}.{page}.html"
