"""Where on which server the site goes. A faulty address is never repeated in a message, as it may hold a password."""

import re
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from site_gen.findings import Problem, Source

USUAL_PORTS = {"sftp": 22, "ftps": 21}
HOME = "/~"
_SOURCE = Source("the address")
_EXAMPLE = "Write it like sftp://user@example.org/~/results or ftps://user@example.org/results."


class WebAddress(NamedTuple):
    protocol: str
    user: str
    host: str
    port: int
    folder: str  # It is the whole path on the server, or starts with /~ for the user's home folder.

    @property
    def server(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def from_home(self) -> str:
        """The folder as a server understands it after the login, when the home folder is the current one."""
        is_in_home = f"{self.folder}/".startswith(f"{HOME}/")
        return f".{self.folder.removeprefix(HOME)}" if is_in_home else self.folder

    def __str__(self) -> str:
        server = self.server.removesuffix(f":{USUAL_PORTS[self.protocol]}")
        return f"{self.protocol}://{quote(self.user, safe='@')}@{server}{quote(self.folder)}"


def parse_address(text: str) -> WebAddress:
    protocol, _, rest = text.strip().partition("://")
    if protocol.lower() == "ftp":
        fault = "Plain FTP sends your password without encryption, so that others on the way can read it."
        raise Problem(_SOURCE, fault, "Use sftp:// or ftps://. Nearly every host offers one of them.")
    if ":" in rest.rpartition("@")[0]:  # A folder with an @ in it, after a port, must be written with %40.
        fault = "It holds a password, which could be seen in your list of commands or be stored."
        raise Problem(_SOURCE, fault, "Leave it out, and you will be asked for it. In a folder's name, write @ as %40.")
    with suppress(ValueError):
        parts = urlsplit(text.strip(), allow_fragments=False)
        if parts.scheme in USUAL_PORTS and parts.username and parts.hostname and parts.path and not parts.query:
            port = parts.port or USUAL_PORTS[parts.scheme]
            return checked(WebAddress(parts.scheme, unquote(parts.username), parts.hostname, port, unquote(parts.path)))
    raise Problem(_SOURCE, "It needs sftp:// or ftps://, a user, a server and a folder.", _EXAMPLE)


def checked(address: WebAddress) -> WebAddress:
    """Returns the address with its folder in one spelling."""
    if not f"{address.user}{address.folder}".isprintable():
        raise Problem(_SOURCE, "The user or the folder has a character that cannot be in it.", "Type them again.")
    if not re.fullmatch(r"([\w-]{1,63}\.)*[\w-]{1,63}\.?|[0-9a-f.]*:[0-9a-f:.]+", address.host):
        raise Problem(_SOURCE, "The server's name cannot be right.", "It looks like example.org, with no folder.")
    parts = [part for part in address.folder.split("/") if part not in ("", ".")]
    return address._replace(folder="/" + "/".join(parts))
