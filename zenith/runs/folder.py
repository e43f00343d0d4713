"""The run folder, whose format docs/runs.md describes."""

import fcntl
import hashlib
import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from zenith import limits
from zenith.discovery.state import Content, Cycle, Entry, Map, Progress, State, Table
from zenith.errors import InputError, RunError
from zenith.files import read_text, write_atomically
from zenith.learning.models import model_from_data, model_to_data
from zenith.runs.settings import Settings
from zenith.theory.source import Source

FORMAT = 1
RUN_FILE = "run.json"
THEORY_FILE = "theory.pl"
_DAMAGE = (KeyError, TypeError, ValueError, AttributeError, RecursionError, InputError, zlib.error)


@dataclass(frozen=True)
class Run:
    theory: Source
    settings: Settings
    state: State
    games_digest: str | None = None
    """Identifies the recorded games that it learns from, wherever their files lie."""


def save(folder: Path, run: Run) -> None:
    """One file holds the whole run, and is replaced atomically. The theory is copied beside it."""
    model = run.state.model
    contents = {
        "theory": run.theory._asdict(),
        "settings": asdict(run.settings),
        "games_digest": run.games_digest,
        **asdict(replace(run.state, model=None)),
        "model": None if model is None else model_to_data(model),
    }
    data = {"format": FORMAT, "checksum": _checksum(contents), **contents}
    try:
        write_atomically(folder / RUN_FILE, json.dumps(data, indent=1) + "\n")
        if not (folder / THEORY_FILE).exists():
            write_atomically(folder / THEORY_FILE, run.theory.text)
    except OSError as error:
        raise RunError(f"{folder}: cannot save the run: {error.strerror}") from None


def load(folder: Path) -> Run:
    path = folder / RUN_FILE
    if not path.is_file():
        reason = f"it has no {RUN_FILE}" if folder.exists() else "there is no such folder"
        raise RunError(f"{folder}: not a run: {reason}")
    try:
        return _decoded(json.loads(read_text(path, limits.RUN_BYTES)), path)
    except json.JSONDecodeError as error:
        raise RunError(f"{path}:{error.lineno}: the run is damaged: {error.msg}") from None
    except _DAMAGE as error:
        raise RunError(f"{path}: the run is damaged: {type(error).__name__}: {error}") from None


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Make the folder if need be, and keep other processes from writing a run to it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder, os.O_RDONLY)
    except OSError as error:
        raise RunError(f"{folder}: cannot be a run folder: {error.strerror}") from None
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise RunError(f"{folder}: another process is working on this run") from None
        yield
    finally:
        os.close(descriptor)


def _decoded(data: dict[str, Any], path: Path) -> Run:
    version, checksum = data.pop("format"), data.pop("checksum", None)
    if version != FORMAT:
        raise RunError(
            f"{path}: it has format {version}, but this Zenith reads only {FORMAT}; upgrade it"
        )
    if checksum != _checksum(data):
        raise RunError(f"{path}: the run is damaged or was edited: its checksum does not match")
    state = State(
        features=[Entry(**entry) for entry in data["features"]],
        active=data["active"],
        maps={name: Map(**each) for name, each in data["maps"].items()},
        tables=[Table(**table) for table in data.get("tables", ())],
        contents=[Content(**content) for content in data.get("contents", ())],
        progress=data["progress"] and Progress(**data["progress"]),
        board=data["board"],
        role_swap=data["role_swap"],
        pool=data["pool"],
        model=None if data["model"] is None else model_from_data(data["model"]),
        cycles=[Cycle(**cycle) for cycle in data["cycles"]],
        games=data["games"],
    )
    return Run(
        Source(**data["theory"]), Settings.of(**data["settings"]), state, data["games_digest"]
    )


def _checksum(contents: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(contents, sort_keys=True).encode()).hexdigest()
