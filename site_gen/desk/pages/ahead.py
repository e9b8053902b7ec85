"""The work that no page has to wait for. A page asks for it once it is shown, so it is done while someone reads."""

from contextlib import suppress
from heapq import nlargest

from flask import Blueprint, Response, request

from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.pages import publishing
from site_gen.desk.pages.common import workspace
from site_gen.findings import Problem

routes = Blueprint("ahead", __name__)
_MOST_TABLES = 3  # The workspace keeps only a few grids.


@routes.post("/ahead")
def work() -> Response:
    project = workspace()
    with suppress(Problem, OSError):  # A page that needs the same thing will report it.
        project.catch_up()
        if folder := project.contests.get(request.args.get("of", "")):
            project.kept(("prepared", folder.id), lambda: _prepare_slow_pages(folder))
    return Response(status=204)


def _prepare_slow_pages(folder: ContestFolder) -> None:
    project, present = workspace(), [table for table in folder.tables if table.path.is_file()]
    for table in nlargest(_MOST_TABLES, present, key=lambda table: table.path.stat().st_size):
        project.grid(folder, table)
    if judged := project.judged(folder.id):
        judged.document()  # The next step's effect starts from it.
        publishing.prepare_comparison(folder.id)
