"""A planned site whose files are rendered when they are asked for, so that a preview need not wait for them all."""

from collections.abc import Sequence
from urllib.parse import urlsplit

from site_gen.model.project import own_templates
from site_gen.publish.freshness import StampedPart, distinct_paths
from site_gen.publish.guard import folders_of
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.jobs import Job
from site_gen.render.machinery.renderer import Renderer


class LazySite:
    def __init__(self, parts: Sequence[StampedPart], context: SiteContext) -> None:
        self.prefix = urlsplit(context.settings.base_url).path or "/"
        self.folders = folders_of(distinct_paths(parts))
        self._renderer = Renderer(context)
        self._makers = {
            path: (part, number) for part in parts for number, stamp in enumerate(part.stamps) for path in stamp.paths
        }
        if own_templates(context.templates):
            self._try_each_template(parts)

    def file(self, path: str) -> bytes | None:
        if path not in self._makers:
            return None
        part, number = self._makers[path]
        contents = part.jobs.get()[number].render(self._renderer)
        return next(content for name, content in zip(part.stamps[number].paths, contents, strict=True) if name == path)

    def _try_each_template(self, parts: Sequence[StampedPart]) -> None:
        """Renders samples, so that most faults in own templates are known before this replaces the last good site."""
        samples: dict[str | None, Job] = {}
        for part in parts:
            samples |= {getattr(job, "template", None): job for job in part.jobs.get()}
        samples.pop(None, None)
        for job in samples.values():
            next(job.render(self._renderer))
