"""Translating GDL to a theory, whose move `does(Role, Action)` has every other role stay idle."""

import itertools
import math
from collections.abc import Iterator

from zenith.engine.relations.board import families
from zenith.gdl.description import Description
from zenith.gdl.kif import (
    DISTINCT,
    DOES,
    GOAL,
    INIT,
    LEGAL,
    NEXT,
    ROLE,
    TERMINAL,
    TRUE,
    atom_of,
    fault,
)
from zenith.gdl.relaxation import Reachable
from zenith.gdl.writing import NameAllocator, clause_text, directives
from zenith.logic.formulas import conjoin, conjuncts, disjoin, equation, negate
from zenith.logic.preimage import ADDS
from zenith.logic.rules import Clause
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    make_list,
    skeleton,
    struct,
    substitute,
)
from zenith.logic.unify import subsumes, unify

HEADER = "% Translated from the Game Description Language."
CONTROL = ("control", 1)
_PREFERRED = {LEGAL: "allowed", GOAL: "reward"}
_KEYWORDS = (ROLE, INIT, TRUE, NEXT, DOES, DISTINCT)
_ROLE, _ACTION, _TURN = Var("Role"), Var("Action"), Var("Move")
_LONGEST_LIST = 200


class Translation:
    """Writes a description as Prolog. With `by_control`, the fluent `control` gives the turn."""

    def __init__(self, description: Description, reach: Reachable, *, by_control: bool) -> None:
        self._description = description
        self._reach = reach
        self._by_control = by_control
        names = NameAllocator()
        reached = set(map(indicator, reach.fluents))
        self._fluents = {f: names.claim(*f) for f in description.families if f in reached}
        if by_control:
            self._fluents[CONTROL] = "to_move"
        self._relations = {
            relation: names.claim(
                _PREFERRED.get(relation, relation[0]), relation[1] + self._moves(relation)
            )
            for relation in description.reaches
            if relation not in _KEYWORDS
        }
        self._acts = names.claim("acts", 1)
        self._idle = _idle_action(reach) if len(description.roles) > 1 else None

    def text(self) -> str:
        initial = _or_empty(self._texts(INIT), ("initially", 1))
        operators = _or_empty(list(self._operators()), LEGAL)
        effects = _or_empty(self._texts(NEXT), ADDS)
        sections = {
            "Roles": [clause_text(struct("role", role)) for role in self._description.roles],
            "States": [*self._declared_fluents(), *initial],
            "Operators": [*self._turns(), *operators, *effects, "deletes(_, _)."],
            "The goal": list(self._goals()),
            "The game's own relations": list(self._own_relations()),
        }
        body = (f"%% {title}\n\n" + "\n".join(lines) for title, lines in sections.items())
        return "\n\n".join([HEADER, *body]) + "\n"

    def acts(self, role: Term) -> Term:
        """The formula that a role has an action other than the idle one."""
        allowed = struct(self._relations[LEGAL], role, _ACTION)
        return (
            allowed
            if self._idle is None
            else conjoin([allowed, struct("\\==", _ACTION, self._idle)])
        )

    def _moves(self, relation: Indicator) -> bool:
        """Whether a relation depends on the move, and so takes it as a first argument."""
        return self._description.depends(relation, DOES)

    def _declared_fluents(self) -> Iterator[str]:
        for family, tuples in families(self._reach.fluents).items():
            name, own = self._fluents[family], arguments(skeleton(family))
            domains = [sorted(set(column), key=_natural) for column in zip(*tuples, strict=True)]
            ranges = list(map(_ranging, own, domains))
            if None in ranges or math.prod(map(len, domains)) > 4 * len(tuples):
                yield from (clause_text(struct("fluent", struct(name, *row))) for row in tuples)
            else:
                yield clause_text(struct("fluent", struct(name, *own)), *filter(None, ranges))

    def _turns(self) -> Iterator[str]:
        first, *others = self._description.roles
        if not others:
            yield clause_text(struct("to_move", first))
        elif not self._by_control:
            yield clause_text(struct(self._acts, _ROLE), struct("role", _ROLE), self.acts(_ROLE))
            for role in others:
                yield clause_text(struct("to_move", role), struct(self._acts, role))
            # When every role is idle, the first is taken to be the one that passes.
            idle = (negate(struct(self._acts, role)) for role in others)
            yield clause_text(struct("to_move", first), *idle)

    def _operators(self) -> Iterator[str]:
        for rule in self._applicable(LEGAL):
            role, action = arguments(rule.head)
            head = struct("legal", role, struct("does", role, action))
            yield clause_text(head, *map(self._goal, conjuncts(rule.body)))

    def _goals(self) -> Iterator[str]:
        reward = self._relations[GOAL]
        for role in self._description.roles:
            values = [value for owner, value in self._reach.rewards if owner == role]
            points = [value for value in values if isinstance(value, int)]
            if not points or points != values:
                raise fault(
                    self._description.source, 0, f"the goal values of {role} must be integers"
                )
            best = role, max(points)
            ending = [] if self._implies_terminal(struct(GOAL[0], *best)) else ["final"]
            yield clause_text(struct("goal", role), struct(reward, *best), *ending)
        yield clause_text("final", self._relations[TERMINAL])
        outcome = skeleton(("outcome", 2))
        yield clause_text(outcome, struct(reward, *arguments(outcome)))

    def _implies_terminal(self, goal: Term) -> bool:
        """Whether each rule for a goal calls `terminal`, or is subsumed by one of its rules."""
        terminal: Term = TERMINAL[0]
        rules = self._description.defining(TERMINAL)
        endings = [(terminal, [terminal]), *((terminal, conjuncts(rule.body)) for rule in rules)]
        bodies = (
            conjuncts(substitute(rule.body, unifier))
            for rule in self._description.defining(GOAL)
            if (unifier := unify(rule.head, goal)) is not None
        )
        return all(any(subsumes(each, (terminal, body)) for each in endings) for body in bodies)

    def _own_relations(self) -> Iterator[str]:
        for relation, name in self._relations.items():
            predicate, texts = (name, relation[1] + self._moves(relation)), self._texts(relation)
            if not texts:
                yield from directives("dynamic", [predicate])
            elif relation in self._description.reaches[relation]:
                yield from directives("table", [predicate])
            yield from [*texts, ""]

    def _texts(self, relation: Indicator) -> list[str]:
        return [text for rule in self._applicable(relation) for text in self._clauses(rule)]

    def _applicable(self, relation: Indicator) -> list[Clause]:
        """A relation's rules, but for those that need or make a fluent that can never hold."""
        return [
            rule
            for rule in self._description.defining(relation)
            if all(map(self._is_possible, [rule.head, *conjuncts(rule.body)]))
        ]

    def _clauses(self, rule: Clause) -> Iterator[str]:
        """A clause for each choice of which `does` literals are the mover's, and which are idle."""
        literals = conjuncts(rule.body)
        deeds = [literal for literal in literals if indicator(literal) == DOES]
        rest = [self._goal(literal) for literal in literals if literal not in deeds]
        for choice in itertools.product(*map(self._ways, deeds)):
            left, right = (make_list(way[side] for way in choice) for side in (0, 1))
            head = self._goal(rule.head)
            if indicator(rule.head) in (INIT, NEXT):
                head = (
                    struct("initially", head)
                    if indicator(rule.head) == INIT
                    else struct("adds", _TURN, head)
                )
            if (unifier := unify(left, right)) is not None:
                goals = conjoin([*(way[2] for way in choice), *rest])
                yield clause_text(substitute(head, unifier), substitute(goals, unifier))

    def _ways(self, deed: Term) -> list[tuple[Term, Term, Term]]:
        """How `does` can hold: two terms to unify, and a test."""
        role, action = arguments(deed)
        ways: list[tuple[Term, Term, Term]] = [(_TURN, deed, "true")]
        if self._idle is not None:
            mover = fresh("Mover")
            move = struct("does", mover, fresh("Action"))
            test = conjoin([struct("role", role), struct("\\==", role, mover)])
            ways.append((make_list([_TURN, action]), make_list([move, self._idle]), test))
        return ways

    def _is_possible(self, atom: Term) -> bool:
        return (
            indicator(atom) not in (INIT, NEXT, TRUE)
            or indicator(arguments(atom)[0]) in self._fluents
        )

    def _goal(self, literal: Term) -> Term:
        atom = atom_of(literal)
        relation, own = indicator(atom), arguments(atom)
        if atom != literal:
            return negate(self._goal(atom))
        if not self._is_possible(atom):
            return "fail"
        if relation in (INIT, NEXT, TRUE):
            return struct(self._fluents[indicator(own[0])], *arguments(own[0]))
        if relation == DOES:
            return disjoin(
                conjoin([equation(left, right), test]) for left, right, test in self._ways(atom)
            )
        if relation in (ROLE, DISTINCT):
            return atom if relation == ROLE else struct("\\==", *own)
        return struct(self._relations[relation], *[_TURN] * self._moves(relation), *own)


def _or_empty(clauses: list[str], predicate: Indicator) -> list[str]:
    """The clauses, or if there are none a directive, so that the predicate is still defined."""
    return clauses or directives("dynamic", [predicate])


def _idle_action(reach: Reachable) -> Term | None:
    """What a role does when it is not its turn: `noop`, or else an action that all roles have."""
    roles = {role for role, _ in reach.moves}
    atoms = [action for _, action in reach.moves if isinstance(action, str)]
    shared = [action for action in atoms if atoms.count(action) == len(roles)]
    customary = [name for name in ("noop", "nop", "nil", "wait", "idle", "pass") if name in shared]
    return next(iter(customary or shared), None)


def _natural(value: Term) -> tuple[int, str]:
    """Numbers in order, and `c9` before `c10`, so that neighbouring cells get neighbouring bits."""
    return (value, "") if isinstance(value, int) else (2**63 + len(str(value)), str(value))


def _ranging(variable: Term, values: list[Term]) -> Term | None:
    """A goal that gives the variable each of the values, unless they are too many to list."""
    first, last = values[0], values[-1]
    if isinstance(first, int) and isinstance(last, int) and last - first + 1 == len(values):
        return struct("between", first, last, variable)
    return struct("member", variable, make_list(values)) if len(values) <= _LONGEST_LIST else None
