"""Who competes for a plaque, from the words of its category."""

from site_gen.findings import BadValue
from site_gen.inputs.category_words import MULTI_OP, SPLIT_BY_POWER, offered_kind, read_words, require_band
from site_gen.model import PlaqueCategory
from site_gen.names import name_key
from site_gen.rules import Rules


def plaque_category(text: str, rules: Rules) -> PlaqueCategory:
    if name_key(text) in ("clubusa", "usaclub"):
        return PlaqueCategory(text, club_class="usa")
    if name_key(text) in ("clubdx", "dxclub"):
        return PlaqueCategory(text, club_class="dx")
    if rules.open_categories:
        return PlaqueCategory(text.upper(), is_whole_text=True)
    if "CLUB" in text.upper():
        raise BadValue("is not a class of clubs. Write CLUB USA or CLUB DX.")
    words = read_words(text, rules.overlays)
    kinds = list(words.kinds)
    if "ASSISTED" in words.marks:
        kinds = [kind for kind in kinds if kind != "SO"] + ["SA"]
    if "UNASSISTED" in words.marks and (not kinds or "ASSISTED" in words.marks):
        kinds.append("SO")
    if "EXPLORER" in words.marks:
        kinds += ["EXPLORER-SO", "EXPLORER-MO"]
    if "MULTI" in words.marks and not any(kind in MULTI_OP for kind in kinds):
        kinds += [kind for kind in rules.categories if kind in ("MS", "M2", "MM", "MD")]
    kinds = [offered_kind(kind, rules) for kind in kinds]
    bands = tuple(words.bands) or (rules.bands if "SINGLE-BAND" in words.marks else ())
    for band in bands:
        require_band(band, rules)
    if words.overlays and set(bands) - {"ALL"}:
        raise BadValue("names an overlay and a band, but overlays are all-band. Remove the band.")
    if words.powers and (powerless := [kind for kind in kinds if kind not in SPLIT_BY_POWER]):
        raise BadValue(f"names a power, but {powerless[0]} is not split by power. Remove the power.")
    if kinds == ["MS"] and words.powers == ["QRP"]:
        raise BadValue("can never be won, because a Multi-Single entry at QRP is MS-LP. Write MS LP.")
    return PlaqueCategory(text, tuple(kinds), tuple(words.powers), bands, tuple(words.overlays))
