"""A static results-site generator for amateur-radio contests.

The commands are the interface. This package exports only its version; its modules are internal.
"""

from importlib.metadata import version

__version__ = version("site-gen")
__all__ = ["__version__"]
