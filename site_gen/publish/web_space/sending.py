"""Sending the site to web space: check the server, log in, compare, and carry the changes out."""

import re
import socket
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from importlib import import_module
from typing import NamedTuple

from site_gen.findings import Problem, Source, counted
from site_gen.publish import manifest, ownership
from site_gen.publish.guard import PAGE_SUFFIXES
from site_gen.publish.outgoing import BOOKKEEPING, Outgoing
from site_gen.publish.sent import SentFolder
from site_gen.publish.web_space import record
from site_gen.publish.web_space.address import WebAddress
from site_gen.publish.web_space.plan import Plan
from site_gen.publish.web_space.record import Sent
from site_gen.publish.web_space.report import about_rights, what_will_change
from site_gen.publish.web_space.server import Connection, Denied, Full, Lost, Server, WrongLogin
from site_gen.publish.web_space.survey import Survey, survey
from site_gen.publish.web_space.transfer import Transfer
from site_gen.publish.web_space.trust import require_trust

MOST_CONNECTIONS = 4
_FILES_FOR_A_CONNECTION = 10  # With fewer, logging in takes longer than it saves.
_AGAIN = "Send the site again, and only the rest will go."


class WebSpace(NamedTuple):
    address: WebAddress
    password: Callable[[], str]  # It is called only when the server is trusted, and no key lets us in.
    trust: str = ""  # The fingerprint that the user has accepted.
    takes_over: bool = False


class Occupied(Problem):
    """The folder has someone's site, which the user can tell us to take over."""


def send(
    site: Outgoing, to: WebSpace, memory: SentFolder, say: Callable[[str], None], progress: Callable[[int, int], None]
) -> None:
    address, source = to.address, Source(str(to.address))
    wanted = {path: _as_sent(site, path) for path in site.paths if path not in BOOKKEEPING}
    _refuse_odd_names(site)
    with ExitStack() as opened:
        with _before_anything_is_sent(address):
            server = _meet(address)
            require_trust(address, server.identity, to.trust, memory)
            first, password = _log_in(server, to)
            _enter(opened.enter_context(closing(first)), address)
            there = survey(first, wanted, source)
        plan = Plan(wanted, set(site.own), there)
        _refuse_what_is_not_ours(plan, there, to, source)
        say("\n".join(what_will_change(plan, there, site, address)))
        connections = [first]
        with suppress(Lost, Denied):  # A host may allow fewer connections.
            while len(connections) < min(MOST_CONNECTIONS, plan.size // _FILES_FOR_A_CONNECTION):
                further = opened.enter_context(closing(server.log_in(password)))
                further.enter(address.from_home)
                connections.append(further)
        with _while_sending(source):
            Transfer(site, plan, connections, progress).run(there)
        if plan.size:
            say("Sent.")
        with suppress(Lost, Denied):
            for warning in about_rights(first.listing(""), wanted):
                say(warning)


def _meet(address: WebAddress) -> Server:
    """Only the protocol's own module is imported, since that takes a good part of a second for SFTP."""
    server: Server = import_module(f"{__package__}.{address.protocol}").meet(address)
    return server


def _refuse_odd_names(site: Outgoing) -> None:
    if odd := next((path for path in site.own if re.search(r"[\x00-\x1f\ud800-\udfff]", path)), None):
        raise Problem(Source(ascii(odd)), "This file's name cannot be sent to a server.", "Rename it.")


def _as_sent(site: Outgoing, path: str) -> Sent:
    entry = site.built.get(path) or manifest.entry("", site.content(path))
    return Sent(manifest.checksum_of(entry), manifest.size_of(entry))


def _log_in(server: Server, to: WebSpace) -> tuple[Connection, str]:
    """Also returns the password that has worked, which is empty for a key."""
    if server.takes_keys:
        with suppress(WrongLogin):
            return server.log_in(""), ""
    source = Source(str(to.address))
    if not (password := to.password()):
        raise Problem(source, "The server needs a password.", "Type the one from your host's letter.")
    try:
        return server.log_in(password), password
    except WrongLogin:
        remedy = "Compare both with your host's letter, and try again."
        raise Problem(source, "The server does not accept this user and password.", remedy) from None


def _enter(connection: Connection, address: WebAddress) -> None:
    try:
        connection.enter(address.from_home)
    except Denied:
        names = []
        with suppress(Denied):
            names = [name for name, item in connection.listing("").items.items() if item.kind != "file"]
        known = ", ".join(sorted(name for name in names if not name.startswith("."))[:10])
        hint = f" Your home folder there has: {known}." if known else ""
        remedy = f"Check its name, or make it with your host's file manager.{hint}"
        raise Problem(Source(str(address)), "The server has no such folder, or you may not open it.", remedy) from None


def _refuse_what_is_not_ours(plan: Plan, there: Survey, to: WebSpace, source: Source) -> None:
    if found := there.record:
        here = plan.when_sent
        if others := ownership.of_another_site((found.contests, found.series), (here.contests, here.series)):
            fault = f"This folder holds the site of other contests ({others}), so it was left as it is."
            raise Problem(source, fault, "Name another folder, or empty this one if that site is no longer needed.")
    if in_the_way := plan.obstacles + (plan.strangers if found else []):
        more = f" and {counted(len(in_the_way) - 1, 'other name')}" if in_the_way[1:] else ""
        fault = f"Nothing was sent, because the site needs {in_the_way[0]}{more}, and what is there is someone else's."
        remedy = (
            "Remove or rename that on the server. If you have uploaded the site in another way meanwhile, "
            f"delete {record.NAME} there, and send the site again."
        )
        raise Problem(source, fault, remedy)
    pages = sorted((path for path in there.items if path.lower().endswith(PAGE_SUFFIXES)), key=len)
    if not (found or to.takes_over) and (theirs := [*plan.strangers, *pages]):
        origin = (
            "its record of what was sent is damaged"
            if there.record_file == record.NAME
            else "site-gen has not sent them"
        )
        fault = f"This folder has files such as {(pages or theirs)[0]}, and {origin}. {_taking_over_would(plan)}"
        raise Occupied(source, fault, "If that is right, add --take-over. If not, name another folder.")


def _taking_over_would(plan: Plan) -> str:
    if not plan.strangers:
        return "Your site would stand beside them, and replace none."
    examples = ", ".join(sorted(plan.strangers, key=lambda path: (path != "index.html", len(path)))[:3])
    return (
        f"Your site would replace {len(plan.strangers):,} of them ({examples}{', ...' if plan.strangers[3:] else ''})."
    )


@contextmanager
def _before_anything_is_sent(address: WebAddress) -> Iterator[None]:
    source = Source(address.server)
    try:
        yield
    except Lost as lost:
        if isinstance(lost.args[0], socket.gaierror):
            remedy = "Check its spelling, and that your computer is online."
            raise Problem(source, "No server of this name was found.", remedy) from None
        fault = f"The server does not answer by {address.protocol.upper()}{_reason(lost)}, so nothing was sent."
        remedy = "Check your connection, the server's name and port, and whether your host offers SFTP or FTPS."
        raise Problem(source, fault, remedy) from None
    except Denied as denied:
        fault = f"Nothing was sent, because the server has refused{_reason(denied)}."
        raise Problem(source, fault, "Ask your host, or try the other of SFTP and FTPS.") from None


@contextmanager
def _while_sending(source: Source) -> Iterator[None]:
    try:
        yield
    except Lost as lost:
        raise Problem(source, f"The connection has broken{_reason(lost)}.", f"No harm is done. {_AGAIN}") from None
    except Full as full:
        file = full.path or "any file"
        fault = f"The server could not store {file}, probably because your web space is full{_reason(full)}."
        raise Problem(source, fault, f"Make room there. {_AGAIN}") from None
    except Denied as denied:
        fault = f"The server does not let you change {denied.path or 'this folder'}{_reason(denied)}."
        raise Problem(source, fault, f"Check your rights to this folder, and the free space. {_AGAIN}") from None


def _reason(error: Exception) -> str:
    """A server's words are shown without the characters that a terminal would obey."""
    cause = error.args[0] if error.args else ""
    words = "no answer in time" if isinstance(cause, TimeoutError) else str(getattr(cause, "strerror", None) or cause)
    return f" ({''.join(filter(str.isprintable, words))[:200].strip(' .')})" if words else ""
