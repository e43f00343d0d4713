"""The numbers of moves. A move has the same number in every process, so workers can return it."""

import hashlib
import zlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import msgspec
import numpy as np

from zenith.arrays import Integers
from zenith.engine.rules.compiling import Compilation
from zenith.logic.terms import Term, arguments
from zenith.theory.runtime import decode
from zenith.theory.theory import Theory


class CompiledMoves(Mapping[int, Term]):
    """Every move that might be legal, by its bit in a row. A term is decoded when it is needed."""

    def __init__(self, compilation: Compilation) -> None:
        self._movers, self._text = np.frombuffer(compilation.movers, np.int64), compilation.moves
        self._terms: dict[int, Term] = {}
        self.words = len(self._movers) // 64

    def movers(self, moves: Any) -> Integers:
        roles: Integers = self._movers[np.asarray(moves, np.int64)]
        return roles

    def __getitem__(self, move: int) -> Term:
        if move not in self._terms:
            self._terms[move] = decode(msgspec.json.decode(self._lines[move]))
        return self._terms[move]

    def __iter__(self) -> Iterator[int]:
        return iter(self._lines)

    def __len__(self) -> int:
        return len(self._lines)

    @cached_property
    def _lines(self) -> dict[int, bytes]:
        bits = np.flatnonzero(self._movers >= 0).tolist()
        return dict(zip(bits, zlib.decompress(self._text).splitlines(), strict=True))


class HashedMoves(dict[int, Term]):
    """The moves that Prolog has listed so far, since nothing can list all that might be legal.

    A move's number is a hash of its term, times the number of roles, plus its role's position.
    """

    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self._numbers: dict[Term, int] = {}

    def movers(self, moves: Any) -> Integers:
        return np.asarray(moves, np.int64) % len(self._theory.roles)

    def number(self, pair: Term) -> int | None:
        """The number of `Move-Role`, or None if that is not one of the theory's roles."""
        if (number := self._numbers.get(pair)) is None:
            (move, role), roles = arguments(pair), self._theory.roles
            if role not in roles:
                return None
            digest = int.from_bytes(hashlib.blake2b(repr(move).encode(), digest_size=8).digest())
            number = digest % (2**63 // len(roles)) * len(roles) + roles.index(role)
            self._numbers[pair], self[number] = number, move
        return number


class MoveNames(Mapping[int, str]):
    """The names of some moves. Prolog is asked for a name when it is first needed."""

    def __init__(self, theory: Theory, terms: Mapping[int, Term]) -> None:
        self._theory, self._terms = theory, terms
        self._names: dict[int, str] = {}

    def __getitem__(self, move: int) -> str:
        if move not in self._names:
            self._names[move] = self._theory.move_name(self._terms[move])
        return self._names[move]

    def __iter__(self) -> Iterator[int]:
        return iter(self._terms)

    def __len__(self) -> int:
        return len(self._terms)
