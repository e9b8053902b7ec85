"""Writing single files: whole or not at all, and with patience for programs that hold them open."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from site_gen.findings import Problem, Source

PATIENCE_SECONDS = 5


def patiently(change: Callable[..., object], *arguments: object) -> None:
    """Tries the change for some seconds, since on Windows a virus scanner or OneDrive may hold a file for a moment."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        with suppress(PermissionError):
            change(*arguments)
            return
        time.sleep(0.1)
    change(*arguments)


def write_file(path: Path, content: bytes, replace: bool = False, remedy: str = "Choose another name.") -> None:
    source = Source(str(path))
    if not replace and os.path.lexists(path):
        raise Problem(source, "This exists already, and was left as it is.", remedy)
    draft = path.with_name(f".{path.name}.{os.getpid()}")  # With a draft, a full disk cannot cost the old file.
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        patiently(draft.replace, path)
    except OSError as error:
        is_held = isinstance(error, PermissionError) and draft.exists()
        remedy = "Close it in the viewer or other program that has it open." if is_held else "Choose another place."
        raise Problem(source, f"The file cannot be written ({error.strerror}).", remedy) from None
    finally:
        with suppress(OSError):
            draft.unlink()
