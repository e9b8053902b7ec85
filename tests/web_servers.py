"""What the tests' servers share, and the one for SFTP. They listen on the loopback address only."""

import asyncio
import errno
import os
import threading
from contextlib import contextmanager

import asyncssh

HOST, USER, PASSWORD = "127.0.0.1", "web@club", "s3cr3t wörd"


class WebServer:
    """The user's home folder is `home`, and the site's is `folder`."""

    def __init__(self, home):
        self.home, self.folder = home, home / "www"
        self.folder.mkdir(parents=True)
        self.passwords, self.stored, self.logins = [], [], 0  # What the server has been sent.
        self.commands_left = None  # After so many, it hangs up.
        self.before_each_command = lambda: None
        self.room = self.most_logins = None
        self.renames_over_files, self.is_stalled = True, False
        self.new_identity()

    def address(self, folder="/~/www"):
        return f"{self.protocol}://{USER}@{HOST}:{self.port}{folder}"

    def must_hang_up(self):
        self.before_each_command()
        if self.commands_left is None:
            return False
        self.commands_left -= 1
        return self.commands_left < 0

    def lets_in(self, user, password):
        self.passwords.append(password)
        is_right = (user, password) == (USER, PASSWORD)
        self.logins += is_right
        return is_right and (self.most_logins is None or self.logins <= self.most_logins)

    def require_room(self, size):
        if self.room is not None and size > self.room:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def require_free_name(self, path):
        if not self.renames_over_files and os.path.lexists(path):
            raise OSError(errno.EEXIST, os.strerror(errno.EEXIST))


class SftpServer(WebServer):
    protocol, user_key = "sftp", None

    def new_identity(self):
        self.key = asyncssh.generate_private_key("ssh-ed25519")
        self.fingerprint = self.key.get_fingerprint()
        if hasattr(self, "_listener"):
            self._listener.update(server_host_keys=[self.key])

    @contextmanager
    def running(self):
        loop = asyncio.new_event_loop()

        async def listen():
            return await asyncssh.listen(
                HOST, 0, server_host_keys=[self.key], server_factory=lambda: _Gate(self), sftp_factory=self._files
            )

        self._listener = loop.run_until_complete(listen())
        self.port = self._listener.get_port()
        (thread := threading.Thread(target=loop.run_forever, daemon=True)).start()
        yield self
        loop.call_soon_threadsafe(self._listener.close)
        loop.call_soon_threadsafe(loop.stop)
        thread.join()

    def _files(self, channel):
        return _SftpFiles(self, channel)


class _Gate(asyncssh.SSHServer):
    def __init__(self, server):
        self._server = server

    def password_auth_supported(self):
        return True

    def public_key_auth_supported(self):
        return True

    def validate_password(self, username, password):
        return self._server.lets_in(username, password)

    def validate_public_key(self, username, key):
        return self._server.user_key is not None and key.public_data == self._server.user_key.public_data


class _SftpFiles(asyncssh.SFTPServer):
    def __init__(self, server, channel):
        super().__init__(channel, chroot=os.fsencode(server.home))
        self._server = server

    def _on_disk(self, path):
        return self._server.home / path.decode().lstrip("/")

    def _command(self):
        if self._server.must_hang_up():
            self.connection.abort()
            raise asyncssh.SFTPConnectionLost("Hung up")

    def open(self, path, pflags, attrs):
        self._command()
        if self._server.is_stalled:
            return asyncio.sleep(60)
        file = super().open(path, pflags, attrs)
        if pflags & asyncssh.FXF_WRITE:
            self._on_disk(path).chmod(0o600)
            self._server.stored.append(os.fsdecode(path))
        return file

    def write(self, file_obj, offset, data):
        super().write(file_obj, offset, data[: len(data) // 2])
        self._command()
        self._server.require_room(offset + len(data))
        return super().write(file_obj, offset, data)

    def mkdir(self, path, attrs):
        self._command()
        self._on_disk(path).mkdir(0o700)

    def setstat(self, path, attrs):
        self._command()
        return super().setstat(path, attrs)

    def posix_rename(self, oldpath, newpath):
        self._command()
        if not self._server.renames_over_files:
            raise asyncssh.SFTPOpUnsupported("Not here")
        return super().posix_rename(oldpath, newpath)

    def remove(self, path):
        self._command()
        return super().remove(path)
