"""A theory's Prolog module, and the questions that can be put to it."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from zenith.errors import TheoryError, TooLargeError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.rules import Clause, Strategy, TableModes
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    indicator,
    make_list,
    skeleton,
    struct,
    subterms,
)
from zenith.theory.callgraph import CallGraph, CallSite
from zenith.theory.lexing import TOO_DEEP, loadable, too_deep_at
from zenith.theory.runtime import PrologError, PrologLimitError, decode, encode, request
from zenith.theory.source import Source

Row = tuple[Term, ...]
State = Sequence[int]
"""The fluents that hold, as positions in the theory's list of fluents."""
Meter = Callable[[int], None]
"""A callback that is told how many inferences each call to Prolog took."""

_STATES_A_CALL = 32
_CASES_A_CALL = 256
_ROWS_A_CALL = 4096
_MULTIPLYING = {(name, 2) for name in ("*", "**", "^", "<<")}
_serial = itertools.count()


class RuleError(TheoryError):
    """A goal raised an error in Prolog."""

    line = 0
    """The line of the innermost clause that was running, if it is known."""
    cause = ""
    """The message without its place."""


class EndlessError(RuleError, TooLargeError):
    """A goal went past Prolog's limits, whether the theory or the formula is to blame."""


class Module:
    """A theory in a Prolog module of its own, so that theories never clash."""

    def __init__(self, source: Source) -> None:
        self.place = source.place
        self.inferences = 0
        """How many inferences all the module's calls have taken."""
        self._name = f"zenith_theory_{next(_serial)}"
        self._clauses: dict[Indicator, list[Clause]] | None = None
        self._evaluations: dict[Indicator, Strategy] = {}
        self._call_graph: CallGraph | None = None
        if line := too_deep_at(source.text):
            self.refuse([(line, TOO_DEEP)])
        messages = request("load_theory", self._name, loadable(source.text))
        self.faults = [(n, self._plain(text)) for kind, n, text in messages if kind == "fault"]
        """What went wrong in loading, by line."""
        self.warnings = [(n, self._plain(text)) for kind, n, text in messages if kind != "fault"]

    def refuse(self, *groups: Iterable[tuple[int, str]]) -> None:
        """Raise an error with a line for each fault, if there are any."""
        if faults := sorted(dict.fromkeys(itertools.chain(*groups)), key=lambda fault: fault[0]):
            raise TheoryError("\n".join(f"{self.place(line)}: {text}" for line, text in faults))

    def knows(self, name: str, arity: int) -> bool:
        """Whether a predicate can be called: it may be built in, or from a library."""
        return bool(self.findall(struct("predicate_property", skeleton((name, arity)), "defined")))

    def is_built_in(self, name: str, arity: int) -> bool:
        qualified = struct(":", "system", struct("/", name, arity))
        return bool(self.findall(struct("current_predicate", qualified)))

    def arities(self, name: str) -> list[int]:
        """The arities with which a name can be called."""
        return list(self._ask("arities", name))

    def call_graph(self) -> CallGraph:
        """The call graph of the theory's own text, without the clauses that are added later."""
        if self._call_graph is None:
            self._call_graph = CallGraph(CallSite.decoded(*row) for row in self._ask("call_sites"))
        return self._call_graph

    def clauses(self) -> dict[Indicator, list[Clause]]:
        """Each predicate's clauses. They are read from Prolog again only after an addition."""
        if self._clauses is None:
            found = self._ask("clauses")
            self._evaluations = {(name, arity): _evaluation(how) for name, arity, how, _ in found}
            self._clauses = {
                (name, arity): [_clause(decode(term), line) for term, line in clauses]
                for name, arity, _, clauses in found
            }
        return self._clauses

    def evaluations(self) -> dict[Indicator, Strategy]:
        """How Prolog runs each predicate that it does not simply try clause by clause."""
        self.clauses()
        return {name: how for name, how in self._evaluations.items() if how != "plain"}

    def add(self, clauses: Iterable[Clause]) -> None:
        self._extend("add_clauses", [encode(struct(":-", c.head, c.body)) for c in clauses])

    def table(self, predicates: Iterable[Indicator]) -> None:
        """Table some predicates that are yet to be added."""
        for name, arity in predicates:
            self._extend("add_table", name, arity)

    def declare(self, fluents: Sequence[Term]) -> None:
        self._extend("declare", [encode(fluent) for fluent in fluents])

    def solve(
        self, goal: Term, outputs: Sequence[Term], inputs: Sequence[Var], given: Iterable[Row]
    ) -> list[list[Row]]:
        """For each given binding of the inputs, the outputs in each proof, with no fluent true."""
        rows = [[encode(value) for value in row] for row in given]
        return _decoded(self._ask("solve", _query(inputs, goal, outputs), rows, about=goal))

    def solve_static(
        self,
        goal: Term,
        outputs: Sequence[Term],
        inputs: Sequence[Var],
        given: Sequence[Row],
        meter: Meter,
    ) -> list[list[Row]]:
        """Like `solve`, but it is an error for the goal to read a fluent."""
        query, answers = _query(inputs, goal, outputs), []
        for start in range(0, len(given), _ROWS_A_CALL):
            rows = [list(map(encode, row)) for row in given[start : start + _ROWS_A_CALL]]
            answers += _decoded(self._ask("solve_static", query, rows, about=goal, meter=meter))
        return answers

    def findall(self, goal: Term, *outputs: Term) -> list[Row]:
        return self.solve(goal, outputs, (), [()])[0]

    def solve_in(
        self, goal: Term, outputs: Sequence[Term], states: Sequence[State]
    ) -> list[list[Row]]:
        """For each state, the outputs in each proof of the goal."""
        return _decoded(self._in_states("solve_in", goal, outputs, states))

    def count(self, feature: Feature, states: Sequence[State]) -> list[tuple[int, int]]:
        """For each state, the feature's value and the inferences that it took."""
        results = self._in_states("count", feature.formula, feature.variables, states)
        return [(value, inferences) for value, inferences in results]

    def starts(self) -> list[list[int]]:
        """The distinct states of `start/1`. Prolog numbers their fluents, as they may be many."""
        return list(map(list, dict.fromkeys(map(tuple, self._ask("starts")))))

    def play(self, question: Term, changing: Term, cases: Sequence[list[Any]]) -> list[Any]:
        """The encoded answers of `rules/5` in bridge.pl, for cases that each begin with a state."""
        answers: list[Any] = []
        fixed = encode(question), encode(changing)
        while batch := list(cases[len(answers) : len(answers) + _CASES_A_CALL]):
            answers += self._ask("rules", *fixed, batch)
        return answers

    def _in_states(
        self, name: str, goal: Term, outputs: Sequence[Term], states: Sequence[State]
    ) -> list[Any]:
        query = _query((), goal, outputs)
        chunks = (states[i : i + _STATES_A_CALL] for i in range(0, len(states), _STATES_A_CALL))
        return [
            result
            for chunk in chunks
            for result in self._ask(name, query, list(map(list, chunk)), about=goal)
        ]

    def _extend(self, name: str, *inputs: object) -> None:
        self.call_graph()
        self._clauses = None
        self._ask(name, *inputs)

    def _ask(
        self, name: str, *inputs: object, about: Term | None = None, meter: Meter | None = None
    ) -> Any:
        def count(used: int) -> None:
            self.inferences += used
            if meter:
                meter(used)

        try:
            return request("in_theory", self._name, [name, *inputs], meter=count)
        except PrologError as error:
            raise self._located(error, [name, *inputs], about) from None

    def _located(self, error: PrologError, asked: list[object], about: Term | None) -> RuleError:
        """The error with its line, which is found by asking again with a backtrace."""
        line, is_limit = 0, isinstance(error, PrologLimitError)
        with suppress(PrologError):
            line = 0 if is_limit else request("error_line", self._name, asked)
        cause = self._plain(str(error)) + ("" if about is None else f" (in {write(about)})")
        located = (EndlessError if is_limit else RuleError)(f"{self.place(line)}: {cause}")
        located.line, located.cause = line, cause
        return located

    def _plain(self, message: str) -> str:
        return message.replace(f"{self._name}:", "")


def _clause(term: Term, line: int) -> Clause:
    head, body = arguments(term)
    return Clause(head, body, line)


def _evaluation(how: Any) -> Strategy:
    return TableModes(how[0], tuple(how[1:])) if isinstance(how, list) else how


def _query(inputs: Sequence[Term], goal: Term, outputs: Sequence[Term]) -> object:
    limited = formulas.map_goals(goal, _within_integer_limit)
    return encode(struct("query", make_list(inputs), limited, make_list(outputs)))


def _within_integer_limit(goal: Term) -> Term:
    """The goal, followed by a test of its result if it is an `is` that multiplies."""
    if indicator(goal) != formulas.IS or _MULTIPLYING.isdisjoint(map(indicator, subterms(goal))):
        return goal
    test = struct(":", "zenith_bridge", struct("require_small", arguments(goal)[0]))
    return formulas.conjoin([goal, test])


def _decoded(answers: list[Any]) -> list[list[Row]]:
    return [[tuple(map(decode, row)) for row in rows] for rows in answers]
