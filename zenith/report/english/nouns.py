"""How a sentence refers to variables: "a disc" at first, and "the disc" after that."""

import re
from collections.abc import Iterator, Set
from contextlib import contextmanager

from zenith.logic.printing import write
from zenith.logic.terms import NIL, Term, Var, split_list
from zenith.report.english.clauses import enumerated

_VOWEL = re.compile(r"[aeio]|[fhlmnrsx]\b")
"""The nouns that take "an". A letter on its own is read by its name."""
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


class Nouns:
    def __init__(self, symbols: Set[Var], singletons: Set[Var]) -> None:
        """`symbols` go by their names, as do variables of one letter. `singletons` occur once."""
        self._symbols, self._singletons = symbols, singletons
        self._known: list[Var] = []
        self.adjectives: dict[Var, list[str]] = {}

    def is_symbol(self, variable: Var) -> bool:
        return variable in self._symbols or len(_noun(variable)) < 2

    def is_known(self, term: object) -> bool:
        return not isinstance(term, Var) or self.is_symbol(term) or term in self._known

    def mention(self, term: Term, article: str = "a") -> str:
        """The words for a term. `article` goes before a variable at its first mention."""
        if isinstance(term, Var):
            return self._variable(term, article)
        items, tail = split_list(term)
        if items and tail == NIL:
            return enumerated([self.mention(item, article) for item in items])
        return term if isinstance(term, str) else write(term)

    @contextmanager
    def scope(self) -> Iterator[None]:
        """A block after which the variables first mentioned in it count as new again."""
        count, adjectives = len(self._known), dict(self.adjectives)
        yield
        self.adjectives = adjectives
        del self._known[count:]

    def _variable(self, variable: Var, article: str) -> str:
        if self.is_symbol(variable):
            return variable.stem if article in ("a", "any") else f"{article} {variable.stem}"
        noun, is_new = self._described(variable), variable not in self._known
        if is_new and variable not in self._singletons:
            self._known.append(variable)
        namesakes = [each for each in self._known if self._described(each) == noun]
        if variable in namesakes and len(namesakes) > 1:
            place = namesakes.index(variable)
            noun = f"{_ORDINALS[place]} {noun}" if place < len(_ORDINALS) else f"{noun} {place + 1}"
        if not is_new:
            return f"the {noun}"
        return f"{'an' if article == 'a' and _VOWEL.match(noun) else article} {noun}"

    def _described(self, variable: Var) -> str:
        return " ".join([*self.adjectives.get(variable, ()), _noun(variable)])


def _noun(variable: Var) -> str:
    """`EmptySquare2` is an empty square."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", variable.stem.strip("_0123456789"))
    return words.lower()
