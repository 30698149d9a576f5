"""Keeps the built-in templates compiled between runs, as Python does its modules. A report never depends on it."""

from contextlib import suppress

import jinja2
from jinja2.bccache import Bucket, BytecodeCache, FileSystemBytecodeCache

from partscount import __version__


class _Cache(FileSystemBytecodeCache):
    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):  # A damaged file can raise anything, and is then written anew.
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def template_cache() -> BytecodeCache | None:
    """In Jinja's folder among the temporary files, which it uses only if no other user can write there."""
    try:
        return _Cache(pattern=f"partscount-{__version__}-{jinja2.__version__}-%s.cache")
    except (OSError, RuntimeError):
        return None
