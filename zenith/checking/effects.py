"""Slips in `adds/2` and `deletes/2`: a move or a fluent that is spelt differently elsewhere."""

from collections.abc import Collection, Iterator

from zenith.checking.fault import Fault
from zenith.logic.formulas import calls
from zenith.logic.preimage import ADDS, DELETES
from zenith.logic.printing import write
from zenith.logic.rules import Clause, Rules
from zenith.logic.terms import Indicator, Term, Var, arguments, indicator, subterms
from zenith.logic.unify import clash
from zenith.theory.safety import nearest

_LEGAL = ("legal", 2)


def effect_faults(rules: Rules) -> Iterator[Fault]:
    """Each effect on a fluent that is not declared, or of a move whose name is misspelt."""
    offered = {indicator(move) for move in _offered_moves(rules)}
    called = {indicator(arguments(goal)[0]) for goal in _calls_of_effects(rules)}
    named = _named_moves(rules)
    for clause in _effects(rules):
        move, fluent = arguments(clause.head)
        if not isinstance(fluent, Var) and not rules.is_fluent(fluent):
            near = nearest(indicator(fluent), sorted(rules.fluents))
            hint = f"; did you mean {near}?" if near else ""
            yield Fault(clause.line, f"fluent/1 does not declare {_spelt(fluent)}{hint}")
        is_known = isinstance(move, Var) or indicator(move) in offered | called
        if not is_known and (near := _misspelling_of(indicator(move), named)):
            message = f"no legal move is {_spelt(move)}, so this effect never happens"
            yield Fault(clause.line, f"{message}; did you mean {near}?")


def idle_moves(rules: Rules, moves: Collection[Term]) -> Iterator[Fault]:
    """A warning for each kind of legal move that no effect mentions."""
    patterns = [arguments(clause.head)[0] for clause in _effects(rules)]
    idle = {indicator(m): m for m in moves if all(clash(each, m) for each in patterns)}
    for move in idle.values():
        offers = (c for c in rules.clauses[_LEGAL] if not clash(arguments(c.head)[1], move))
        yield Fault(
            next((clause.line for clause in offers), 0),
            f"no clause of adds/2 or deletes/2 mentions the move {write(move)},"
            " so it changes nothing",
        )


def _effects(rules: Rules) -> list[Clause]:
    return [clause for effect in (ADDS, DELETES) for clause in rules.clauses[effect] if clause.line]


def _offered_moves(rules: Rules) -> Iterator[Term]:
    """Every term that could be a move: those of `legal/2`, and of all that it calls."""
    legal = rules.clauses[_LEGAL]
    reached = set[Indicator]().union(*(rules.reached(clause.body) for clause in legal))
    for predicate in {_LEGAL, *reached} - {ADDS, DELETES}:
        for clause in rules.clauses.get(predicate, ()):
            yield from subterms(*arguments(clause.head))
            yield from (part for goal in calls(clause.body) for part in subterms(*arguments(goal)))


def _named_moves(rules: Rules) -> list[Indicator]:
    """The moves that the heads of `legal/2` name, or failing that, whatever could be a move."""
    moves = [arguments(clause.head)[1] for clause in rules.clauses[_LEGAL]]
    if any(isinstance(move, Var) for move in moves):
        moves += (term for term in _offered_moves(rules) if arguments(term))
    return sorted({indicator(move) for move in moves if indicator(move)[0]})


def _calls_of_effects(rules: Rules) -> Iterator[Term]:
    """One effect may be defined by another, as castling is by a king's step and a rook's."""
    bodies = (c.body for clauses in rules.clauses.values() for c in clauses if c.line)
    return (goal for body in bodies for goal in calls(body) if indicator(goal) in (ADDS, DELETES))


def _misspelling_of(move: Indicator, named: list[Indicator]) -> str | None:
    namesakes = [other for other in named if other[0] == move[0]]
    return nearest(move, namesakes, 0) or nearest(move, named, 0.8)


def _spelt(term: Term) -> str:
    name, arity = indicator(term)
    return f"{name}/{arity}" if name else write(term)
