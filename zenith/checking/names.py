"""Faults of naming: undefined or misspelt predicates, moves, fluents and phrases."""

from collections.abc import Collection, Iterator
from contextlib import suppress

from zenith.checking.fault import Fault
from zenith.errors import TheoryError
from zenith.logic.formulas import TRUE, calls
from zenith.logic.phrases import READS_AS
from zenith.logic.preimage import ADDS, DELETES
from zenith.logic.printing import write
from zenith.logic.rules import Clause, Rules
from zenith.logic.terms import (
    NIL,
    Indicator,
    Struct,
    Term,
    Var,
    arguments,
    indicator,
    split_list,
    subterms,
    variables,
)
from zenith.logic.unify import clash
from zenith.play.game import Game
from zenith.play.games import known_moves
from zenith.theory.declarations import DECLARATIONS, listed
from zenith.theory.module import Module
from zenith.theory.reading import nearest

_LEGAL = ("legal", 2)


def name_faults(module: Module) -> Iterator[Fault]:
    defined = module.clauses()
    known = [*defined, *sorted(fluent_families(module))]
    called = set()
    for line, (name, arity) in _uses(module):
        called.add((name, arity))
        if name == "halt" or (name, arity) == ("trace", 0):
            yield Fault(line, f"a theory must not call {name}")
        if name and (name, arity) not in (*known, *DECLARATIONS) and not module.knows(name, arity):
            yield Fault(line, f"{name}/{arity} is not defined{_hint((name, arity), known)}")
    # A misspelt optional declaration would otherwise just be ignored.
    absent = [declaration for declaration in DECLARATIONS if declaration not in defined]
    for (name, arity), (first, *_) in ((p, found) for p, found in defined.items() if found):
        if (name, arity) not in (*called, *DECLARATIONS) and (
            near := nearest((name, arity), absent, 0.85)
        ):
            yield Fault(first.line, f"nothing uses {name}/{arity}; did you mean {near}?")


def fluent_families(module: Module) -> set[Indicator]:
    """The fluents' predicates. A head tells its own even if the body is too faulty to run."""
    fluents = [arguments(clause.head)[0] for clause in module.clauses().get(("fluent", 1), ())]
    if any(isinstance(fluent, Var) for fluent in fluents):
        with suppress(TheoryError):
            fluents += listed(module, "fluent")
    return set(map(indicator, fluents))


def _uses(module: Module) -> Iterator[tuple[int, Indicator]]:
    """Each line that calls or declares a predicate which no library defines."""
    for site in (site for site in module.call_graph().sites if site.caller):
        yield from ((site.line, each.predicate) for each in site.callees if not each.is_built_in)
    for clause in (clause for clauses in module.clauses().values() for clause in clauses):
        yield from ((clause.line, predicate) for predicate in _declared(clause))


def _declared(clause: Clause) -> list[Indicator]:
    """The predicate that a declaration is about."""
    subject: Term = next(iter(arguments(clause.head)), "")
    if indicator(clause.head) in (("mode", 1), ("determinate", 1)):
        return [indicator(subject)]
    if indicator(clause.head) == ("operational", 1) and indicator(subject) == ("/", 2):
        name, arity = arguments(subject)
        return [(name, arity)] if isinstance(name, str) and isinstance(arity, int) else []
    return []


def effect_faults(rules: Rules) -> Iterator[Fault]:
    """Each effect on a fluent that is not declared, or of a move whose name is misspelt."""
    offered = {indicator(move) for move in _offered_moves(rules)}
    called = {indicator(arguments(goal)[0]) for goal in _calls_of_effects(rules)}
    named = _named_moves(rules)
    for clause in _effects(rules):
        move, fluent = arguments(clause.head)
        if not isinstance(fluent, Var) and not rules.is_fluent(fluent):
            hint = _hint(indicator(fluent), sorted(rules.fluents))
            yield Fault(clause.line, f"fluent/1 does not declare {_spelt(fluent)}{hint}")
        is_known = isinstance(move, Var) or indicator(move) in offered | called
        if not is_known and (near := _misspelling_of(indicator(move), named)):
            message = f"no legal move is {_spelt(move)}, so this effect never happens"
            yield Fault(clause.line, f"{message}; did you mean {near}?")


def idle_moves(rules: Rules, moves: Collection[Term]) -> Iterator[Fault]:
    """A warning for each kind of legal move that no effect mentions."""
    patterns = [arguments(clause.head)[0] for clause in _effects(rules)]
    if any(isinstance(each, Var) for each in patterns):
        return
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
    """The calls of `adds/2` and `deletes/2`, as where castling is defined by two steps."""
    bodies = (c.body for clauses in rules.clauses.values() for c in clauses if c.line)
    return (goal for body in bodies for goal in calls(body) if indicator(goal) in (ADDS, DELETES))


def _misspelling_of(move: Indicator, named: list[Indicator]) -> str | None:
    namesakes = [other for other in named if other[0] == move[0]]
    return nearest(move, namesakes, 0) or nearest(move, named, 0.8)


def _hint(predicate: Indicator, known: list[Indicator]) -> str:
    return f"; did you mean {near}?" if (near := nearest(predicate, known)) else ""


def _spelt(term: Term) -> str:
    name, arity = indicator(term)
    return f"{name}/{arity}" if name else write(term)


def phrase_faults(game: Game) -> Iterator[Fault]:
    rules = game.theory.rules
    if not (phrases := [clause for clause in rules.clauses[READS_AS] if clause.line]):
        return
    moves = dict.fromkeys([*map(indicator, known_moves(game).values()), *_named_moves(rules)])
    known = [*rules.clauses, *sorted(rules.fluents), *moves]
    for head, body, line in phrases:
        goal, phrase = arguments(head)
        words, tail = split_list(phrase)
        if body != TRUE or not words or tail != NIL or any(isinstance(w, Struct) for w in words):
            example = "reads_as(blank(Cell), [Cell, 'is empty'])"
            yield Fault(line, f"a phrase is a fact with a list of words, such as {example}")
        elif indicator(goal) not in known:
            hint = _hint(indicator(goal), known)
            yield Fault(line, f"{write(goal)} is neither a goal nor a move of the theory{hint}")
        elif strays := [each for each in variables(phrase) if each not in variables(goal)]:
            yield Fault(line, f"{write(strays[0])} is not an argument; put a word in quotes")
