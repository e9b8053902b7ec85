"""The limits of free static hosts."""

from collections import Counter
from collections.abc import Iterator, Mapping

from site_gen.model.settings import SiteSettings

_MEBIBYTE = 2**20
_GITHUB_BYTES = 10**9
_GITHUB_FILE_BYTES = 100 * _MEBIBYTE
_CLOUDFLARE_FILES = 20_000
_CLOUDFLARE_FILE_BYTES = 25 * _MEBIBYTE
_NETLIFY_FILES_IN_FOLDER = 54_000


def passed_limits(settings: SiteSettings, sizes: Mapping[str, int]) -> Iterator[str]:
    fewer = "List fewer `languages`, or move older contests to a site of their own."
    if settings.certificate_languages == "all":
        fewer = 'Set certificate_languages = "home", or list fewer `languages`.'
    if settings.certificate_files == "each":
        fewer = f'certificate_files = "shared" saves the most. {fewer}'
    if settings.host == "github-pages":
        if (total := sum(sizes.values())) > _GITHUB_BYTES:
            yield f"The site has {total / 10**6:,.0f} MB, and GitHub Pages takes 1 GB. {fewer}"
        yield from _too_large(sizes, _GITHUB_FILE_BYTES, "GitHub")
    elif settings.host == "cloudflare-pages":
        if len(sizes) > _CLOUDFLARE_FILES:
            limit = f"Cloudflare Pages' free plan takes {_CLOUDFLARE_FILES:,}"
            yield f"The site has {len(sizes):,} files, and {limit}. {fewer}"
        yield from _too_large(sizes, _CLOUDFLARE_FILE_BYTES, "Cloudflare Pages")
    elif settings.host == "netlify":
        for folder, count in Counter(path.rpartition("/")[0] for path in sizes).items():
            if count > _NETLIFY_FILES_IN_FOLDER:
                yield (
                    f"{folder} has {count:,} files, and Netlify takes {_NETLIFY_FILES_IN_FOLDER:,} in a folder. "
                    "Move older contests to a site of their own, or choose another `host`."
                )


def _too_large(sizes: Mapping[str, int], limit: int, host: str) -> Iterator[str]:
    for path, size in sizes.items():
        if size > limit:
            yield (
                f"{path} has {size / _MEBIBYTE:,.0f} MiB, and {host} takes {limit // _MEBIBYTE} MiB in a file. "
                "Make it smaller, or choose another `host`."
            )
