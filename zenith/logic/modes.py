"""The mode check: following which variables are bound as Prolog runs a formula."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, permutations

from zenith.errors import FormulaError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.rules import Clause, Rules
from zenith.logic.terms import (
    NIL,
    Term,
    Var,
    arguments,
    indicator,
    split_list,
    subterms,
    variables,
    variant,
)

Bound = frozenset[Var]
_NONE: Bound = frozenset()
_DEEPEST_CALL = 40
# Where each call builds a larger pattern, as with an accumulator, the analysis would never end.
_MOST_GROWTH = 3
_LARGEST_CALL = 2000
_ARITHMETIC = {formulas.IS, *formulas.COMPARISONS, ("succ", 2), ("plus", 3), ("between", 3)}
_FAILURES = {formulas.FALSE, "false", "throw", "domain_error", "type_error", "existence_error"}
_SUMS = {("succ", 2), ("plus", 3)}
_FUNCTIONS = {name: formulas.BUILTIN_MODES[name] for name in (formulas.EQUALS, formulas.IS)}


class UnboundError(FormulaError):
    """A goal would run before one of its inputs is bound."""

    def __init__(self, variable: Var, goal: Term) -> None:
        super().__init__(f"{variable.stem} is unbound in {write(goal)}: bind it in an earlier goal")
        self.variable = variable
        self.goal = goal


class ModedArgumentError(UnboundError):
    """An argument that moded tabling computes may already be bound, which Prolog refuses."""

    def __init__(self, goal: Term) -> None:
        name, arity = indicator(goal)
        FormulaError.__init__(
            self,
            f"{name}/{arity} is tabled with modes, so in {write(goal)} each argument that has one"
            " must be a new variable: compare it in a later goal",
        )
        self.variable, self.goal = Var("_"), goal


class Modes:
    """Mode analysis: which variables the goals of one theory need bound, and which they bind.

    A formula must call each built-in in a listed mode. A theory's clauses may be any Prolog, such
    as `length(-List, +N)`, so in them only what is surely a slip is refused.
    """

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._outputs: dict[tuple[Term, tuple[bool, ...], bool], tuple[bool, ...] | None] = {}
        self._open: list[tuple[Term, int]] = []
        """The calls whose clauses are being followed, each with its size."""

    def check(self, feature: Feature) -> None:
        """Raise unless every goal has its inputs, and every listed variable ends up bound."""
        for variable in feature.variables:
            if variable not in variables(feature.formula):
                raise FormulaError(f"the listed variable {variable.stem} is not in the formula")
        bound = self.flow(feature.formula, _NONE)
        for variable in feature.variables:
            if variable not in bound:
                raise FormulaError(
                    f"the listed variable {variable.stem} is left unbound: it must occur outside"
                    " every negation and count, and in each branch of a disjunction"
                )

    def is_legal(self, feature: Feature) -> bool:
        try:
            self.check(feature)
        except FormulaError:
            return False
        return True

    def is_relation(self, goal: Term) -> bool:
        """Whether the goal can list all its answers, and binding a variable only filters them."""
        try:
            return self._call(goal, _NONE, frozenset(variables(goal))) >= set(variables(goal))
        except UnboundError:
            return False

    def only_filters(self, outputs: Iterable[Var], formula: Term, bound: Bound) -> bool:
        """Whether binding some variables before a formula runs only filters its answers."""
        try:
            self.flow(formula, bound, caller=frozenset(outputs) - bound)
        except UnboundError:
            return False
        return True

    def functional(self, formula: Term, given: Bound) -> Bound:
        """Like `determined`, but in order, and looking into conditionals and clauses."""
        for goal in formulas.conjuncts(formula):
            if formulas.is_conditional(goal):
                condition, consequence, alternative = formulas.branches(goal)
                chosen = given.union(formulas.exposed(condition))
                met = self.functional(consequence, chosen)
                given = met if _fails(alternative) else met & self.functional(alternative, given)
            elif not self._rules.is_recursive(goal) and (body := self._rules.as_formula(goal)):
                given = self.functional(body, given)
            elif indicator(goal) in _SUMS and len(set(variables(goal)) - given) == 1:
                given = given.union(variables(goal))
            given = self.determined(goal, given)
        return given

    def determined(self, formula: Term, given: Iterable[Var]) -> Bound:
        """The variables that have at most one value once those given have theirs."""
        settled, outer = frozenset(given), frozenset(formulas.exposed(formula))
        goals = formulas.conjuncts(formula)
        while functions := [goal for goal in goals if self._is_function(goal, settled, outer)]:
            settled = settled.union(formulas.exposed(formulas.conjoin(functions)))
            goals = [goal for goal in goals if goal not in functions]
        return settled

    def arrange(self, goals: Sequence[Term], bound: Bound = _NONE) -> list[Term]:
        """Order goals so that tests come early, and each shares a variable with those before it."""
        waiting = list(goals)
        outer = bound.union(formulas.exposed(formulas.conjoin(goals)))
        arranged = []
        while ready := [
            g for i, g in enumerate(waiting) if self._is_ready(g, bound, outer, waiting[:i])
        ]:
            tests = (goal for goal in ready if bound.issuperset(formulas.exposed(goal)))
            linked = (goal for goal in ready if self._is_linked(goal, bound, waiting))
            arranged.append(next(tests, next(linked, ready[0])))
            waiting.remove(arranged[-1])
            bound = self.flow(arranged[-1], bound, outer)
        return arranged + waiting

    def flow(
        self, formula: Term, bound: Bound, outer: Bound = _NONE, caller: Bound = _NONE
    ) -> Bound:
        """The variables that are bound once the formula has succeeded.

        `outer` variables are bound somewhere around the formula, so no negation may take them for
        its own. `caller` variables may or may not be bound, so no goal may depend on which.
        """
        outer = outer.union(formulas.exposed(formula))
        aliases: list[tuple[Term, ...]] = []
        unfinished: list[Term] = []
        for goal in formulas.conjuncts(formula):
            if indicator(goal) == formulas.EQUALS:
                aliases.append(arguments(goal))
                bound = bound.union(_patterned(goal) if self._open and not caller else ())
            else:
                bound = self._goal(goal, bound, outer, _propagate(aliases, caller, by_any=True))
            bound = _propagate(aliases, bound, by_any=False)
            # In a clause, a call may return a term with holes, which later goals fill.
            for call in reversed(unfinished):
                bound = _propagate(
                    aliases, bound | self._inferred(call, bound, False), by_any=False
                )
            if self._open and not caller and indicator(goal) in self._rules.clauses:
                unfinished += [] if bound.issuperset(variables(goal)) else [goal]
        return bound

    def clause_flow(self, clause: Clause, inputs: Bound, outputs: Bound) -> Bound:
        """The variables that are bound once a clause has succeeded."""
        with self._following(clause.head):
            bound = self.flow(clause.body, inputs, outputs)
        return bound | outputs if _fails(clause.body) else bound

    @contextmanager
    def _following(self, goal: Term) -> Iterator[None]:
        self._open.append((goal, _size(goal)))
        try:
            yield
        finally:
            self._open.pop()

    def _is_function(self, goal: Term, settled: Bound, outer: Bound) -> bool:
        if indicator(goal) in formulas.AGGREGATES:
            return settled >= outer.intersection(variables(*arguments(goal)[:-1]))
        modes = _FUNCTIONS.get(indicator(goal)) or self._rules.determinate.get(indicator(goal), ())
        return any(settled.issuperset(_inputs(goal, mode)) for mode in modes)

    def _is_linked(self, goal: Term, bound: Bound, waiting: list[Term]) -> bool:
        """Whether a goal has a bound variable, or is static and completes a sum that has one.

        So `direction(DX, DY)` runs once `X2 is X + DX` lacks only DX, and X2 is never guessed.
        """
        own = variables(goal)
        if not bound.isdisjoint(own):
            return True
        sums = (set(variables(arguments(g)[1])) for g in waiting if indicator(g) == formulas.IS)
        completes = any(each & bound and each - bound and each <= bound.union(own) for each in sums)
        return completes and self._rules.is_static(goal)

    def _is_ready(self, goal: Term, bound: Bound, outer: Bound, overtaken: list[Term]) -> bool:
        try:
            after = self.flow(goal, bound, outer, frozenset(variables(*overtaken)) & outer)
        except UnboundError:
            return False
        return indicator(goal) != formulas.EQUALS or after.issuperset(variables(goal))

    def _goal(self, goal: Term, bound: Bound, outer: Bound, caller: Bound) -> Bound:
        if (denied := formulas.negated(goal)) is not None:
            shared = self._shared(goal, outer) | caller
            _require(goal, [v for v in variables(goal) if v in shared], bound)
            self.flow(denied, bound)
            return bound
        if indicator(goal) in formulas.AGGREGATES:
            *inputs, generator, result = arguments(goal)
            shared = self._shared(goal, outer) | caller
            _require(goal, [v for v in variables(generator) if v in shared], bound)
            found = self.flow(generator, bound)
            is_list = self._open and indicator(goal) == ("findall", 3)
            _require(goal, [v for v in variables(*inputs) if v in caller or not is_list], found)
            return bound.union(variables(result))
        if formulas.is_conditional(goal):
            condition, consequence, alternative = formulas.branches(goal)
            _require(goal, [v for v in variables(condition) if v in caller], bound)
            cases = [formulas.conjoin([condition, consequence]), alternative]
            return self._cases(cases, goal, bound, outer, caller)
        if formulas.is_disjunction(goal):
            return self._cases(formulas.disjuncts(goal), goal, bound, outer, caller)
        return self._call(goal, bound, caller)

    def _shared(self, goal: Term, outer: Bound) -> Bound:
        """The variables around a negation or an aggregate that it must not take for its own.

        A clause may use a name again after `forall(member(X, ...), ...)`. It may also do so after
        an aggregate or `\\+ \\+`, unless the name is in its head.
        """
        if not self._open:
            return outer
        if indicator(goal) == ("forall", 2):
            return outer.difference(variables(arguments(goal)[0]))
        denied = formulas.negated(goal)
        if denied is not None and formulas.negated(denied) is None:
            return outer
        template = variables(arguments(goal)[0]) if denied is None else ()
        return outer.intersection(variables(self._open[-1][0])).difference(template)

    def _cases(
        self, cases: list[Term], goal: Term, bound: Bound, outer: Bound, caller: Bound
    ) -> Bound:
        results = {case: self.flow(case, bound, outer, caller) for case in cases}
        live = (after for case, after in results.items() if not _fails(case))
        return bound.union(variables(goal)).intersection(*live)

    def _call(self, goal: Term, bound: Bound, caller: Bound) -> Bound:
        own = variables(goal)
        strict = not caller.isdisjoint(set(own) - bound)
        if self._rules.defines(goal):
            self._require_callable(goal, bound, caller)
            if indicator(goal) in self._rules.clauses and (
                strict or indicator(goal) not in self._rules.modes
            ):
                return bound | self._inferred(goal, bound, strict)
        elif indicator(goal) == ("length", 2) and split_list(arguments(goal)[0])[1] == NIL:
            return bound.union(variables(arguments(goal)[1]))
        elif indicator(goal) in formulas.BUILTIN_MODES and self._has_fixed_modes(goal, strict):
            _require_mode(goal, formulas.BUILTIN_MODES[indicator(goal)], bound)
        elif goal == formulas.CUT and caller:
            raise UnboundError(min(caller), goal)  # Which answer it keeps depends on the call.
        elif self._open and indicator(goal) in formulas.ORDERINGS:
            _require(goal, [side for side in arguments(goal) if isinstance(side, Var)], bound)
        else:
            _require(goal, [variable for variable in own if variable in caller], bound)
        return bound.union(own)

    def _has_fixed_modes(self, builtin: Term, strict: bool) -> bool:
        return strict or not self._open or indicator(builtin) in _ARITHMETIC

    def _require_callable(self, goal: Term, bound: Bound, caller: Bound) -> None:
        """What a call of the theory's own predicate needs, before its clauses are considered."""
        _require_mode(goal, self._rules.modes.get(indicator(goal), ()), bound)
        if modes := self._rules.table_modes(goal):
            results = (arguments(goal)[position] for position in modes.positions)
            if not all(isinstance(each, Var) and each not in bound | caller for each in results):
                raise ModedArgumentError(goal)
        if self._rules.evaluations.get(indicator(goal)) == "committed":
            _require(goal, [variable for variable in variables(goal) if variable in caller], bound)
        if not caller.isdisjoint(set(variables(goal)) - bound):
            taken_apart = self._rules.structural_arguments(goal)
            _require(goal, [split_list(argument)[1] for argument in taken_apart], bound)

    def _inferred(self, goal: Term, bound: Bound, strict: bool) -> Bound:
        """What a call binds, by its clauses. If `strict`, they must not care what is bound."""
        own = variables(goal)
        if self._rules.is_listed(goal) or bound.issuperset(own):
            return frozenset(own)
        if self._is_too_deep(goal):
            _require(goal, own if strict else (), bound)
            return frozenset(own)
        key = (variant(goal), tuple(v in bound for v in own), strict)
        if key not in self._outputs:
            self._outputs[key] = (True,) * len(own)  # Assumed while the recursion is open.
            known = len(self._outputs)
            outputs = self._by_clauses(goal, bound, strict)
            if outputs != self._outputs[key]:
                # What was concluded from the false assumption goes with it.
                self._outputs = dict(list(self._outputs.items())[:known])
                self._outputs[key] = outputs
        if (outputs := self._outputs[key]) is None:
            raise UnboundError(next(v for v in own if v not in bound), goal)
        return frozenset(v for v, is_output in zip(own, outputs, strict=True) if is_output)

    def _is_too_deep(self, goal: Term) -> bool:
        size, name = _size(goal), indicator(goal)
        smaller = {other for call, other in self._open if indicator(call) == name and other < size}
        is_huge = size > _LARGEST_CALL
        return is_huge or len(smaller) >= _MOST_GROWTH or len(self._open) > _DEEPEST_CALL

    def _by_clauses(self, goal: Term, bound: Bound, strict: bool) -> tuple[bool, ...] | None:
        own = variables(goal)
        caller = frozenset(own) - bound if strict else _NONE
        # The normal form shows more precisely what matters, but its guards are no sound Prolog.
        bodies = self._rules.as_called(goal) if strict else self._rules.as_written(goal)
        try:
            with self._following(goal):
                after = self._cases(bodies, goal, bound, _NONE, caller)
        except UnboundError:
            return None
        return tuple(v in after for v in own)


def _patterned(equation: Term) -> Iterator[Var]:
    """The variable of `Move = put(_, 3)`, which is as bound as its clause means it to be."""
    for side, pattern in permutations(arguments(equation)):
        is_pattern = arguments(pattern) and all(v.stem == "_" for v in variables(pattern))
        if isinstance(side, Var) and is_pattern:
            yield side


def _fails(formula: Term) -> bool:
    """Whether a formula never succeeds, since one of its goals fails or raises an error."""
    names = (indicator(goal)[0] for goal in formulas.conjuncts(formula))
    return any(name in _FAILURES for name in names)


def _size(term: Term) -> int:
    return sum(1 for _ in islice(subterms(term), _LARGEST_CALL + 1))


def _propagate(aliases: list[tuple[Term, ...]], marked: Bound, *, by_any: bool) -> Bound:
    """Propagate a mark across equations, from a side with any, or all, variables marked."""
    for _ in aliases:
        for sides in aliases:
            test = any if by_any else all
            if any(test(v in marked for v in variables(side)) for side in sides):
                marked = marked.union(variables(*sides))
    return marked


def _require(goal: Term, inputs: Sequence[Term], bound: Bound) -> None:
    for variable in variables(*inputs):
        if variable not in bound:
            raise UnboundError(variable, goal)


def _inputs(goal: Term, mode: str) -> tuple[Var, ...]:
    return variables(*(arg for arg, sign in zip(arguments(goal), mode, strict=True) if sign == "+"))


def _require_mode(goal: Term, modes: Sequence[str], bound: Bound) -> None:
    if modes and not any(bound.issuperset(_inputs(goal, mode)) for mode in modes):
        _require(goal, _inputs(goal, modes[0]), bound)
