"""Starting SWI-Prolog, and the one function through which requests reach it."""

import ctypes
import importlib.util
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from zenith import limits
from zenith.errors import SetupError
from zenith.logic.terms import Literal, Struct, Term, Var
from zenith.theory.lexing import TOO_DEEP

_LIMITS = {
    "depth": limits.TERM_DEPTH,
    "too_deep": TOO_DEEP,
    "symbols": limits.TERM_SIZE,
    "inferences": limits.INFERENCES,
    "solutions": limits.SOLUTIONS,
    "cells": limits.ANSWER_BYTES // 8,
    "bits": limits.INTEGER_BITS,
}
_turn = threading.Lock()
"""The state under examination is asserted, so threads take turns."""


class PrologError(Exception):
    """A request raised an error in Prolog. Callers say whose fault it is."""


class PrologLimitError(PrologError):
    """A request went past a limit on inferences, answers or depth."""


def request(name: str, *inputs: object, meter: Callable[[int], None] | None = None) -> Any:
    """Call a predicate of bridge.pl. Every call is bounded, so Ctrl-C is never kept waiting.

    `meter` is told how many inferences the call took, even if it raised an error.
    """
    with _turn:
        janus = _janus()
        janus.attach_engine()  # On a thread that has none, `apply_once` would crash the process.
        try:
            used, kind, result = janus.apply_once("zenith_bridge", "serve", [name, *inputs])
        finally:
            janus.detach_engine()
    if meter:
        meter(used)
    if kind != "ok":
        raise (PrologLimitError if kind == "limit" else PrologError)(result)
    return result


def describe() -> str:
    """The version and the home of the SWI-Prolog in use."""
    flags = _janus().query_once("current_prolog_flag(version, V), current_prolog_flag(home, H)")
    return f"{flags['V'] // 10_000}.{flags['V'] // 100 % 100}.{flags['V'] % 100} at {flags['H']}"


def isolation_code() -> str:
    """The Prolog that loads a theory and keeps it to itself, which an export needs too."""
    return Path(__file__).with_name("isolation.pl").read_text("utf-8")


def encode(term: Term) -> object:
    if isinstance(term, Var):
        return ["v", term.name]
    if isinstance(term, Literal):
        return ["l", term.text]
    if isinstance(term, Struct):
        return ["c", term.name, *map(encode, term.args)]
    return term


def decode(encoded: Any) -> Term:
    if isinstance(encoded, (str, int)):  # A union would be built anew for every term.
        return encoded
    kind, name, *args = encoded
    if kind == "c":
        return Struct(name, tuple(map(decode, args)))
    return Var(name) if kind == "v" else Literal(name)


@cache
def _janus() -> Any:
    # The user's init.pl is looked for in the XDG folders, and must not change what a theory means.
    settings = {"XDG_CONFIG_HOME": os.devnull, "XDG_CONFIG_DIRS": os.devnull}
    try:
        if home := _matching_home():
            settings["SWI_HOME_DIR"] = str(home)
        with _environment(settings):
            import janus_swi  # noqa: PLC0415
    except (ImportError, OSError) as error:
        raise SetupError(
            f"SWI-Prolog cannot start ({error}); `zenith doctor` says what to do"
        ) from None
    bridge = str(Path(__file__).with_name("bridge.pl"))
    janus_swi.query_once("use_module(File)", {"File": bridge})
    janus_swi.apply_once("zenith_bridge", "serve", ["configure", list(map(list, _LIMITS.items()))])
    return janus_swi


def _matching_home() -> Path | None:
    """The home of the libswipl that janus was linked with.

    Left alone, that library takes the home of the first `swipl` on PATH, and aborts the process
    if it belongs to another version.
    """
    spec = importlib.util.find_spec("janus_swi")
    maps = Path("/proc/self/maps")
    if spec is None or spec.origin is None or not maps.exists():
        return None
    for extension in Path(spec.origin).parent.glob("_swipl*.so"):
        ctypes.CDLL(str(extension))
    mapped = (line.split(maxsplit=5)[-1] for line in maps.read_text().splitlines())
    folders = next((Path(path).parents for path in mapped if "/libswipl." in path), ())
    homes = (folder / name for folder in folders for name in (".", "swi-prolog", "swipl"))
    return next((home for home in homes if (home / "boot.prc").exists()), None)


@contextmanager
def _environment(settings: dict[str, str]) -> Iterator[None]:
    saved = {name: os.environ[name] for name in settings if name in os.environ}
    os.environ.update(settings)
    try:
        yield
    finally:
        for name in settings:
            del os.environ[name]
        os.environ.update(saved)
