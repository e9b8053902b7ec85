"""What sending says about the folder on the server."""

from collections.abc import Collection, Iterator

from site_gen.publish.outgoing import Outgoing, described
from site_gen.publish.web_space.address import WebAddress
from site_gen.publish.web_space.plan import Plan
from site_gen.publish.web_space.server import Listing
from site_gen.publish.web_space.survey import Survey


def what_will_change(plan: Plan, there: Survey, site: Outgoing, address: WebAddress) -> Iterator[str]:
    """The first time, all files that are left alone are named. Later, all of those in the site's own folders are."""
    named = plan.among_ours if there.record else plan.difference.kept
    if plan.size:
        yield f"Sending to {address}, where this will change:"
        yield from described(plan.difference._replace(kept=sorted({*plan.difference.kept} - {*named})), site.own)
    else:
        yield f"The site at {address} is up to date."
    if named:
        yield "  These are there too, and are left alone. Delete any that should not stay online:"
        yield from (f"    {path}" for path in named)
    if there.cut_short and (site.own or not there.record):
        folders = ", ".join(f"{folder}/" for folder in sorted(there.cut_short))
        yield f"  The server lists only a part of {folders}. Look there yourself for files that should not stay online."
    if later := ", ".join(plan.removed_next_time):
        yield f"  Send the site once more, to remove {later}. A new file differs from it only in capital letters."


def about_rights(top_folder: Listing, paths: Collection[str]) -> Iterator[str]:
    """A server may refuse to set rights. Whether that matters shows in what it lists afterwards."""
    ours = {path.partition("/")[0] for path in paths}
    if closed := sorted(name for name, item in top_folder.items.items() if name in ours and not item.is_public):
        yield (
            f"Only you may read {', '.join(closed[:5])} on the server, so visitors may get an error. "
            "In your host's file manager, give the site's files the rights 644, and its folders 755."
        )
