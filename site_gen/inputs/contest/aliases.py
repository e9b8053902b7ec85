"""[club_aliases]: spellings that the committee has accepted without editing its register."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from site_gen.findings import did_you_mean
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.values.claims import Register
from site_gen.model.contest import Club
from site_gen.names import name_key


def with_aliases(register: Register, aliases: Mapping[str, Sequence[str]], toml: TomlFile) -> Register:
    added: dict[Club, list[str]] = {club: [] for club in register.clubs}
    owners: dict[str, Club] = {}
    for name, spellings in aliases.items():
        if (club := register.find(name)) is None:
            if not register.was_rejected(name):
                hint = did_you_mean(name, (club.name for club in register.clubs))
                fault = f'`club_aliases` has "{name}", which is not in the register of clubs.'
                toml.error(("club_aliases", name), fault, f"Correct it.{hint}")
            continue
        for spelling in filter(name_key, spellings):
            owner = register.find(spelling) or owners.setdefault(name_key(spelling), club)
            if owner is not club:
                fault = f'`club_aliases` gives "{spelling}" to "{name}", but it already means "{owner.name}".'
                toml.error(("club_aliases", name), fault, "Take it out in one place.")
            elif not register.find(spelling):
                added[club].append(spelling)
    return Register((replace(club, aliases=(*club.aliases, *more)) for club, more in added.items()), register.rejected)
