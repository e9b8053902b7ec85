"""Units of rendering. A job is plain data: its fields are all that its files depend on, besides the kit."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from site_gen.render.kit import Kit
from site_gen.render.studio import Studio


class Job(Protocol):
    def paths(self, kit: Kit) -> Sequence[str]: ...

    def render(self, studio: Studio) -> Iterator[bytes]:
        """The content for each of the paths."""


class Page(NamedTuple):
    """One page, in every language."""

    path: str
    template: str
    view: object

    def paths(self, kit: Kit) -> list[str]:
        return [f"{language}/{self.path}" for language in kit.languages]

    def render(self, studio: Studio) -> Iterator[bytes]:
        up = "../" * self.path.count("/")
        for language in studio.kit.languages:
            yield studio.render(self.template, language, page=self.view, path=self.path, up=up, root=f"../{up}")


class RootFile(NamedTuple):
    """A file from a template that serves all languages."""

    path: str
    template: str
    view: object = None

    def paths(self, kit: Kit) -> list[str]:
        return [self.path]

    def render(self, studio: Studio) -> Iterator[bytes]:
        yield studio.render(self.template, studio.kit.settings.languages[0], page=self.view)


class ReadyFile(NamedTuple):
    path: str
    content: bytes

    def paths(self, kit: Kit) -> list[str]:
        return [self.path]

    def render(self, studio: Studio) -> Iterator[bytes]:
        yield self.content
