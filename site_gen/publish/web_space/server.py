"""What sending needs from a server, whichever protocol it speaks."""

from collections.abc import Callable
from typing import Literal, NamedTuple, Protocol

PATIENCE_SECONDS = 15
FILE_MODE, FOLDER_MODE = 0o644, 0o755  # A web server runs as another user, who must be able to read them.


class Lost(Exception):
    """The server does not answer, or the connection has broken."""


class Denied(Exception):
    """The server has answered no. The message has its own words."""

    path = ""  # The file or folder that was being changed, if any.


class Full(Denied):
    """The server has begun to take a file, and has then refused it."""


class WrongLogin(Denied):
    pass


class Item(NamedTuple):
    kind: Literal["file", "folder", "link"]
    size: int = 0
    is_public: bool = True  # Others than its owner may read it, as far as the server tells.


class Listing(NamedTuple):
    items: dict[str, Item]
    is_cut_short: bool = False  # Some FTP servers list no more than some thousands of files.


class Identity(NamedTuple):
    kind: Literal["key", "certificate"]
    fingerprint: str
    is_verified: bool = False  # An authority that this computer trusts has signed the certificate.


class Connection(Protocol):
    """Paths are relative to the site's folder. Each method may raise `Lost` or `Denied`."""

    def enter(self, folder: str) -> None:
        """Makes this the site's folder."""

    def listing(self, folder: str) -> Listing: ...

    def size_of(self, path: str) -> int | None:
        """Returns None if there is no such file."""

    def read(self, path: str) -> bytes: ...

    def write(self, path: str, content: bytes) -> None:
        """Returns only when the server has all of it, and others may read it."""

    def rename(self, old: str, new: str) -> None:
        """Replaces a file that has the new name, if the server can do that."""

    def remove(self, path: str) -> None: ...

    def make_folder(self, path: str) -> None: ...

    def open_to_all(self, folder: str) -> None: ...

    def remove_folder(self, path: str) -> None: ...

    def cut(self) -> None:
        """Makes the work that another thread is doing on this connection fail at once."""

    def close(self) -> None: ...


class Server(NamedTuple):
    """A server that has shown who it is. No password has been sent to it yet."""

    identity: Identity
    log_in: Callable[[str], Connection]  # It takes the password, and refuses a server with any other identity.
    takes_keys: bool  # A login without a password may work.
