"""The benchmark's part for web space. It sends a site to the tests' own servers, on the loopback address."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

from site_gen.publish.web_space import record
from tools.measuring import CHECKOUT, OURS


def measure_web_space(project: Path, scratch: Path, correct_a_score: Callable[[Path], None]) -> None:
    """The project must be built."""
    sys.path.append(str(CHECKOUT / "tests"))
    from ftps_server import FtpsServer
    from web_servers import PASSWORD, SftpServer

    os.environ["SITE_GEN_PASSWORD"] = PASSWORD
    for kind in (SftpServer, FtpsServer):
        with kind(scratch / kind.protocol / "home").running() as server:
            for name in ("the first upload", "nothing changed", "one corrected score"):
                if name == "one corrected score":
                    correct_a_score(project)
                    OURS("build", project)
                server.stored.clear()
                run = OURS("deploy", project, "--web-space", server.address(), "--trust", server.fingerprint)
                files = sum(record.NAME not in path for path in server.stored)
                print(f"web space, {kind.protocol}, {name}: {files:,} files, {run}", flush=True)
            print(f"web space, its record: {(server.folder / record.NAME).stat().st_size / 1e6:.1f} MB")
