"""Limiting a test's share of Prolog, so that checking slow rules still ends soon."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from zenith.theory.module import Module

_WANTED_CASES = 12
_INFERENCES, _MOST_INFERENCES = 2_000_000, 8_000_000
"""A test's allowance once it has had `_WANTED_CASES`, and its allowance for getting that far."""

_Case = TypeVar("_Case")


def rationed(module: Module, cases: Iterable[_Case]) -> Iterator[_Case]:
    """The first cases, until the work that the caller does on them has used up the allowance."""
    first = module.inferences
    for number, case in enumerate(cases):
        allowance = _MOST_INFERENCES if number < _WANTED_CASES else _INFERENCES
        if module.inferences - first > allowance:
            return
        yield case
