"""Turning a loaded module's clauses and declarations into `Rules`."""

from collections import defaultdict
from dataclasses import replace

from zenith import limits
from zenith.errors import TheoryError
from zenith.logic.formulas import FALSE, conjoin, map_goals, negate
from zenith.logic.normal.program import normal_form
from zenith.logic.normal.shapes import StaticSolver
from zenith.logic.permanence import derived_permanence
from zenith.logic.phrases import READS_AS
from zenith.logic.preimage import ADDS, DELETES, PREIMAGE, derived_preimages
from zenith.logic.printing import write
from zenith.logic.rules import Clause, Rules
from zenith.logic.terms import Indicator, Term, Var, arguments, indicator, is_ground, struct
from zenith.theory.module import Module

_REQUIRED = {
    ("role", 1): "the roles",
    ("fluent", 1): "the fluents that make up a state",
    ("initially", 1): "the initial state",
    ("legal", 2): "the legal moves",
    ADDS: "what a move makes true",
    ("goal", 1): "each role's goal",
    ("final", 0): "when play ends",
}
_OPTIONAL = [DELETES, ("mode", 1), ("determinate", 1), ("operational", 1), ("board", 1)]
_OPTIONAL += [("role_swap", 2), ("cell_symbol", 3), ("turn_symbol", 2), ("move_name", 2)]
_OPTIONAL += [("number_field", 1), ("start", 1), READS_AS]
DECLARATIONS = [*_REQUIRED, *_OPTIONAL, ("outcome", 2), ("ply_limit", 1), PREIMAGE]
"""The predicates that Zenith itself calls."""
_X, _Y = Var("X"), Var("Y")


def missing_declarations(module: Module) -> list[tuple[int, str]]:
    defined = module.clauses()
    missing = [f"{n}/{a} ({what})" for (n, a), what in _REQUIRED.items() if (n, a) not in defined]
    return [(0, f"a theory must define {', '.join(missing)}")] if missing else []


def complete(module: Module) -> None:
    """Supply the optional predicates that a theory leaves out."""
    defined = module.clauses()
    defaults = [Clause(struct(name, *[_X] * arity), FALSE) for name, arity in _OPTIONAL]
    role, goal = struct("role", _X), struct("goal", _X)
    defaults += [
        Clause(struct("outcome", _X, 1), goal),
        Clause(struct("outcome", _X, 0), conjoin([role, negate(goal)])),
    ]
    module.add(clause for clause in defaults if indicator(clause.head) not in defined)


def listed(module: Module, name: str) -> tuple[Term, ...]:
    """The distinct ground terms that a declaration of one argument lists, in its order."""
    terms = tuple(dict.fromkeys(term for (term,) in module.findall(struct(name, _X), _X)))
    for term in terms:
        if not is_ground(term):
            raise TheoryError(f"{module.place(0)}: {name}/1 leaves a variable in {write(term)}")
    return terms


def read_fluents(module: Module) -> tuple[Term, ...]:
    fluents = listed(module, "fluent")
    if len(fluents) > limits.FLUENTS:
        raise TheoryError(f"{module.place(0)}: more fluents than the limit of {limits.FLUENTS:,}")
    return fluents


def read_rules(module: Module, fluents: tuple[Term, ...], answers: StaticSolver) -> Rules:
    """The rules, with what Zenith derives from them added here and in Prolog."""
    families = frozenset(map(indicator, fluents))
    clauses = module.clauses()
    _check_clauses(module, clauses, families)
    operational = module.findall(struct("operational", struct("/", _X, _Y)), _X, _Y)
    rules = Rules(
        {name: found for name, found in clauses.items() if name not in families},
        families,
        frozenset((str(name), arity) for name, arity in operational if isinstance(arity, int)),
        _modes(module, "mode"),
        _modes(module, "determinate"),
        evaluations=module.evaluations(),
    )
    rules = normal_form(rules, answers)
    # Prolog takes no more clauses for a predicate that is written with `=>`.
    is_open = module.evaluations().get(PREIMAGE, "tabled") == "tabled"
    preimages = [_with_steadfast_effects(c, rules) for c in derived_preimages(rules) if is_open]
    permanence = derived_permanence(rules, listed(module, "role"))
    module.table(permanence.tabled)
    module.add([*preimages, *permanence.clauses])
    module.declare(fluents)
    return _supplied(
        replace(
            rules,
            clauses={**rules.clauses, PREIMAGE: [*rules.clauses[PREIMAGE], *preimages]},
            evaluations={**rules.evaluations, **dict.fromkeys(permanence.tabled, "tabled")},
        ),
        permanence.clauses,
    )


def _with_steadfast_effects(clause: Clause, rules: Rules) -> Clause:
    """A derived clause, in which `adds/2` and `deletes/2` mean what they do for a move."""

    def steadfast(goal: Term) -> Term:
        return rules.steadfast(goal) if indicator(goal) in (ADDS, DELETES) else goal

    is_of_fluent = rules.is_fluent(arguments(clause.head)[1])
    return clause._replace(body=map_goals(clause.body, steadfast)) if is_of_fluent else clause


def _supplied(rules: Rules, clauses: list[Clause]) -> Rules:
    """The rules with new predicates, which transformations are to leave folded."""
    new: dict[Indicator, list[Clause]] = defaultdict(list)
    for clause in clauses:
        new[indicator(clause.head)].append(clause)
    return replace(
        rules,
        clauses={**rules.clauses, **new},
        operational=rules.operational.union(new),
        supplied=frozenset(new),
    )


def _check_clauses(
    module: Module, clauses: dict[Indicator, list[Clause]], fluents: frozenset[Indicator]
) -> None:
    if ("to_move", 1) not in {*clauses, *fluents}:
        raise TheoryError(f"{module.place(0)}: a theory must define to_move/1 (whose turn it is)")
    for name, arity in sorted(fluents):
        for clause in clauses.get((name, arity), ()):
            raise TheoryError(
                f"{module.place(clause.line)}: {name}/{arity} is a fluent, so it takes no clauses"
            )


def _modes(module: Module, declaration: str) -> dict[Indicator, list[str]]:
    modes = defaultdict(list)
    for pattern in listed(module, declaration):
        if not all(sign in ("+", "-", "?") for sign in arguments(pattern)):
            raise TheoryError(
                f"{module.place(0)}: each argument of {declaration}({write(pattern)})"
                " must be +, - or ?"
            )
        modes[indicator(pattern)].append("".join(map(str, arguments(pattern))))
    return dict(modes)
