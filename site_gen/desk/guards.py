"""The desk shows members' homes and writes files, so it answers only its own pages."""

import secrets

from flask import Flask, Response, abort, request

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def guard(app: Flask, key: str) -> None:
    """Makes the app refuse requests that lack the key or come from other pages, and adds the security headers.

    The key comes in the address once, and after that in a cookie. `preview.server` checks the host's name.
    """
    # A browser sends a cookie to every port, so two desks need two names.
    cookie = f"desk-{secrets.token_hex(4)}"
    app.secret_key = secrets.token_bytes()
    app.config.update(SESSION_COOKIE_NAME=f"{cookie}-messages", SESSION_COOKIE_SAMESITE="Strict")

    def is_key(text: str | None) -> bool:
        return secrets.compare_digest((text or "").encode(), key.encode())

    @app.before_request
    def refuse_strangers() -> None:
        # The preview has another port, and so is another origin. But it is the same site, and gets the cookie sent.
        is_from_us = request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
        if not (is_key(request.args.get("key")) or (is_from_us and is_key(request.cookies.get(cookie)))):
            abort(403)
        if request.method not in ("GET", "HEAD") and request.headers.get("Origin") != request.host_url.rstrip("/"):
            abort(403)

    @app.after_request
    def add_headers(response: Response) -> Response:
        if is_key(request.args.get("key")):
            response.set_cookie(cookie, key, httponly=True, samesite="Strict")
        response.headers.update(_HEADERS)
        response.headers.setdefault("Cache-Control", "no-store")
        return response
