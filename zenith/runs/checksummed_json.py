"""The JSON file that holds a run of any kind, with a format number and a SHA-256 checksum."""

import hashlib
import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypedDict, TypeVar

import msgspec

from zenith import limits
from zenith.errors import InputError, RunError
from zenith.files import read_text, write_atomically
from zenith.runs.kinds import KINDS, THEORY_FILE
from zenith.runs.schemas import DamageError, converted
from zenith.theory.source import Source

Stored = TypeVar("Stored")


class _Header(msgspec.Struct):
    format: int


class _Theory(TypedDict):
    label: str
    text: str


class FileSchema(msgspec.Struct):
    """The base of each kind of file's schema."""

    theory: _Theory


def save_checksummed(
    path: Path, version: int, theory: Source, rest: dict[str, Any], beside: Mapping[str, str]
) -> None:
    """Replace the file atomically. The files in `beside` are for users, and are written once."""
    contents = {"theory": theory._asdict(), **rest}
    data = {"format": version, "checksum": _checksum(contents), **contents}
    try:
        write_atomically(path, json.dumps(data, indent=1) + "\n")
        for name, text in {THEORY_FILE: theory.text, **beside}.items():
            if not path.with_name(name).exists():
                write_atomically(path.with_name(name), text)
    except OSError as error:
        raise RunError(f"{path.parent}: cannot save the run: {error.strerror}") from None


def load_checksummed(
    path: Path, version: int, decode: Callable[[dict[str, Any]], Stored]
) -> Stored:
    if not path.is_file():
        for other, holds in KINDS.items():
            if path.with_name(other).is_file():
                raise RunError(f"{path.parent}: it holds {holds}, not {KINDS[path.name]}")
        reason = f"it has no {path.name}" if path.parent.exists() else "there is no such folder"
        raise RunError(f"{path.parent}: not a run: {reason}")
    try:
        return decode(_verified(json.loads(read_text(path, limits.RUN_BYTES)), path, version))
    except json.JSONDecodeError as error:
        raise RunError(f"{path}:{error.lineno}: the run is damaged: {error.msg}") from None
    except DamageError as error:
        raise RunError(f"{path}: the run is damaged: {error}") from None
    except InputError as error:
        raise RunError(str(error)) from None
    except (ValueError, OverflowError, RecursionError):  # Python's own limits on numbers and depth.
        raise RunError(f"{path}: the run is damaged: a value is too large or too deep") from None


def _verified(data: Any, path: Path, version: int) -> dict[str, Any]:
    """A file's contents, once its format and checksum are known to be right."""
    found = converted(data, _Header).format
    contents = {key: value for key, value in data.items() if key not in ("format", "checksum")}
    if found != version:
        raise RunError(
            f"{path}: it has format {found}, but this Zenith reads only {version}; upgrade it"
        )
    if data.get("checksum") != _checksum(contents):
        raise RunError(f"{path}: the run is damaged or was edited: its checksum does not match")
    return contents


def _checksum(contents: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(contents, sort_keys=True).encode()).hexdigest()
