"""The simplifier: rewrites that shorten a well-moded feature and keep its value."""

from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import FALSE, TRUE, conjoin, conjuncts, equation, negate
from zenith.logic.modes import Modes
from zenith.logic.normal.shapes import StaticSolver
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    indicator,
    is_ground,
    renaming,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import match, unify

_SAME = (formulas.EQUALS, ("==", 2))
_DIFFERENT = (("\\==", 2), ("\\=", 2))


class Simplifier:
    """Simplifies features, knowing a theory's static facts and determinacy declarations.

    In each method `outer` holds the variables that are used outside the goals at hand, and `known`
    the goals that have succeeded before them.
    """

    def __init__(self, rules: Rules, modes: Modes, answers: StaticSolver) -> None:
        self._rules = rules
        self._modes = modes
        self._answers = answers

    def simplify(self, feature: Feature) -> Feature:
        formula, listed = _locals_apart(feature.formula, frozenset()), feature.variables
        while True:
            formula = self._conjunction(formula, frozenset(listed), [])
            # At the top a listed variable can go too, by renaming it in the list.
            bindings = self._solved_equation(conjuncts(formula), frozenset())
            if not bindings:
                return Feature(formula, listed).rebuilt([formula])
            formula = substitute(formula, bindings)
            listed = variables(*(substitute(variable, bindings) for variable in listed))

    def _conjunction(self, formula: Term, outer: frozenset[Var], known: list[Term]) -> Term:
        while True:
            waiting = conjuncts(formula)
            done: list[Term] = []
            while waiting:
                goal = waiting.pop(0)
                around = outer.union(variables(*done, *waiting))
                if stronger := next((g for g in waiting if self._subsumes(g, goal, around)), None):
                    waiting.insert(0, waiting.pop(waiting.index(stronger)))
                    continue
                done += conjuncts(self._goal(goal, around, known + done))
                if FALSE in done:
                    return FALSE
            simpler = substitute(conjoin(done), self._solved_equation(done, outer))
            if simpler == formula:
                return formula
            formula = simpler

    def _goal(self, goal: Term, outer: frozenset[Var], known: list[Term]) -> Term:
        if any(_follows(goal, fact, outer) for fact in known):
            return TRUE
        if _contradicts(goal, known):
            return FALSE
        if (denied := formulas.negated(goal)) is not None:
            return _negation(self._conjunction(denied, outer, known), outer)
        if formulas.is_disjunction(goal):
            cases = [self._conjunction(case, outer, known) for case in formulas.disjuncts(goal)]
            return TRUE if TRUE in cases else formulas.disjoin(dict.fromkeys(cases))
        if indicator(goal) == ("aggregate_all", 4):
            template, witness, generator, result = arguments(goal)
            generator = self._conjunction(
                generator, outer.union(variables(template, witness)), known
            )
            return struct("aggregate_all", template, witness, generator, result)
        if indicator(goal) in _SAME:
            return _equations(*arguments(goal))
        if indicator(goal) in _DIFFERENT and len(set(arguments(goal))) == 1:
            return FALSE
        if indicator(goal) in _DIFFERENT and self._must_differ(goal, known):
            return TRUE
        return self._evaluated(goal) or self._determined(goal, known) or goal

    def _solved_equation(self, goals: list[Term], outer: frozenset[Var]) -> dict[Var, Term]:
        """A binding, from one of the equations, of a variable that nothing outside uses."""
        for position, goal in enumerate(goals):
            if indicator(goal) != formulas.EQUALS or self._tests_choice(
                goal, goals[:position], outer
            ):
                continue
            left, right = arguments(goal)
            for variable, value in ((right, left), (left, right)):
                if isinstance(variable, Var) and variable not in outer.union(variables(value)):
                    return {variable: value}
        return {}

    def _tests_choice(self, equation: Term, earlier: list[Term], outer: frozenset[Var]) -> bool:
        """Whether an equation tests an answer that might be another, were it solved beforehand."""
        used = outer.union(variables(*earlier))
        if any(isinstance(side, Var) and side not in used for side in arguments(equation)):
            return False
        bound: frozenset[Var] = frozenset()
        for goal in earlier:
            new = set(variables(equation)).intersection(variables(goal)) - bound
            if (
                new
                and self._rules.may_choose(goal)
                and not self._modes.only_filters(new, goal, bound)
            ):
                return True
            bound = bound.union(formulas.exposed(goal))
        return False

    def _subsumes(self, later: Term, goal: Term, outer: frozenset[Var]) -> bool:
        """Whether a later goal implies this one, and can take its place."""
        return (
            self._rules.defines(goal)
            and _follows(goal, later, outer)
            and self._modes.is_relation(later)
        )

    def _must_differ(self, inequality: Term, known: list[Term]) -> bool:
        """Whether an earlier static goal has no answer in which two variables are equal."""
        left, right = arguments(inequality)
        if not isinstance(left, Var):
            return False
        linking = (fact for fact in known if {left, right} <= set(arguments(fact)))
        return any(self._evaluated(substitute(fact, {left: right})) == FALSE for fact in linking)

    def _evaluated(self, goal: Term) -> Term | None:
        """A static goal with at most one answer, replaced by that answer."""
        if not self._rules.is_static(goal):
            return None
        if not (is_ground(goal) or self._modes.is_relation(goal)):
            return None
        answers = self._answers(goal)
        if answers is None or len(set(answers)) > 1:
            return None
        return conjoin(map(equation, variables(goal), answers[0])) if answers else FALSE

    def _determined(self, goal: Term, known: list[Term]) -> Term | None:
        """A determinate call with the inputs of an earlier one, replaced by that call's outputs."""
        for mode in self._rules.determinate.get(indicator(goal), ()):
            for fact in (fact for fact in known if indicator(fact) == indicator(goal)):
                pairs = zip(mode, arguments(goal), arguments(fact), strict=True)
                if all(mine == theirs for sign, mine, theirs in pairs if sign == "+"):
                    return _equations(goal, fact)
        return None


def _follows(goal: Term, fact: Term, fixed: frozenset[Var]) -> bool:
    """Whether the fact is an instance of the goal that leaves the fixed variables alone."""
    bindings = match(goal, fact)
    if bindings is None:
        return False
    if indicator(goal) in formulas.GOAL_ARGUMENTS:
        # Within a negation, only a renaming of local variables means the same.
        renamed = [value for variable, value in bindings.items() if variable != value]
        if match(fact, goal) is None or not fixed.isdisjoint(renamed):
            return False
    return all(value == variable for variable, value in bindings.items() if variable in fixed)


def _contradicts(goal: Term, known: list[Term]) -> bool:
    denials = [
        denied
        for fact in known
        if (denied := formulas.negated(fact)) is not None and indicator(denied) == indicator(goal)
    ]
    if not denials:
        return False
    fixed = frozenset(variables(goal, *formulas.exposed(conjoin(known))))
    return any(_follows(denied, goal, fixed) for denied in denials)


def _negation(denied: Term, outer: frozenset[Var]) -> Term:
    if denied in (TRUE, FALSE):
        return FALSE if denied == TRUE else TRUE
    if (affirmed := formulas.negated(denied)) is not None:
        return affirmed
    if formulas.is_disjunction(denied):
        cases = formulas.disjuncts(denied)
        return conjoin(_locals_apart(negate(case), outer) for case in cases)
    if outer.issuperset(variables(denied)) and indicator(denied) in _SAME + _DIFFERENT:
        return struct("\\==" if indicator(denied) in _SAME else "=", *arguments(denied))
    return negate(denied)


def _equations(left: Term, right: Term) -> Term:
    unifier = unify(left, right)
    return FALSE if unifier is None else conjoin(equation(*pair) for pair in unifier.items())


def _locals_apart(formula: Term, outer: frozenset[Var]) -> Term:
    """Rename so that no two negations or aggregates share the name of a local variable."""
    outer = outer.union(formulas.exposed(formula))

    def apart(goal: Term) -> Term:
        if indicator(goal) not in formulas.GOAL_ARGUMENTS:
            return goal
        denied = formulas.negated(goal)
        if denied is None and indicator(goal) not in formulas.AGGREGATES:
            return formulas.map_parts(goal, apart)
        names = renaming(v for v in variables(goal) if v not in outer)
        if denied is not None:
            return negate(_locals_apart(substitute(denied, names), outer))
        return formulas.map_parts(substitute(goal, names), lambda part: _locals_apart(part, outer))

    return apart(formula)
