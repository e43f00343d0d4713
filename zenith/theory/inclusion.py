"""Joining a theory's files into one text, as a C preprocessor joins headers.

Each directive that loads one of the theory's own files is replaced by that file's text. A run, an
export and a worker then carry the whole theory, and two theories never share a loaded file.
"""

import itertools
import os
import re
from collections.abc import Iterator
from pathlib import Path

from zenith import limits
from zenith.errors import TheoryError
from zenith.files import read_text
from zenith.logic.formulas import conjuncts
from zenith.logic.printing import write
from zenith.logic.terms import (
    CONS,
    NIL,
    Literal,
    Term,
    Var,
    arguments,
    indicator,
    is_ground,
    split_list,
    struct,
    subterms,
)
from zenith.theory.lexing import TOO_DEEP, line_at, loadable, sentences, too_deep_at
from zenith.theory.namespaces import Fragment, Unit, merged
from zenith.theory.runtime import decode, request
from zenith.theory.source import Source, line_marker

_MAY_LOAD = re.compile(
    r"\b(include|consult|ensure_loaded|load_files|use_module|reexport|autoload|module)\("
    r"|\buser\s*:|[:?]-\s*\[|\binitialization\W*\["
)
_LOADERS = {("include", 1), ("consult", 1), ("ensure_loaded", 1)} | set(
    itertools.product(("load_files", "use_module", "reexport", "autoload"), (1, 2))
)
_READING_FLAGS: dict[Term, Term] = {"double_quotes": "string", "back_quotes": "codes"}
"""The flags that last until the end of a file, with their defaults."""
_serial = itertools.count()


def with_included_files(source: Source, path: Path) -> Source:
    """The source with all its files, which are sought beside `path`. One file stays as it is."""
    if not _MAY_LOAD.search(source.text):
        return source
    joiner = _Joiner(path)
    fragments = list(joiner.file_fragments(path, source.text, joiner.main_unit))
    texts = merged(fragments, joiner.scratch, path)
    if not joiner.has_replaced and texts == [fragment.text for fragment in fragments]:
        return source
    lines = [line_marker(1, path.name)]
    for fragment, text in zip(fragments, texts, strict=True):
        if text.strip():
            lines += [line_marker(fragment.line, fragment.file), text.rstrip()]
    return Source(source.label, "\n".join([*lines, ""]))


class _Joiner:
    """Follows the directives that load files, in the order in which Prolog would."""

    def __init__(self, main: Path) -> None:
        self.scratch = f"zenith_outline_{next(_serial)}"
        """The Prolog module that collects the files' operators, so that their text can be read."""
        self.has_replaced = False
        self.main_unit = Unit()
        self._main = main
        self._open: list[Path] = []
        self._loaded = {main.resolve()}
        self._flags = dict(_READING_FLAGS)
        self._files = self._characters = 0

    def file_fragments(self, path: Path, text: str, unit: Unit) -> Iterator[Fragment]:
        if line := too_deep_at(text):
            raise TheoryError(f"{path}:{line}: {TOO_DEEP}")
        self._open.append(path.resolve())
        yield from self._fragments(path, re.sub(r"\A#!.*", "", loadable(text)), unit)
        self._open.pop()

    def _fragments(self, path: Path, text: str, unit: Unit) -> Iterator[Fragment]:
        name = "" if path == self._main else os.path.relpath(path, self._main.parent)
        kept_from, line, end = 0, 1, len(text)
        for start, stop in sentences(text):
            if text[start:stop] == "end_of_file.":
                end = start
                break
            if name and text[stop - 1] != ".":
                raise TheoryError(f"{path}:{line_at(text, start)}: this clause has no full stop")
            goal = self._directive(text[start:stop])
            if goal is not None and self._is_replaced(goal, unit):
                self.has_replaced = True
                yield Fragment(unit, name, line, text[kept_from:start])
                line += text.count("\n", kept_from, start)
                yield from self._replacement(goal, path, Fragment(unit, name, line, ""))
                kept_from, line = stop, line + text.count("\n", start, stop)
        yield Fragment(unit, name, line, text[kept_from:end])

    def _directive(self, sentence: str) -> Term | None:
        if not sentence.startswith((":-", "?-")):
            return None
        ((found, _),) = request("outline", self.scratch, [sentence])
        return decode(found[0]) if found else None

    def _is_replaced(self, goal: Term, unit: Unit) -> bool:
        """Whether a directive must go. It also notes what the directive says about its file."""
        is_main = unit is self.main_unit
        if indicator(goal) == ("set_prolog_flag", 2) and arguments(goal)[0] in self._flags:
            flag, value = arguments(goal)
            self._flags[flag] = value
        if indicator(goal) == ("module", 2):
            unit.declare_module(*arguments(goal))
            return not is_main
        if indicator(goal) == ("initialization", 1):
            return not is_main or _loads_files(arguments(goal)[0])
        return _loads_files(goal)

    def _replacement(self, goal: Term, path: Path, at: Fragment) -> Iterator[Fragment]:
        if indicator(goal) == ("module", 2):
            exported = split_list(arguments(goal)[1])[0]
            yield from (at.saying(each) for each in exported if indicator(each) == ("op", 3))
            yield from self._setting_flags(_READING_FLAGS, at)
        elif indicator(goal) == ("initialization", 1):
            (goal,) = arguments(goal)
            if _loads_files(goal):
                yield from self._replacement(goal, path, at)
            else:
                at.unit.initializations.append(at.saying(goal))
        else:
            for part in conjuncts(goal):
                yield from self._goal_fragments(part, path, at)

    def _goal_fragments(self, goal: Term, path: Path, at: Fragment) -> Iterator[Fragment]:
        if not _loads_files(goal):
            yield at.saying(goal)
            return
        how = "consult" if indicator(goal) == (CONS, 2) else indicator(goal)[0]
        for file in _files(goal):
            if (name := _file_name(file)) is None:
                yield at.saying(struct(how, file))
            elif found := _find(path.parent / name):
                yield from self._loading(how, found, f"{path}:{at.line}", at)
                yield from _aliases(goal, at)
            else:
                # The error is left for Prolog to raise, as the directive may be under a false `if`.
                message = f"cannot find the file {name} beside {path.name}"
                yield at.saying(struct("throw", struct("error", struct("zenith", message), NIL)))

    def _loading(self, how: str, path: Path, place: str, at: Fragment) -> Iterator[Fragment]:
        if how != "include" and path.resolve() in self._loaded:
            return
        if path.resolve() in self._open:
            raise TheoryError(f"{place}: {path.name} includes itself")
        text = read_text(path, limits.THEORY_BYTES)
        self._count(text, place)
        if how == "include":
            yield from self.file_fragments(path, text, at.unit)
            return
        flags, unit = dict(self._flags), Unit(at.unit.namespace)
        self._loaded.add(path.resolve())
        yield from self.file_fragments(path, text, unit)
        yield from unit.initializations
        yield from self._setting_flags(flags, at)

    def _setting_flags(self, flags: dict[Term, Term], at: Fragment) -> Iterator[Fragment]:
        changed = [flag for flag in flags.items() if flag not in self._flags.items()]
        self._flags.update(changed)
        return (at.saying(struct("set_prolog_flag", *flag)) for flag in changed)

    def _count(self, text: str, place: str) -> None:
        self._files, self._characters = self._files + 1, self._characters + len(text)
        if self._files > limits.THEORY_FILES:
            raise TheoryError(f"{place}: more files than the limit of {limits.THEORY_FILES}")
        if self._characters > limits.THEORY_BYTES:
            most = limits.THEORY_BYTES // 2**20
            raise TheoryError(f"{place}: the files together pass the limit of {most} MB")


def _loads_files(directive: Term) -> bool:
    """Whether a directive names one of the theory's files, rather than only libraries."""
    files = (file for goal in conjuncts(directive) for file in _files(goal))
    return is_ground(directive) and any(_file_name(file) is not None for file in files)


def _files(goal: Term) -> list[Term]:
    if indicator(goal) in _LOADERS:
        goal = arguments(goal)[0]
        return split_list(goal)[0] or [goal]
    return split_list(goal)[0]


def _file_name(file: Term) -> str | None:
    """The path that `part`, `"part.pl"` or `rules/part` names, or None for `library(lists)`."""
    if indicator(file) == ("/", 2):
        parts = [name for name in map(_file_name, arguments(file)) if name is not None]
        return "/".join(parts) if len(parts) == 2 else None
    if isinstance(file, Literal):
        return file.text[1:-1] if file.text.startswith('"') else None
    return file if isinstance(file, str) else None


def _find(path: Path) -> Path | None:
    choices = (Path(f"{path}{suffix}") for suffix in (".pl", ".prolog", ""))
    return next((choice for choice in choices if choice.is_file()), None)


def _aliases(goal: Term, at: Fragment) -> Iterator[Fragment]:
    """A clause for each `old/1 as new` in a list of imports."""
    for old, new in (arguments(t) for t in subterms(goal) if indicator(t) == ("as", 2)):
        match arguments(old):
            case str(name), int(arity) if isinstance(new, str):
                own = [Var(f"X{i}") for i in range(arity)]
                clause = struct(":-", struct(new, *own), struct(name, *own))
                yield at._replace(text=f"{write(clause)}.")
