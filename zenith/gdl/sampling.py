"""Random play of a description in Prolog, to see how its roles take turns and how it ends."""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from zenith import limits
from zenith.gdl.description import Description
from zenith.gdl.program import goal, load_program
from zenith.gdl.recursion import needs_table
from zenith.logic.formulas import conjoin, conjuncts
from zenith.logic.terms import Term, Var, arguments, indicator, split_list, struct

_GAMES, _PLIES = 64, 400


class Turn(NamedTuple):
    """What was seen in a state that is not terminal."""

    marks: list[Term]
    """The fluents whose one argument is a role, such as `control(white)`."""
    actions: dict[Term, list[Term]]
    """Each role's legal actions, or two of them if it has more."""

    @property
    def choosers(self) -> list[Term]:
        return [role for role, actions in self.actions.items() if len(actions) > 1]


class Sample(NamedTuple):
    turns: list[Turn]
    fluents: list[Term]
    rewards: list[Term]
    """The goal values of terminal states."""


def sample_play(description: Description) -> Sample:
    """Play until the games or the inferences run out, or until two roles have a choice at once."""
    tabled = [relation for relation in description.reaches if needs_table(description, relation)]
    clauses = [(goal(r.head), conjoin(map(goal, conjuncts(r.body)))) for r in description.rules]
    module = load_program(description, clauses, tabled, Path(__file__).with_suffix(".pl"))
    observation = Var("Observation")
    question = struct("sample", _GAMES, _PLIES, limits.GDL_INFERENCES, observation)
    seen = defaultdict(list)
    for (each,) in module.findall(question, observation):
        seen[indicator(each)[0]].append(arguments(each))
    fluents, rewards = ([term for (term,) in seen[kind]] for kind in ("fluent", "reward"))
    return Sample([_turn(*each) for each in seen["turn"]], fluents, rewards)


def _turn(marks: Term, choices: Term) -> Turn:
    pairs = map(arguments, split_list(choices)[0])
    return Turn(split_list(marks)[0], {role: split_list(actions)[0] for role, actions in pairs})
