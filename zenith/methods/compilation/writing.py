"""Writing blocks as Prolog. Variables stay variables, and constraints become `member/2` tables."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence, Set

from zenith import limits
from zenith.discovery.generate.transformations.specialization import membership
from zenith.errors import TooLargeError
from zenith.logic import formulas
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, disjoin, negate
from zenith.logic.modes import Modes
from zenith.logic.terms import Term, Var, fresh, struct
from zenith.methods.compilation.bindings import Row
from zenith.methods.compilation.enumeration import Enumerator
from zenith.methods.compilation.graph import Kind
from zenith.methods.compilation.language import (
    Call,
    Comparison,
    Formula,
    Not,
    Primitive,
    Variable,
    junction,
)
from zenith.methods.compilation.ties import Tie
from zenith.methods.compilation.unfolding import Block, Unfolding, Value, is_filter


class Writer:
    def __init__(self, unfolding: Unfolding, tie: Tie, modes: Modes) -> None:
        self._unfolding, self._codings = unfolding, unfolding.codings
        self._tie, self._modes = tie, modes
        self._enumerator = Enumerator()
        self._names: dict[Variable, Var] = {}

    def feature(self) -> Feature:
        listed = self._unfolding.listed
        formula = self._formula(self._unfolding.block, frozenset(), listed)
        return Feature(formula, () if formula == formulas.FALSE else tuple(map(self._name, listed)))

    def _formula(self, block: Block, outer: Set[Variable], listed: Sequence[Variable] = ()) -> Term:
        tables, filters = self._grouped(block)
        uses = Counter(variable for table in tables for variable in table.free)
        shared = (variable for variable, count in uses.items() if count > 1)
        needed = block.read().union(outer, listed, shared, *(each.free for each in filters))
        literals = formulas.conjuncts(conjoin(self._atom(*atom) for atom in block.atoms))
        loose = [variable for variable in block.variables if variable in needed - uses.keys()]
        scope = {*outer, *block.variables}
        goals = [
            *(self._table(table, needed) for table in tables),
            *(self._domain(variable, literals) for variable in loose),
            *literals,
            *map(self._filter, filters),
            *(_denied(self._formula(denial, scope)) for denial in block.denials),
            *(disjoin(self._formula(case, scope) for case in cases) for cases in block.choices),
        ]
        if formulas.FALSE in goals:
            return formulas.FALSE
        # Each test moves up to the table that binds it, so that variables can be dropped early.
        bound = frozenset(map(self._name, outer))
        distinct = list(dict.fromkeys(formulas.conjuncts(conjoin(goals))))
        return conjoin(self._modes.arrange(distinct, bound))

    def _grouped(self, block: Block) -> tuple[list[Formula], list[Formula]]:
        """The constraints of each table, and those that would only multiply two tables."""
        groups: list[list[Formula]] = []
        filters: list[Formula] = []
        for constraints in block.constraints.values():
            narrow = [each for each in constraints if not is_filter(each)]
            links = [struct("links", *map(self._name, each.free)) for each in narrow]
            groups += [[narrow[i] for i in group] for group in formulas.components(links)]
        for each in (c for own in block.constraints.values() for c in own if is_filter(c)):
            covering = (group for group in groups if each.free <= junction(Kind.AND, group).free)
            next(covering, filters).append(each)
        return [junction(Kind.AND, group) for group in groups], filters

    def _filter(self, constraint: Formula) -> Term:
        match constraint:
            case Not(body):
                return _denied(self._filter(body))
            case Comparison("!=" | "=" as operator, Variable() as left, Variable() as right) if (
                self._codings.get(left) == self._codings.get(right)
            ):
                name = "==" if operator == "=" else "\\=="
                return struct(name, self._name(left), self._name(right))
        return self._table(constraint, constraint.free)

    def _table(self, constraint: Formula, needed: Collection[Variable]) -> Term:
        variables = tuple(dict.fromkeys(_mentioned(constraint)))
        whole = self._unfolding.family._replace(arguments=variables, formula=constraint)
        shown = [i for i, variable in enumerate(variables) if variable in needed]
        rows = {tuple(row[i] for i in shown) for row in self._enumerator.enumerate(whole)}
        return self._membership([variables[i] for i in shown], sorted(rows))

    def _domain(self, variable: Variable, literals: Sequence[Term]) -> Term:
        """A variable that may be whatever a fluent allows is left for the fluent to bind."""
        is_whole = len(self._codings.get(variable, ())) == len(variable.values)
        if is_whole and self._name(variable) in formulas.exposed(conjoin(literals)):
            return formulas.TRUE
        values = variable.values[: limits.TERM_DEPTH + 1]
        return self._membership([variable], [(value,) for value in values])

    def _membership(self, variables: Sequence[Variable], rows: Sequence[Row]) -> Term:
        if not (rows and variables):
            return formulas.TRUE if rows else formulas.FALSE
        if len(rows) > limits.TERM_DEPTH:
            raise TooLargeError(f"a table of its constraints has over {limits.TERM_DEPTH} rows")
        codings = [self._codings.get(variable, {}) for variable in variables]
        terms = [tuple(c.get(v, v) for c, v in zip(codings, row, strict=True)) for row in rows]
        return membership(tuple(map(self._name, variables)), terms)

    def _atom(self, primitive: Primitive, values: Sequence[Value]) -> Term:
        terms: list[Term] = []
        for value, coding in zip(values, self._tie.codings(primitive, 0), strict=True):
            if isinstance(value, int) and value not in coding:
                return formulas.FALSE  # It compiled, so a constraint keeps this from being reached.
            terms.append(coding[value] if isinstance(value, int) else self._name(value))
        return self._tie.meaning(primitive, terms)

    def _name(self, variable: Variable) -> Var:
        if variable not in self._names:
            is_cell = self._codings.get(variable) == self._tie.cells
            self._names[variable] = fresh("Cell" if is_cell else variable.name)
        return self._names[variable]


def _denied(formula: Term) -> Term:
    constants: dict[Term, Term] = {formulas.TRUE: formulas.FALSE, formulas.FALSE: formulas.TRUE}
    return constants.get(formula, negate(formula))


def _mentioned(constraint: Formula) -> Iterator[Variable]:
    """The variables of one of a block's constraints, from left to right."""
    if isinstance(constraint, Call | Comparison):
        yield from (value for value in constraint.arguments if isinstance(value, Variable))
    for child in constraint.children:
        yield from _mentioned(child)
