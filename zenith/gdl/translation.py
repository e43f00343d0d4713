"""Writing a description as a theory, whose move is `does(Role, Action)`."""

import itertools
from collections.abc import Iterable, Iterator

from zenith.engine.relations.board import families
from zenith.gdl.bounds import Bounds
from zenith.gdl.clauses import Clauses
from zenith.gdl.deeds import ACTION, MOVE, MOVER, with_whole_move
from zenith.gdl.description import Description
from zenith.gdl.domains import ANY, Domain, Domains, domain_of, union
from zenith.gdl.fluents import declarations
from zenith.gdl.frames import Pattern, deletions, pattern
from zenith.gdl.guards import with_plain_tests
from zenith.gdl.kif import (
    DOES,
    GOAL,
    INIT,
    LEGAL,
    NEXT,
    TERMINAL,
    is_frame_rule,
)
from zenith.gdl.recursion import needs_table
from zenith.gdl.turns import Turns, movers_rules
from zenith.gdl.writing import NameAllocator, clause_text, directives
from zenith.logic.formulas import conjoin, conjuncts, disjoin, equation, negate
from zenith.logic.preimage import ADDS
from zenith.logic.terms import Indicator, Term, Var, arguments, indicator, struct
from zenith.logic.unify import Case, clash, subsumes

_PLAYED = (INIT, LEGAL, NEXT, GOAL, TERMINAL)
_ROLE, _POINTS, _VALUE = Var("Role"), Var("Points"), Var("Value")


class Translation:
    def __init__(
        self, description: Description, domains: Domains, bounds: Bounds, turns: Turns
    ) -> None:
        self._description, self._domains = description, domains
        self._bounds, self._turns = bounds, turns
        self._tuples = families(bounds.fluents)
        self._names = NameAllocator()
        self._clauses = Clauses(description, turns, self._tuples, self._names)
        self._acts = self._names.claim("acts", 1)
        self._operators = list(movers_rules(description, domains, turns))

    def text(self) -> str:
        named = self._clauses.fluents.items()
        fluents = {(name, family[1]): self._tuples[family] for family, name in named}
        sections = {
            "Roles": [clause_text(struct("role", role)) for role in self._description.roles],
            "States": [
                *declarations(fluents, self._names),
                *_definition(("initially", 1), self._clauses.of(self._description.defining(INIT))),
            ],
            "Operators": [
                *self._to_move(),
                *_definition(LEGAL, self._legal()),
                *_definition(ADDS, self._adds()),
                *map(_text, self._deletes()),
            ],
            "The goal": list(self._goals()),
            "The game's own relations": list(self._own_relations()),
        }
        parts = (f"%% {name}\n\n" + "\n".join(lines) for name, lines in sections.items())
        return "\n\n".join(parts)

    def _to_move(self) -> Iterator[str]:
        first, *others = self._description.roles
        if not others:
            yield clause_text(struct("to_move", first))
        elif not self._turns.control:
            acting = (case for role in (first, *others) for case in self._acting(role))
            yield from _definition((self._acts, 1), acting)
            # The double negation gives the role once, however many actions it has.
            acts = struct(self._acts, _ROLE)
            yield clause_text(struct("to_move", _ROLE), struct("role", _ROLE), negate(negate(acts)))
            yield clause_text(struct("to_move", first), negate(acts))

    def _acting(self, role: Term) -> Iterator[Case]:
        """The ways in which a role can have more to do than the others have out of turn."""
        head, allowed = struct(self._acts, role), self._clauses.name(LEGAL)
        if self._turns.idle is None:
            counted = "count", ACTION, struct(allowed, role, ACTION), _VALUE
            yield head, [struct("aggregate_all", *counted), struct(">", _VALUE, 1)]
            return
        idle = self._turns.idle.get(role)
        for mover, action in (arguments(move.term) for move in self._moves()):
            if not clash(mover, role) and action != idle:
                tests = (
                    [] if idle is None or clash(action, idle) else [struct("\\==", action, idle)]
                )
                yield head, [struct(allowed, role, action), *tests]

    def _legal(self) -> Iterator[Case]:
        for head, goals in self._clauses.of(self._operators):
            role, action = arguments(head)
            yield struct("legal", role, struct(DOES[0], role, action)), goals

    def _adds(self) -> Iterator[Case]:
        rules = (rule for rule in self._description.defining(NEXT) if not is_frame_rule(rule))
        moves = [move.term for move in self._moves()]
        for head, goals in self._clauses.of(rules):
            if not all(clash(arguments(head)[0], move) for move in moves):
                yield head, goals

    def _deletes(self) -> Iterator[Case]:
        rules = filter(is_frame_rule, self._description.defining(NEXT))
        plain = (with_plain_tests(self._description, self._domains, rule) for rule in rules)
        frames = list(self._clauses.of(itertools.chain.from_iterable(plain)))
        any_move = Pattern(MOVE, {MOVER: domain_of(self._description.roles), ACTION: ANY})
        moves = self._moves()
        for family, name in self._clauses.fluents.items():
            own = [each for each in frames if indicator(arguments(each[0])[1]) == (name, family[1])]
            columns = [domain_of(column) for column in zip(*self._tuples[family], strict=True)]
            example = arguments(own[0][0])[1] if own else ""
            yield from deletions(own, pattern((name, family[1]), columns, example), moves, any_move)

    def _moves(self) -> list[Pattern]:
        """A pattern for each kind of move."""
        moves: dict[Term | Indicator, list[Domain]] = {}
        examples: dict[Term | Indicator, Term] = {}
        for head, body, _ in self._operators:
            for role, actions in self._domains.values(head, conjuncts(body)).values():
                for key, parts in actions.items():
                    kind = ANY if actions is ANY else {key: parts}
                    moves.setdefault(key, []).append({DOES: (role, kind)})
                    examples.setdefault(key, head)
        return [pattern(DOES, union(each)[DOES], examples[key]) for key, each in moves.items()]

    def _goals(self) -> Iterator[str]:
        reward = self._clauses.name(GOAL)
        for role, values in self._bounds.rewards.items():
            if points := [value for value in values if isinstance(value, int)]:
                best = role, max(points)
                ending = [] if self._implies_terminal(struct(GOAL[0], *best)) else ["final"]
                yield clause_text(struct("goal", role), struct(reward, *best), *ending)
        yield clause_text("final", self._clauses.name(TERMINAL))
        if self._turns.has_dead_ends:
            can_move = conjoin([struct("to_move", _ROLE), struct("legal", _ROLE, Var("Move"))])
            yield clause_text("final", negate(can_move))
        yield self._outcome()

    def _outcome(self) -> str:
        """A role's highest goal value, or 0. Descriptions often give a role two values, or none."""
        given = struct(self._clauses.name(GOAL), _ROLE, _VALUE)
        if not all(isinstance(v, int) for values in self._bounds.rewards.values() for v in values):
            given = conjoin([given, struct("integer", _VALUE)])
        values = disjoin([given, equation(_VALUE, 0)])
        highest = struct("aggregate_all", struct("max", _VALUE), values, _POINTS)
        return clause_text(struct("outcome", _ROLE, _POINTS), struct("role", _ROLE), highest)

    def _implies_terminal(self, goal: Term) -> bool:
        """Whether each rule for a goal calls `terminal`, or is subsumed by one of its rules."""
        terminal: Term = TERMINAL[0]
        rules = self._description.defining(TERMINAL)
        endings = [(terminal, [terminal]), *((terminal, conjuncts(rule.body)) for rule in rules)]
        bodies = (conjuncts(body) for _, body in self._description.resolve(goal))
        return all(any(subsumes(each, (terminal, body)) for each in endings) for body in bodies)

    def _own_relations(self) -> Iterator[str]:
        played = [each for each in _PLAYED if self._description.defining(each)]
        for relation, predicate in self._clauses.predicates.items():
            cases = list(self._clauses.of(self._description.defining(relation)))
            if cases and needs_table(self._description, relation):
                yield from directives("table", [predicate])
            yield from _definition(predicate, cases)
            if not any(self._description.depends(each, relation) for each in played):
                # Otherwise `check` would take an unused `board_/1` for a slip in `board/1`.
                yield clause_text(struct("operational", struct("/", *predicate)))
            yield ""


def _text(case: Case) -> str:
    head, goals = with_whole_move(case)
    return clause_text(head, *goals)


def _definition(predicate: Indicator, cases: Iterable[Case]) -> list[str]:
    """The clauses, or if there are none a directive, so that the predicate is still defined."""
    return list(dict.fromkeys(map(_text, cases))) or directives("dynamic", [predicate])
