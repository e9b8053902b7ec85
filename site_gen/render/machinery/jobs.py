"""Units of rendering. A job is plain data: its fields are all that its files depend on, besides the context."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.renderer import Renderer


class Job(Protocol):
    def paths(self, context: SiteContext) -> Sequence[str]: ...

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        """Yields the content of each file, in the order of `paths`."""


class Part(NamedTuple):
    """Jobs whose files depend on the settings of these contests, and of no other."""

    contests: tuple[str, ...]
    jobs: Sequence[Job]


def in_each_language(path: str, context: SiteContext) -> list[str]:
    return [f"{language}/{path}" for language in context.languages]


class Page(NamedTuple):
    """One page, in every language."""

    path: str
    template: str
    view: object

    def paths(self, context: SiteContext) -> list[str]:
        return in_each_language(self.path, context)

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        up = "../" * self.path.count("/")
        for language in renderer.context.languages:
            yield renderer.render(self.template, language, page=self.view, path=self.path, up=up, root=f"../{up}")


class RootFile(NamedTuple):
    """A file from a template that serves all languages."""

    path: str
    template: str
    view: object = None

    def paths(self, context: SiteContext) -> list[str]:
        return [self.path]

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        yield renderer.render(self.template, renderer.context.settings.languages[0], page=self.view)


class ReadyFile(NamedTuple):
    path: str
    content: bytes

    def paths(self, context: SiteContext) -> list[str]:
        return [self.path]

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        yield self.content
