"""Compiling C into shared libraries, which are kept in a folder of the user's own.

Nothing here is ever an error: without a library that loads, there is the interpreter.
"""

import hashlib
import os
import platform
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from zenith.engine.backend import _vm
from zenith.engine.cache import evict, private_folder

_FLAGS = ("-O1", "-shared", "-fPIC", "-x", "c")
_MOST_KEPT = 200
_TIMEOUT_SECONDS = 120


def load(source: str, flags: Sequence[str], *, may_compile: bool) -> object:
    """The kernel that some C defines, or None."""
    key = _digest(repr((source, *_FLAGS, *flags, platform.machine())).encode())
    folder = cache_folder()
    for library in folder.glob(f"{key}-*.so") if folder else ():
        # A library that is cut short could crash the loader, so its name has its checksum.
        with suppress(OSError):
            if library.name == _name(key, library):
                os.utime(library)
                return _vm.load(library)
    if may_compile and (command := compiler()):
        with suppress(OSError, subprocess.SubprocessError):
            return _built([*command, *flags, *_FLAGS], source, key, folder)
    return None


def compiler() -> list[str]:
    """The command in CC, or else the system's, or no words if there is no such program."""
    with suppress(ValueError):
        command = shlex.split(os.environ.get("CC", "")) or [shutil.which("cc") or "gcc"]
        if shutil.which(command[0]):
            return command
    return []


def cache_folder() -> Path | None:
    """The folder of kernels, or None if it cannot be made or another user can write to it."""
    return private_folder("kernels")


def _built(command: list[str], source: str, key: str, folder: Path | None) -> object:
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        library = Path(scratch, "kernel.so")
        subprocess.run(
            [*command, "-o", library, "-"],
            input=source.encode(),
            capture_output=True,
            check=True,
            timeout=_TIMEOUT_SECONDS,
        )
        if folder:
            library = library.replace(folder / _name(key, library))
            evict(folder, "*.so", _MOST_KEPT)
        return _vm.load(library)


def _name(key: str, library: Path) -> str:
    return f"{key}-{_digest(library.read_bytes())}.so"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
