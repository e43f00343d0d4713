"""A theory's optional phrases, which say how its goals read in English and name their arguments."""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.permanence import PERMANENT
from zenith.logic.preimage import PREIMAGE
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    Literal,
    Term,
    Var,
    arguments,
    indicator,
    renaming,
    split_list,
    substitute,
    variables,
)
from zenith.logic.unify import match

READS_AS = ("reads_as", 2)


@dataclass(frozen=True)
class FixedText:
    """Fixed text in a phrase, as against an argument that stands in the phrase."""

    text: str


Phrase = list[FixedText | Term]


class Phrasebook:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._declared: dict[tuple[str, int], list[tuple[Term, list[Term]]]] = {}
        for head, *_ in rules.clauses.get(READS_AS, ()):
            pattern, words = arguments(substitute(head, renaming(variables(head))))
            self._declared.setdefault(indicator(pattern), []).append(
                (pattern, split_list(words)[0])
            )

    def phrases(self, goal: Term, idle: Set[Var]) -> Iterator[Phrase]:
        """The phrases that fit a goal or a move, and mention each argument that is not idle."""
        for pattern, words in self._declared.get(indicator(goal), ()):
            given = match(pattern, goal)
            if words and given is not None and all(v in words or given[v] in idle for v in given):
                yield [given.get(w, w) if isinstance(w, Var) else _words(w) for w in words]

    def named(self, feature: Feature) -> Feature:
        """The feature, with each variable named after the goal that says most about it."""
        nouns: dict[Var, str] = {}
        for _, goal in sorted(self._ranked(feature.formula, 0), key=lambda ranked: ranked[0]):
            for pattern, _ in self._declared.get(indicator(goal), ()):
                for own, value in (match(pattern, goal) or {}).items():
                    if isinstance(value, Var) and own.stem.strip("_0123456789"):
                        nouns.setdefault(value, own.stem)
        return feature.named(nouns)

    def _ranked(self, goal: Term, depth: int) -> Iterator[tuple[tuple[int, int], Term]]:
        """Goals ranked for naming: fluents, then rules, then static goals, and negations last."""
        if indicator(goal) in (PERMANENT, PREIMAGE):
            inner, depth = arguments(goal), depth + (indicator(goal) == PREIMAGE)
        elif places := formulas.GOAL_ARGUMENTS.get(indicator(goal)):
            inner = tuple(arguments(goal)[place] for place in places)
            depth += formulas.negated(goal) is not None
        else:
            yield (depth, self._rules.is_static(goal) - self._rules.is_fluent(goal)), goal
            return
        for part in inner:
            yield from self._ranked(part, depth)


def _words(term: Term) -> FixedText:
    return FixedText(term.text.strip('"') if isinstance(term, Literal) else str(term))
