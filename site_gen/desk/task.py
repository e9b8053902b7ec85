"""Long work, such as a build, that goes on while the page shows its progress."""

import logging
import threading
from collections.abc import Callable

from site_gen.findings import Problem, Source

UNEXPECTED = "Something went wrong inside site-gen. The window in which you started it has the details for a report."


def sentence(problem: Problem) -> str:
    advice = problem.finding.advice
    return advice if problem.source == Source("") else f"{problem.source}: {advice}"


class Task:
    def __init__(self, name: str, work: Callable[["Task"], None]) -> None:
        self.name = name
        self.share: float | None = None  # How much of the work is done, if that is known.
        self.lines: list[str] = []
        self.failure = ""
        self._thread = threading.Thread(target=self._run, args=[work], daemon=True)
        self._thread.start()

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    def progress(self, done: int, total: int) -> None:
        self.share = done / total

    def _run(self, work: Callable[["Task"], None]) -> None:
        try:
            work(self)
        except Problem as problem:
            self.failure = sentence(problem)
        except Exception:
            logging.exception(self.name)
            self.failure = UNEXPECTED
