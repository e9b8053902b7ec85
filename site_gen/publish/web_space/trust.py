"""Whether a server is the one that the committee means. This is settled before a password is sent."""

from site_gen.findings import Problem, Source
from site_gen.publish.sent import SentFolder
from site_gen.publish.web_space.address import WebAddress
from site_gen.publish.web_space.server import Identity

_VERIFIED = "verified"  # It is remembered for a certificate, which may be renewed, in place of its fingerprint.


class Untrusted(Problem):
    """The server is not known to be the right one. The user can say that it is, by naming its fingerprint."""

    def __init__(self, address: WebAddress, identity: Identity, fault: str, has_changed: bool) -> None:
        """With `has_changed`, it is not the server that was expected, and a mere yes is not enough."""
        self.fingerprint, self.has_changed = identity.fingerprint, has_changed
        fault = f"{fault} Your password was not sent."
        check = (
            "Ask your host for the fingerprint"
            if has_changed
            else "Look up the fingerprint in your host's letter or help pages"
        )
        super().__init__(
            Source(address.server), fault, f"{check}. If it is the one here, add --trust {self.fingerprint}"
        )


def require_trust(address: WebAddress, identity: Identity, accepted: str, memory: SentFolder) -> None:
    """`accepted` is the fingerprint that the user has just said yes to, if any."""
    server, kind = f"{address.protocol}://{address.server}", identity.kind
    known, shown = memory.trusted().get(server), _VERIFIED if identity.is_verified else identity.fingerprint
    is_sure = _is_same(accepted, identity) if accepted else identity.is_verified or known == shown
    if is_sure:
        if known != shown:
            memory.remember_trusted(server, shown)
        return
    if known not in (None, shown):
        fault = f"The server's {kind} has changed since the last time. Someone else may be posing as your server."
    elif accepted:
        fault = f"The server's {kind} is not the one that you have named."
    elif kind == "key":
        fault = "site-gen does not know this server's key yet."
    else:
        fault = "This server's certificate cannot be verified."
    raise Untrusted(address, identity, fault, has_changed=bool(known or accepted))


def _is_same(typed: str, identity: Identity) -> bool:
    """Hosts write a certificate's fingerprint with or without colons, and in either case."""
    typed, actual = (text.strip().removeprefix("SHA256:") for text in (typed, identity.fingerprint))
    return (typed.rstrip("=") if identity.kind == "key" else typed.replace(":", "").upper()) == actual
