"""SFTP, by asyncssh. Each connection has an event loop of its own, so that any one thread can use it."""

import asyncio
import stat
import warnings
from collections.abc import Awaitable, Callable
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from site_gen.publish.web_space import server
from site_gen.publish.web_space.address import WebAddress
from site_gen.publish.web_space.server import Denied, Full, Identity, Item, Listing, Lost, Server, WrongLogin

with warnings.catch_warnings(
    action="ignore"
):  # Its import warns of outdated code inside it, which is no news for users.
    import asyncssh

T = TypeVar("T")
_BLOCK_BYTES = 32_768  # Each block has its own time limit, so a slow line is not taken for a dead one.
_KEY_FILES = ("id_ed25519", "id_ecdsa", "id_rsa")
# In OpenSSH's order, so that the fingerprint is the one that `ssh` shows.
_KEY_TYPES = "ssh-ed25519,ecdsa-sha2-nistp256,ecdsa-sha2-nistp384,ecdsa-sha2-nistp521,rsa-sha2-512,rsa-sha2-256,ssh-rsa"
_BROKEN = (asyncssh.SFTPConnectionLost, asyncssh.SFTPNoConnection, asyncssh.SFTPBadMessage)


def meet(address: WebAddress) -> Server:
    options = asyncssh.SSHClientConnectionOptions(config=None, client_keys=None, server_host_key_algs=_KEY_TYPES)
    with closing(_Loop()) as loop:
        key = loop.run(lambda: asyncssh.get_server_host_key(address.host, address.port, config=None, options=options))
    if key is None:
        raise Lost("it shows no key")
    return Server(Identity("key", key.get_fingerprint()), partial(_Connection, address, key), takes_keys=True)


class _Loop:
    def __init__(self) -> None:
        self._loop = asyncio.new_event_loop()

    def run(self, work: Callable[[], Awaitable[T]]) -> T:
        async def in_time() -> T:
            async with asyncio.timeout(server.PATIENCE_SECONDS):
                return await work()

        try:
            return self._loop.run_until_complete(in_time())
        except asyncssh.PermissionDenied:
            raise WrongLogin from None
        except asyncssh.HostKeyNotVerifiable:
            raise Lost("it has shown another key than a moment ago") from None
        except asyncssh.SFTPError as error:
            raise (Lost if isinstance(error, _BROKEN) else Denied)(error.reason) from None
        except (OSError, asyncssh.Error) as error:
            raise Lost(error) from None

    def call_soon(self, function: Callable[[], None]) -> None:
        """Any thread may call this."""
        self._loop.call_soon_threadsafe(function)

    def close(self) -> None:
        if self._loop.is_running():  # After Ctrl-C, another thread may still be in it. The program is ending anyway.
            return
        for task in asyncio.all_tasks(self._loop):
            task.cancel()
        self._loop.run_until_complete(asyncio.sleep(0.01))  # Closing a socket takes the loop a few turns.
        self._loop.close()


def _own_keys(passphrase: str | None) -> list[asyncssh.SSHKey]:
    keys = []
    for name in _KEY_FILES:
        with suppress(OSError, asyncssh.KeyImportError, asyncssh.KeyEncryptionError):
            keys.append(asyncssh.read_private_key(Path.home() / ".ssh" / name, passphrase))
    return keys


class _Connection:
    def __init__(self, address: WebAddress, key: asyncssh.SSHKey, password: str) -> None:
        """The user's own keys are tried first. A password that opens one of them is never sent to the server."""
        self._loop, self._folder = _Loop(), "."
        self._ssh: asyncssh.SSHClientConnection | None = None
        keys = _own_keys(password or None)
        is_passphrase = len(keys) > len(_own_keys(None))
        connect = partial(
            asyncssh.connect,
            address.host,
            address.port,
            username=address.user,
            password=None if is_passphrase else password or None,
            known_hosts=([key], [], []),
            config=None,  # What is in ~/.ssh/config for other servers must not break a plain login.
        )

        async def log_in() -> asyncssh.SFTPClient:
            try:
                self._ssh = await connect(
                    client_keys=keys
                )  # With no keys of ours, it looks for some, and for an agent.
            except asyncssh.KeyImportError:
                self._ssh = await connect(client_keys=None)
            return await self._ssh.start_sftp_client(path_errors="replace")

        try:
            self._sftp = self._loop.run(log_in)
        except BaseException:
            self.close()
            raise

    def _at(self, path: str) -> str:
        return f"{self._folder}/{path}"

    def enter(self, folder: str) -> None:
        if not self._loop.run(lambda: self._sftp.isdir(folder)):
            raise Denied("No such folder")
        self._folder = folder.removesuffix("/")

    def listing(self, folder: str) -> Listing:
        names = self._sftp.scandir(self._at(folder))

        async def some_more() -> dict[str, Item]:
            items = {}
            async for name in names:
                items[str(name.filename)] = _item(name.attrs)
                if len(items) == 1_000:  # A long list has its time for each part.
                    break
            return items

        found: dict[str, Item] = {}
        while more := self._loop.run(some_more):
            found |= more
        return Listing(found)

    def size_of(self, path: str) -> int | None:
        async def ask() -> int | None:
            with suppress(asyncssh.SFTPNoSuchFile, asyncssh.SFTPNoSuchPath):
                return (await self._sftp.lstat(self._at(path))).size
            return None

        return self._loop.run(ask)

    def read(self, path: str) -> bytes:
        file: asyncssh.SFTPClientFile = self._loop.run(lambda: self._sftp.open(self._at(path), "rb"))

        async def next_block() -> bytes:
            block: bytes = await file.read(_BLOCK_BYTES)
            return block

        content = b"".join(iter(lambda: self._loop.run(next_block), b""))
        self._loop.run(file.close)
        return content

    def write(self, path: str, content: bytes) -> None:
        file = self._loop.run(lambda: self._full_or(self._sftp.open(self._at(path), "wb")))
        try:
            for block in (content[start : start + _BLOCK_BYTES] for start in range(0, len(content), _BLOCK_BYTES)):
                self._loop.run(partial(self._full_or, file.write(block)))
        except Denied:
            with suppress(Denied):
                self._loop.run(file.close)  # A file that is still open keeps its room when it is removed.
            raise
        with suppress(Denied):  # Some servers know no such rights.
            self._loop.run(lambda: file.chmod(server.FILE_MODE))
        self._loop.run(lambda: self._full_or(file.close()))

    @staticmethod
    async def _full_or(work: Awaitable[T]) -> T:
        """In the usual version of SFTP, a full disk has no error of its own. It is only a "failure"."""
        try:
            return await work
        except (asyncssh.SFTPFailure, asyncssh.SFTPNoSpaceOnFilesystem, asyncssh.SFTPQuotaExceeded) as error:
            raise Full(error.reason) from None

    def rename(self, old: str, new: str) -> None:
        async def either_way() -> None:
            try:
                await self._sftp.posix_rename(self._at(old), self._at(new))
            except asyncssh.SFTPOpUnsupported:
                await self._sftp.rename(self._at(old), self._at(new))

        self._loop.run(either_way)

    def remove(self, path: str) -> None:
        self._loop.run(lambda: self._sftp.remove(self._at(path)))

    def make_folder(self, path: str) -> None:
        self._loop.run(lambda: self._full_or(self._sftp.mkdir(self._at(path))))

    def open_to_all(self, folder: str) -> None:
        with suppress(Denied):
            self._loop.run(lambda: self._sftp.chmod(self._at(folder), server.FOLDER_MODE))

    def remove_folder(self, path: str) -> None:
        self._loop.run(lambda: self._sftp.rmdir(self._at(path)))

    def cut(self) -> None:
        if self._ssh:
            self._loop.call_soon(self._ssh.abort)

    def close(self) -> None:
        self.cut()  # All work has had its answer, and a server that is gone would give no further one.
        self._loop.close()


def _item(about: asyncssh.SFTPAttrs) -> Item:
    mode = about.permissions or server.FILE_MODE
    if stat.S_ISLNK(mode):
        return Item("link")
    if stat.S_ISDIR(mode):
        return Item("folder", is_public=bool(mode & stat.S_IXOTH))
    return Item("file", about.size or 0, is_public=bool(mode & stat.S_IROTH))
