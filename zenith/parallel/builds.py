"""Identifying an installation by the code and the versions on which a task's result depends."""

import ctypes
import hashlib
import importlib.util
import sys
from collections.abc import Collection, Iterable
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import numpy as np

_SOURCE_SUFFIXES = (".py", ".pl", ".lark")
_BUNDLED_THEORIES = "theories"
"""They are inside the package only in a wheel, and a task carries its own theory."""
_PL_VERSION_SYSTEM = 1


def describe_build(package: Path) -> str:
    """A line that is equal for two installations if their code and their versions are.

    The C is identified by its compiled files, since a wheel has no C sources and a checkout's may
    be newer than what was compiled. SWI-Prolog's version decides counts of inferences, and NumPy's
    decides streams of random numbers.
    """
    # An editable install keeps the extensions in a folder apart from the sources.
    folders = [*map(Path, sys.modules["zenith"].__path__), package]
    return (
        f"Zenith build {_digest([package], _SOURCE_SUFFIXES)}"
        f" with C extensions {_digest(folders, EXTENSION_SUFFIXES)}"
        f" on Python {sys.version_info.major}.{sys.version_info.minor},"
        f" NumPy {'.'.join(np.__version__.split('.')[:2])} and SWI-Prolog {_prolog_version()}"
    )


def _digest(folders: Iterable[Path], suffixes: Collection[str]) -> str:
    """A short hash of the relative names and the contents of the files that have the suffixes."""
    files = {
        file.relative_to(folder): file
        for folder in folders
        for file in folder.rglob("*")
        if file.suffix in suffixes and file.is_file()
    }
    digest = hashlib.sha256()
    for name in sorted(name for name in files if name.parts[0] != _BUNDLED_THEORIES):
        digest.update(bytes(name) + hashlib.sha256(files[name].read_bytes()).digest())
    return digest.hexdigest()[:8]


def _prolog_version() -> str:
    """The version of the library that janus is linked with. Asking it does not start Prolog."""
    spec = importlib.util.find_spec("janus_swi")
    extensions = Path(spec.origin).parent.glob("_swipl*.so") if spec and spec.origin else ()
    try:
        version = ctypes.CDLL(str(min(extensions))).PL_version_info(_PL_VERSION_SYSTEM)
    except (OSError, ValueError):
        return "(missing)"
    return f"{version // 10_000}.{version // 100 % 100}.{version % 100}"
