"""FTP with TLS, which starts on the usual port 21 ("explicit FTPS")."""

import ftplib
import hashlib
import io
import posixpath
import re
import socket
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial

from site_gen.publish.web_space import server
from site_gen.publish.web_space.address import WebAddress
from site_gen.publish.web_space.server import Denied, Full, Identity, Item, Listing, Lost, Server, WrongLogin

# Not every server has the newer command MLSD, and it may show a link as a folder. So these are the lines of LIST.
_DAY = r"([^\d\s]\S* +\d\d?|\d\d? +[^\d\s]\S*|\d{4}-\d\d-\d\d)"  # Dec 20, 20 Dec or 2026-12-20.
_UNIX_LINE = re.compile(
    rf"(?P<kind>\S)\S{{6}}(?P<others>\S{{3,}}) +\d+ +\S.*? (?P<size>\d+) +{_DAY} +(\d\d?:\d\d|\d{{4}}) (?P<name>.+)"
)
_WINDOWS_LINE = re.compile(r"[\d-]+ +[\d:]+([AP]M)? +(?P<size><\w+>|\d+) +(?P<name>.+)")
_DISK_IS_FULL = re.compile(r"452|552|451|.*\b(no space|quota|disk full)", re.IGNORECASE)
_BROKEN = ("421", "425", "426")
_TOO_MANY = re.compile(r"too many|maximum", re.IGNORECASE)


def meet(address: WebAddress) -> Server:
    with _translated():
        try:
            context, is_verified = ssl.create_default_context(), True
            fingerprint = _fingerprint_at(address, context)
        except ssl.SSLCertVerificationError:
            context, is_verified = ssl.create_default_context(), False
            context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
            fingerprint = _fingerprint_at(address, context)
    log_in = partial(_Connection, address, context, None if is_verified else fingerprint)
    return Server(Identity("certificate", fingerprint, is_verified), log_in, takes_keys=False)


def _fingerprint_at(address: WebAddress, context: ssl.SSLContext) -> str:
    with closing(_Client(context, expected=None)) as client:
        client.open(address)
        return _fingerprint(client.sock)


def _fingerprint(connection: socket.socket | None) -> str:
    assert isinstance(connection, ssl.SSLSocket)
    return "SHA256:" + hashlib.sha256(connection.getpeercert(binary_form=True) or b"").hexdigest().upper()


class _Client(ftplib.FTP_TLS):
    def __init__(self, context: ssl.SSLContext, expected: str | None) -> None:
        """`expected` is the fingerprint that each connection must have, where the context verifies nothing."""
        super().__init__(context=context, timeout=server.PATIENCE_SECONDS)
        self._expected = expected
        self.data: socket.socket | None = None  # The last connection for a file or a list.

    def open(self, address: WebAddress) -> None:
        self.connect(address.host, address.port)
        try:
            self.auth()
        except ftplib.error_perm:
            raise Denied("it offers no encryption, and without that your password is not sent") from None
        self._check(self.sock)

    def ntransfercmd(self, cmd: str, rest: int | str | None = None) -> tuple[socket.socket, int | None]:
        """Many servers take data only within the TLS session of the commands, which ftplib does not pass on."""
        connection, size = ftplib.FTP.ntransfercmd(self, cmd, rest)
        assert isinstance(self.sock, ssl.SSLSocket)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        secured = self.context.wrap_socket(connection, server_hostname=self.host, session=self.sock.session)
        self.data = secured
        self._check(secured)
        return secured, size

    def _check(self, connection: socket.socket | None) -> None:
        if self._expected not in (None, _fingerprint(connection)):
            raise Lost("it has shown another certificate than a moment ago")


class _Connection:
    def __init__(self, address: WebAddress, context: ssl.SSLContext, expected: str | None, password: str) -> None:
        self._ftp = _Client(context, expected)
        try:
            with _translated():
                self._ftp.open(address)
                try:
                    self._ftp.login(address.user, password)
                except (ftplib.error_perm, ValueError) as error:  # The server's words could repeat the password.
                    is_busy = _TOO_MANY.search(str(error))
                    raise (Denied("it has too many connections") if is_busy else WrongLogin()) from None
                self._ftp.prot_p()
                self._folder = self._ftp.pwd()
        except BaseException:
            self.close()
            raise

    def _at(self, path: str) -> str:
        return posixpath.join(self._folder, path)

    def enter(self, folder: str) -> None:
        with _translated():
            self._ftp.cwd(whole := posixpath.normpath(self._at(folder)))
        self._folder = whole

    def listing(self, folder: str) -> Listing:
        with _translated():
            self._ftp.cwd(self._at(folder))
            answer = self._ftp.retrbinary("LIST -a", (lines := io.BytesIO()).write)
        items = dict(_items_in(lines.getvalue().decode(errors="replace")))
        return Listing(items, is_cut_short="truncated" in answer.lower())

    def size_of(self, path: str) -> int | None:
        with _translated(), suppress(ftplib.error_perm):
            self._ftp.voidcmd("TYPE I")
            return self._ftp.size(self._at(path))
        return None

    def read(self, path: str) -> bytes:
        with _translated():
            self._ftp.retrbinary(f"RETR {self._at(path)}", (content := io.BytesIO()).write)
        return content.getvalue()

    def write(self, path: str, content: bytes) -> None:
        with _translated():
            try:
                self._store(path, content)
            except ftplib.Error as error:
                raise (Full(error) if _DISK_IS_FULL.match(str(error)) else error) from None
            with suppress(ftplib.error_perm):  # Some servers know no such rights.
                self._ftp.sendcmd(f"SITE CHMOD {server.FILE_MODE:o} {self._at(path)}")

    def _store(self, path: str, content: bytes) -> None:
        try:
            self._ftp.storbinary(f"STOR {self._at(path)}", io.BytesIO(content))
        except OSError as error:
            if not isinstance(error, TimeoutError):
                self._ftp.voidresp()  # A server with a full disk hangs up on the data, and then says why.
            raise
        # In FTP, a connection that is cut looks like the end of the file.
        with suppress(ftplib.error_perm):
            if self._ftp.size(self._at(path)) != len(content):
                raise Lost("a file has arrived only in part")

    def rename(self, old: str, new: str) -> None:
        with _translated():
            self._ftp.rename(self._at(old), self._at(new))

    def remove(self, path: str) -> None:
        with _translated():
            self._ftp.delete(self._at(path))

    def make_folder(self, path: str) -> None:
        with _translated():
            self._ftp.mkd(self._at(path))

    def open_to_all(self, folder: str) -> None:
        with _translated(), suppress(ftplib.error_perm):
            self._ftp.sendcmd(f"SITE CHMOD {server.FOLDER_MODE:o} {self._at(folder)}")

    def remove_folder(self, path: str) -> None:
        with _translated():
            self._ftp.rmd(self._at(path))

    def cut(self) -> None:
        for connection in filter(None, (self._ftp.sock, self._ftp.data)):
            with suppress(OSError):
                socket.socket.shutdown(connection, socket.SHUT_RDWR)  # That of TLS would take the encryption off.

    def close(self) -> None:
        self._ftp.close()


@contextmanager
def _translated() -> Iterator[None]:
    try:
        yield
    except (ftplib.error_perm, ftplib.error_temp) as error:
        raise (Lost if str(error).startswith(_BROKEN) else Denied)(error) from None
    except (OSError, EOFError, ftplib.Error, UnicodeDecodeError) as error:
        raise Lost(error) from None


def _items_in(listing: str) -> Iterator[tuple[str, Item]]:
    for line in filter(None, re.split(r"\r?\n", listing)):
        if found := _UNIX_LINE.fullmatch(line):
            yield _unix_item(found)
        elif found := _WINDOWS_LINE.fullmatch(line):
            size = found["size"]
            other = Item("folder" if size == "<DIR>" else "link")
            yield found["name"], Item("file", int(size)) if size.isdigit() else other
        elif not re.fullmatch(r"\w+ \d+", line):  # Such as "total 12".
            raise Denied(f"its list of files has a line that cannot be understood: {line[:100]}")


def _unix_item(line: re.Match[str]) -> tuple[str, Item]:
    if line["kind"] == "l":
        return line["name"].partition(" -> ")[0], Item("link")
    if line["kind"] == "d":
        return line["name"], Item("folder", is_public=line["others"][2] in "xt")
    return line["name"], Item("file", int(line["size"]), is_public=line["others"][0] == "r")
