"""A web server that only this computer can reach."""

import logging
import socket
import threading

import waitress
from flask import Flask, abort, request

HOST = "127.0.0.1"


def start(app: Flask, port: int) -> int:
    """Serves until the program ends, and returns the port. 0 takes a free one. Raises OSError if it is taken."""

    @app.before_request
    def refuse_other_names() -> None:
        """Another site could read our pages by pointing its own name at this computer, so only our names pass."""
        if request.headers.get("Host", "").partition(":")[0] not in (HOST, "localhost"):
            abort(403)

    listener = socket.create_server((HOST, port))
    logging.getLogger("waitress").setLevel(logging.ERROR)
    # With one thread, no request can see another's work half done.
    threading.Thread(target=waitress.create_server(app, sockets=[listener], threads=1).run, daemon=True).start()
    return int(listener.getsockname()[1])
