"""An FTPS server on the loopback address, which can fail in the ways of real ones."""

import datetime
import errno
import hashlib
import ipaddress
import logging
import os
import threading
from contextlib import contextmanager

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from pyftpdlib.authorizers import AuthenticationFailed, DummyAuthorizer
from pyftpdlib.filesystems import AbstractedFS
from pyftpdlib.handlers import TLS_DTPHandler, TLS_FTPHandler
from pyftpdlib.ioloop import IOLoop
from pyftpdlib.servers import FTPServer
from web_servers import HOST, PASSWORD, USER, WebServer


def write_certificate(path):
    """Writes a key with a certificate that it has signed itself, and returns the fingerprint."""
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name([x509.NameAttribute(x509.OID_COMMON_NAME, HOST)])
    now, day = datetime.datetime.now(datetime.UTC), datetime.timedelta(days=1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number(), now - day, now + day)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address(HOST))]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path.write_bytes(secret + certificate.public_bytes(pem))
    return "SHA256:" + hashlib.sha256(certificate.public_bytes(serialization.Encoding.DER)).hexdigest().upper()


class FtpsServer(WebServer):
    protocol, offers_tls, hides_dot_files, longest_list = "ftps", True, False, None

    def new_identity(self):
        self.certificate = self.home.with_name("certificate.pem")
        self.fingerprint = write_certificate(self.certificate)
        self._handler = _ftp_handler(self)
        if hasattr(self, "_listener"):
            self._handler.get_ssl_context()
            self._listener.handler = self._handler

    @contextmanager
    def running(self):
        logging.getLogger("pyftpdlib").addHandler(logging.NullHandler())  # With no handler, it sets up its own.
        self._listener, must_stop = FTPServer((HOST, 0), self._handler, IOLoop()), threading.Event()
        self.port = self._listener.address[1]

        def serve():
            while not must_stop.is_set():
                self._listener.ioloop.loop(0.02, blocking=False)
            self._listener.close_all()

        (thread := threading.Thread(target=serve, daemon=True)).start()
        yield self
        must_stop.set()
        thread.join()


def _ftp_handler(server):
    class Gate(DummyAuthorizer):
        def validate_authentication(self, username, password, handler):
            if not server.lets_in(username, password):
                raise AuthenticationFailed(f"The password {password} is wrong.")

    class Limited:
        def __init__(self, file):
            self._file = file

        def __getattr__(self, name):
            return getattr(self._file, name)

        def write(self, data):
            server.require_room(self._file.tell() + len(data))
            return self._file.write(data)

    class Files(AbstractedFS):
        def chdir(self, path):
            """The inherited one changes the folder of the whole process for a moment."""
            if not os.path.isdir(path):  # noqa: PTH112
                raise OSError(errno.ENOENT, os.strerror(errno.ENOENT))
            self.cwd = self.fs2ftp(path)

        def open(self, filename, mode):
            file = super().open(filename, mode)
            if "w" in mode:
                os.chmod(filename, 0o600)  # noqa: PTH101
                server.stored.append(filename)
            return Limited(file) if "w" in mode else file

        def mkdir(self, path):
            os.mkdir(path, 0o700)  # noqa: PTH102

        def rename(self, src, dst):
            server.require_free_name(dst)
            os.replace(src, dst)  # noqa: PTH105

        def listdir(self, path):
            names = sorted(name for name in super().listdir(path) if not (server.hides_dot_files and name[0] == "."))
            files = [name for name in names if not self.isdir(f"{path}/{name}")]
            left_out = files[server.longest_list :] if server.longest_list else []
            self.cmd_channel.was_cut_short = bool(left_out)
            return [name for name in names if name not in left_out]

    class Data(TLS_DTPHandler):
        def handle_error(self):
            self._resp = ("451 Failure writing to local file.", logging.debug)  # These are vsftpd's words.
            self.close()

    class Handler(TLS_FTPHandler):
        dtp_handler = Data
        certfile, ssl_context, authorizer, abstracted_fs = str(server.certificate), None, Gate(), Files
        tls_data_required, auth_failed_timeout, was_cut_short = True, 0, False

        def pre_process_command(self, line, cmd, arg):
            if server.must_hang_up():
                self.close()
            elif cmd == "AUTH" and not server.offers_tls:
                self.respond("500 Unknown command.")
            elif not (server.is_stalled and cmd in ("STOR", "RETR")):
                super().pre_process_command(line, cmd, arg)

        def respond(self, resp, *arguments, **named):
            if resp.startswith("226") and self.was_cut_short:
                resp, self.was_cut_short = "226 Output truncated", False
            super().respond(resp, *arguments, **named)

    Handler.authorizer.add_user(USER, PASSWORD, str(server.home), perm="elradfmwM")
    return Handler
