"""The cache on disk of work that depends only on a theory's text and on Zenith's build.

Nothing here is ever an error: an entry that is missing, damaged or unwritable is computed again.
Each entry has a checksum and is renamed into place whole, so processes need no lock to share it.
"""

import hashlib
import os
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import TypeVar

import msgspec

from zenith.logic.terms import struct, variant
from zenith.parallel.builds import describe_build
from zenith.theory.side_effects import file_warnings, rule_faults
from zenith.theory.theory import Theory

FOLDER_VARIABLE = "ZENITH_CACHE"
_MOST_ENTRIES, _MOST_BYTES = 2000, 256 * 2**20
_CHECKSUM_BYTES = 32

_Value = TypeVar("_Value")


def cached(kind: str, text: str, schema: type[_Value], compute: Callable[[], _Value]) -> _Value:
    """What `compute` returns for a text. `schema` is its type, which msgspec must support."""
    if (folder := private_folder("rules")) is None:
        return compute()
    key = hashlib.sha256(repr((kind, _build(), text)).encode()).hexdigest()
    with suppress(OSError, zlib.error, msgspec.DecodeError):
        if (payload := _read(folder / key)) is not None:
            return msgspec.msgpack.decode(zlib.decompress(payload), type=schema)
    value = compute()
    with suppress(OSError):
        _write(folder / key, zlib.compress(msgspec.msgpack.encode(value), 1))
        evict(folder, "[0-9a-f]*", _MOST_ENTRIES, _MOST_BYTES)
    return value


def cached_for(
    theory: Theory, kind: str, schema: type[_Value], compute: Callable[[], _Value]
) -> _Value:
    """Like `cached`, for a loaded theory. Rules with side effects are never cached."""
    text = _identity(theory)
    return compute() if text is None else cached(kind, text, schema, compute)


def private_folder(name: str) -> Path | None:
    """A folder of the cache, or None if it cannot be made or another user can write to it."""
    with suppress(OSError, RuntimeError):
        base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        folder = Path(os.environ.get(FOLDER_VARIABLE) or Path(base, "zenith"), name).absolute()
        folder.mkdir(0o700, parents=True, exist_ok=True)
        status = folder.stat()
        if status.st_uid == os.geteuid() and not status.st_mode & 0o022:
            return folder
    return None


def evict(folder: Path, pattern: str, most_files: int, most_bytes: float = float("inf")) -> None:
    """Remove the least recently used of the files that match a pattern, until the rest fit."""
    with suppress(OSError):  # Another process may be evicting too.
        files = [(file.stat(), file) for file in folder.glob(pattern)]
        for rank, (status, file) in enumerate(sorted(files, key=lambda each: -each[0].st_mtime)):
            most_bytes -= status.st_size
            if rank >= most_files or most_bytes < 0:
                file.unlink()


@cache
def _build() -> str:
    return describe_build(Path(__file__).parents[1])


@lru_cache(8)
def _identity(theory: Theory) -> str | None:
    """A theory's text, with the clauses that its directives asserted, perhaps by chance."""
    module = theory.prolog
    if any(file_warnings(module)) or any(rule_faults(module)):
        return None
    added = (c for each in module.clauses().values() for c in each if not c.line)
    clauses = [variant(struct(":-", clause.head, clause.body)) for clause in added]
    return repr((theory.source.text, clauses, theory.axes))


def _read(path: Path) -> bytes | None:
    data = path.read_bytes()
    checksum, payload = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
    with suppress(OSError):
        os.utime(path)
    return payload if checksum == _checksum(path, payload) else None


def _write(path: Path, payload: bytes) -> None:
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        partial = Path(scratch, path.name)
        partial.write_bytes(_checksum(path, payload) + payload)
        partial.replace(path)


def _checksum(path: Path, payload: bytes) -> bytes:
    """It covers the entry's name, so that one entry cannot pass for another."""
    return hashlib.sha256(path.name.encode() + payload).digest()
