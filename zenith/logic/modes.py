"""The mode check: following which variables are bound as Prolog runs a formula."""

from collections.abc import Iterable, Sequence

from zenith.errors import FormulaError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.rules import Rules
from zenith.logic.terms import Term, Var, arguments, indicator, variables, variant

Bound = frozenset[Var]
_NONE: Bound = frozenset()
# Where each call builds a new pattern, as with an accumulator, the analysis would never end.
_DEEPEST_CALL = 40
_FUNCTIONS = {name: formulas.BUILTIN_MODES[name] for name in (formulas.EQUALS, formulas.IS)}


class UnboundError(FormulaError):
    """A goal would run before one of its inputs is bound."""

    def __init__(self, variable: Var, goal: Term) -> None:
        super().__init__(f"{variable.stem} is unbound in {write(goal)}: bind it in an earlier goal")
        self.variable = variable
        self.goal = goal


class Modes:
    """What the goals of one theory need and bind."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._outputs: dict[tuple[Term, tuple[bool, ...], bool], tuple[bool, ...] | None] = {}
        self._depth = 0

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
            linked = (goal for goal in ready if not bound.isdisjoint(variables(goal)))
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
        for goal in formulas.conjuncts(formula):
            if indicator(goal) == formulas.EQUALS:
                aliases.append(arguments(goal))
            else:
                bound = self._goal(goal, bound, outer, _spread(aliases, caller, by_any=True))
            bound = _spread(aliases, bound, by_any=False)
        return bound

    def _is_function(self, goal: Term, settled: Bound, outer: Bound) -> bool:
        if indicator(goal) in formulas.AGGREGATES:
            return settled >= outer.intersection(variables(*arguments(goal)[:-1]))
        modes = _FUNCTIONS.get(indicator(goal)) or self._rules.determinate.get(indicator(goal), ())
        return any(settled.issuperset(_inputs(goal, mode)) for mode in modes)

    def _is_ready(self, goal: Term, bound: Bound, outer: Bound, overtaken: list[Term]) -> bool:
        try:
            after = self.flow(goal, bound, outer, frozenset(variables(*overtaken)) & outer)
        except UnboundError:
            return False
        return indicator(goal) != formulas.EQUALS or after.issuperset(variables(goal))

    def _goal(self, goal: Term, bound: Bound, outer: Bound, caller: Bound) -> Bound:
        if (denied := formulas.negated(goal)) is not None:
            _require(goal, [v for v in variables(goal) if v in outer | caller], bound)
            self.flow(denied, bound)
            return bound
        if indicator(goal) in formulas.AGGREGATES:
            *inputs, generator, result = arguments(goal)
            _require(goal, [v for v in variables(generator) if v in outer | caller], bound)
            _require(goal, inputs, self.flow(generator, bound))
            return bound.union(variables(result))
        if formulas.is_conditional(goal):
            condition, consequence, alternative = formulas.branches(goal)
            _require(goal, [v for v in variables(condition) if v in caller], bound)
            cases = [formulas.conjoin([condition, consequence]), alternative]
            return self._cases(cases, goal, bound, outer, caller)
        if formulas.is_disjunction(goal):
            return self._cases(formulas.disjuncts(goal), goal, bound, outer, caller)
        return self._call(goal, bound, caller)

    def _cases(
        self, cases: list[Term], goal: Term, bound: Bound, outer: Bound, caller: Bound
    ) -> Bound:
        live = [case for case in cases if case not in (formulas.FALSE, "false")]
        results = [self.flow(case, bound, outer, caller) for case in live]
        return bound.union(variables(goal)).intersection(*results)

    def _call(self, goal: Term, bound: Bound, caller: Bound) -> Bound:
        own = variables(goal)
        strict = not caller.isdisjoint(set(own) - bound)
        if self._rules.defines(goal):
            _require_mode(goal, self._rules.modes.get(indicator(goal), ()), bound)
            if indicator(goal) in self._rules.clauses and (
                strict or indicator(goal) not in self._rules.modes
            ):
                return bound | self._inferred(goal, bound, strict)
        elif indicator(goal) in formulas.BUILTIN_MODES:
            _require_mode(goal, formulas.BUILTIN_MODES[indicator(goal)], bound)
        elif goal == "!" and caller:
            raise UnboundError(min(caller), goal)  # Which answer it keeps depends on the call.
        else:
            _require(goal, [variable for variable in own if variable in caller], bound)
        return bound.union(own)

    def _inferred(self, goal: Term, bound: Bound, strict: bool) -> Bound:
        """What a call binds, by its clauses. If `strict`, they must not care what is bound."""
        own = variables(goal)
        if self._rules.is_listed(goal):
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

    def _by_clauses(self, goal: Term, bound: Bound, strict: bool) -> tuple[bool, ...] | None:
        own = variables(goal)
        trusted = None if strict else (True,) * len(own)
        if bound.issuperset(own) or self._depth > _DEEPEST_CALL:
            return trusted
        self._depth += 1
        try:
            caller = frozenset(own) - bound if strict else _NONE
            after = self._cases(self._rules.definition(goal), goal, bound, _NONE, caller)
        except UnboundError:
            return None
        finally:
            self._depth -= 1
        return tuple(v in after for v in own)


def _spread(aliases: list[tuple[Term, ...]], marked: Bound, *, by_any: bool) -> Bound:
    """Carry a mark across equations, from a side with any, or all, of its variables marked."""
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
