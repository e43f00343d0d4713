"""Merging the Prolog modules of a theory's files into one, without changing what any goal calls.

Qualifiers such as `geometry:` go. A module's private predicate is renamed if its name is in use
outside the module, and any other predicate that two files define is a fault.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from zenith.errors import TheoryError
from zenith.logic.printing import write
from zenith.logic.terms import Indicator, Term, arguments, indicator, split_list
from zenith.theory import lexing
from zenith.theory.declarations import DECLARATIONS
from zenith.theory.runtime import request


@dataclass(eq=False)
class Namespace:
    """A Prolog module."""

    name: str = "user"
    exports: set[Indicator] = field(default_factory=set)


@dataclass(eq=False)
class Unit:
    """A file that is consulted, with those that it includes."""

    namespace: Namespace = field(default_factory=Namespace)
    initializations: list["Fragment"] = field(default_factory=list)
    """The goals to run once it has loaded."""

    def declare_module(self, name: Term, exports: Term) -> None:
        self.namespace = Namespace(str(name))
        for export in split_list(exports)[0]:
            match indicator(export)[0], arguments(export):
                case ("/" | "//") as slash, (str(exported), int(arity)):
                    self.namespace.exports.add((exported, arity + 2 * (slash == "//")))


class Fragment(NamedTuple):
    """A stretch of one file's text."""

    unit: Unit
    file: str
    """The file's path from the folder of the main file, or empty for the main file."""
    line: int
    text: str

    def saying(self, directive: Term) -> "Fragment":
        """A directive in place of the text."""
        return self._replace(text=f":- {write(directive)}.")


class _Mention(NamedTuple):
    kind: str
    qualifier: str
    predicate: Indicator
    fragment: Fragment
    line: int

    @property
    def namespace(self) -> Namespace:
        return self.fragment.unit.namespace


def merged(fragments: Sequence[Fragment], scratch: str, main: Path) -> list[str]:
    """Each fragment's text, fit to load into one module. The first is of the main file."""
    mentions = [mention for fragment in fragments for mention in _mentions(fragment, scratch)]
    inner = {fragment.unit.namespace for fragment in fragments} - {fragments[0].unit.namespace}
    private = {
        (namespace.name, name): f"{namespace.name}_{name}"
        for namespace in inner
        for name in _clashing_names(namespace, mentions)
        if _can_rename(name, namespace, mentions, fragments)
    }
    _require_one_file_each(mentions, private, main)
    modules = {"user", *(fragment.unit.namespace.name for fragment in fragments)}
    dropped = modules.intersection(mention.qualifier for mention in mentions)

    def rewritten(fragment: Fragment) -> str:
        def rename(qualifier: str, name: str) -> tuple[str, str]:
            if qualifier and qualifier not in dropped:
                return qualifier, name
            return "", private.get((qualifier or fragment.unit.namespace.name, name), name)

        return lexing.renamed(fragment.text, rename) if private or dropped else fragment.text

    return list(map(rewritten, fragments))


def _mentions(fragment: Fragment, scratch: str) -> Iterator[_Mention]:
    spans = list(lexing.sentences(fragment.text))
    outlines = request("outline", scratch, [fragment.text[start:end] for start, end in spans])
    line, counted_to = fragment.line, 0
    for (start, _), (_, found) in zip(spans, outlines, strict=True):
        line, counted_to = line + fragment.text.count("\n", counted_to, start), start
        for kind, qualifier, name, arity in found:
            yield _Mention(kind, qualifier, (name, arity), fragment, line)


def _clashing_names(namespace: Namespace, mentions: list[_Mention]) -> set[str]:
    """The names of a module's private predicates that mean something else outside it."""
    outside = (m for m in mentions if m.namespace != namespace and m.qualifier != namespace.name)
    in_use = {*DECLARATIONS, *(mention.predicate for mention in outside)}
    return {name for name, _ in (_defined(namespace, mentions) - namespace.exports) & in_use}


def _defined(namespace: Namespace, mentions: list[_Mention]) -> set[Indicator]:
    own = (m for m in mentions if m.namespace == namespace and not m.qualifier)
    return {mention.predicate for mention in own if mention.kind in ("head", "declared")}


def _can_rename(
    name: str, namespace: Namespace, mentions: list[_Mention], fragments: Sequence[Fragment]
) -> bool:
    """Whether each time that the module spells the name, it means a private predicate."""
    private = _defined(namespace, mentions) - namespace.exports
    own = [m for m in mentions if m.namespace == namespace and m.predicate[0] == name]
    texts = (fragment.text for fragment in fragments if fragment.unit.namespace == namespace)
    spelt = Counter(each for text in texts for each in lexing.names(text))[name]
    return spelt == len(own) and all(m.qualifier or m.predicate in private for m in own)


def _require_one_file_each(
    mentions: list[_Mention], renamed: dict[tuple[str, str], str], main: Path
) -> None:
    """Refuse a predicate that two files define, since Prolog never joins their clauses."""
    shared = {mention.predicate for mention in mentions if mention.kind == "shared"}
    first: dict[Indicator, _Mention] = {}
    for head in (m for m in mentions if m.kind == "head" and m.predicate not in shared):
        name, arity = head.predicate
        if (head.namespace.name, name) not in renamed:
            other = first.setdefault(head.predicate, head)
            if other.fragment.unit != head.fragment.unit:
                raise TheoryError(
                    f"{_place(head, main)}: {name}/{arity} is also defined at"
                    f" {_place(other, main)}; rename one, or declare it multifile to join them"
                )


def _place(mention: _Mention, main: Path) -> str:
    file = mention.fragment.file
    return f"{main.parent / file if file else main}:{mention.line}"
