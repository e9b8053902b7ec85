"""Carrying out a plan, in an order that leaves a working site wherever the connection breaks."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from queue import SimpleQueue

from site_gen.publish.guard import PAGE_SUFFIXES
from site_gen.publish.outgoing import Outgoing
from site_gen.publish.web_space import record
from site_gen.publish.web_space.plan import Plan
from site_gen.publish.web_space.server import Connection, Denied, Lost
from site_gen.publish.web_space.survey import Survey, draft_of


class Transfer:
    def __init__(
        self, site: Outgoing, plan: Plan, connections: Sequence[Connection], progress: Callable[[int, int], None]
    ) -> None:
        self._site, self._plan, self._connections, self._progress = site, plan, connections, progress
        self._done, self._total = 0, plan.size

    def run(self, there: Survey) -> None:
        plan, first = self._plan, self._connections[0]
        added, changed, removed, _ = plan.difference
        if there.record and there.record_file != record.NAME:
            first.rename(there.record_file, record.NAME)
        for path in there.drafts:
            first.remove(path)
        if self._total:
            _put(first, record.NAME, record.encode(plan.while_sending))
        for folder in sorted(plan.new_folders | plan.empty_folders):
            with _about(folder):
                if folder in plan.new_folders:
                    first.make_folder(folder)
                first.open_to_all(folder)
            self._progress(0, max(1, self._total))
        # New files come first, and changed pages last, so that no page links to a file that is not there yet.
        self._for_each(sorted(added, key=_is_page), self._send)
        self._for_each(sorted(changed, key=_is_page), self._send)
        self._for_each(removed, lambda connection, path: connection.remove(path))
        for folder in plan.old_folders:
            with suppress(Denied):  # It stays if someone else has files in it.
                first.remove_folder(folder)
        if self._total or there.record != plan.when_sent:
            _put(first, record.NAME, record.encode(plan.when_sent))

    def _send(self, connection: Connection, path: str) -> None:
        content = self._site.content(path)
        if not self._plan.may_have_arrived(path) or connection.read(path) != content:
            _put(connection, path, content)

    def _for_each(self, paths: Sequence[str], work: Callable[[Connection, str], None]) -> None:
        idle: SimpleQueue[Connection] = SimpleQueue()
        for connection in self._connections:
            idle.put(connection)
        has_failed = threading.Event()

        def with_a_connection(path: str) -> None:
            connection = idle.get()
            try:
                if not has_failed.is_set():
                    with _about(path):
                        work(connection, path)
            except BaseException:
                has_failed.set()
                raise
            finally:
                idle.put(connection)

        pool = ThreadPoolExecutor(len(self._connections))
        try:
            for _ in pool.map(with_a_connection, paths):
                self._done += 1
                self._progress(self._done, self._total)
        except KeyboardInterrupt:
            for connection in self._connections:
                connection.cut()
            raise
        finally:
            has_failed.set()
            pool.shutdown(cancel_futures=True)


def _is_page(path: str) -> bool:
    return path.endswith(PAGE_SUFFIXES)


@contextmanager
def _about(path: str) -> Iterator[None]:
    try:
        yield
    except Denied as denied:
        denied.path = path
        raise


def _put(connection: Connection, path: str, content: bytes) -> None:
    """No visitor can get half a file, since it gets its name only when it is whole."""
    try:
        connection.write(draft := draft_of(path), content)
    except Denied:
        with suppress(Denied, Lost):
            connection.remove(draft_of(path))
        raise
    try:
        connection.rename(draft, path)
    except Denied:
        # Some servers do not rename over a file. The old one is moved, so it stays if all renaming is forbidden.
        connection.rename(path, old := draft_of(f"{path}.old"))
        try:
            connection.rename(draft, path)
        except Denied:
            connection.rename(old, path)
            raise
        connection.remove(old)
