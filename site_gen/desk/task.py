"""Long work, such as a build, that goes on while the page shows its progress."""

import logging
import threading
from collections.abc import Callable
from typing import NamedTuple

from site_gen.findings import Problem, Source
from site_gen.publish.web_space.sending import Occupied, WebSpace
from site_gen.publish.web_space.trust import Untrusted

_SECONDS_TO_STOP = 10
UNEXPECTED = "Something went wrong inside site-gen. The window in which you started it has the details for a report."


def sentence(problem: Problem) -> str:
    advice = problem.finding.advice
    return advice if problem.source == Source("") else f"{problem.source}: {advice}"


class Question(NamedTuple):
    """Sending has stopped at something that the user can allow. Until the answer, this holds the password in memory."""

    to: WebSpace
    problem: Untrusted | Occupied
    id: str  # The answer names this, so that a yes from an older tab cannot answer another question.

    @property
    def kind(self) -> str:
        if isinstance(self.problem, Occupied):
            return "occupied"
        return "changed" if self.problem.has_changed else "unknown"


class _Stopped(Exception):
    """It ends the work at its next report of progress, so that the work can clean up."""


class Task:
    def __init__(self, name: str, work: Callable[["Task"], None]) -> None:
        self.name = name
        self.share: float | None = None  # How much of the work is done, if that is known.
        self.count = ""
        self.lines: list[str] = []
        self.failure = ""
        self.question: Question | None = None
        self._must_stop = False
        self._thread = threading.Thread(target=self._run, args=[work], daemon=True)
        self._thread.start()

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    def progress(self, done: int, total: int) -> None:
        if self._must_stop:
            raise _Stopped
        self.share, self.count = done / total, f"{done:,} of {total:,} files"

    def drop_question(self, failure: str) -> None:
        self.failure, self.question = failure, None

    def stop(self) -> None:
        self._must_stop = True
        self._thread.join(_SECONDS_TO_STOP)

    def _run(self, work: Callable[["Task"], None]) -> None:
        try:
            work(self)
        except _Stopped:
            self.failure = "You have stopped it."
        except Problem as problem:
            self.failure = sentence(problem)
        except Exception:
            logging.exception(self.name)
            self.failure = UNEXPECTED
