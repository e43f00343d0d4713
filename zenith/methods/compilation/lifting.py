"""A specification's features as Prolog formulas, in which constraints become `member/2` tables."""

from collections import Counter, deque
from collections.abc import Collection, Iterator, Sequence, Set
from pathlib import Path

from zenith import limits
from zenith.discovery.generate.transformations.specialization import membership
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.layout import Layout
from zenith.errors import TooLargeError, Warn, ZenithError
from zenith.logic import formulas
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.logic.formulas import conjoin, disjoin, negate
from zenith.logic.modes import Modes
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, fresh, struct
from zenith.methods.compilation.bindings import Row
from zenith.methods.compilation.compiler import Compiled, Enumerator, compile_specification
from zenith.methods.compilation.graph import NodeKind
from zenith.methods.compilation.grounding import Grounding
from zenith.methods.compilation.language import (
    Call,
    Comparison,
    Formula,
    Not,
    Primitive,
    Variable,
    junction,
)
from zenith.methods.compilation.reading import read
from zenith.methods.compilation.source import find_specification
from zenith.methods.compilation.unfolding import Block, Unfolding, Value, is_filter
from zenith.play.game import Game


class Writer:
    def __init__(self, unfolding: Unfolding, grounding: Grounding, modes: Modes) -> None:
        self._unfolding, self._codings = unfolding, unfolding.codings
        self._grounding, self._modes = grounding, modes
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
        """The constraints of each table, and the filters that would only multiply two tables."""
        groups: list[list[Formula]] = []
        filters: list[Formula] = []
        for constraints in block.constraints.values():
            narrow = [each for each in constraints if not is_filter(each)]
            links = [struct("links", *map(self._name, each.free)) for each in narrow]
            groups += [[narrow[i] for i in group] for group in formulas.components(links)]
        for each in (c for own in block.constraints.values() for c in own if is_filter(c)):
            covering = (own for own in groups if each.free <= junction(NodeKind.AND, own).free)
            next(covering, filters).append(each)
        return [junction(NodeKind.AND, group) for group in groups], filters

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
        """The goal that binds a variable to its domain, or `true` if a fluent already does so."""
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
        for value, coding in zip(values, self._grounding.codings(primitive, 0), strict=True):
            if isinstance(value, int) and value not in coding:
                return formulas.FALSE  # It compiled, so a constraint keeps this from being reached.
            terms.append(coding[value] if isinstance(value, int) else self._name(value))
        return self._grounding.meaning(primitive, terms)

    def _name(self, variable: Variable) -> Var:
        if variable not in self._names:
            is_cell = self._codings.get(variable) == self._grounding.cells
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


def formulas_of(path: Path, game: Game, warn: Warn) -> list[Feature]:
    """The features of a file or a bundled specification, and then the sentences that they use."""
    return lifted(compile_specification(read(find_specification(path))), game.layout, warn)


def lifted(compiled: Compiled, layout: Layout, warn: Warn) -> list[Feature]:
    """A formula that compiles for each family, and counts the family's instances that hold."""
    specification, grounding = compiled.specification, Grounding(compiled, layout.theory)
    evaluator, found = Evaluator(layout), dict[object, Feature]()
    queue, seen = deque(specification.families), set[str]()
    while queue:
        if (family := queue.popleft()).title() in seen:
            continue
        seen.add(family.title())
        try:
            unfolding = Unfolding(family, grounding)
            queue += unfolding.used
            writer = Writer(unfolding, grounding, layout.theory.modes)
            feature = _checked(writer.feature(), evaluator)
            found.setdefault(canonical_form(feature), feature)
        except ZenithError as error:
            warn(f"{specification.label}:{family.line}: {family.title()} is left out: {error}")
    return list(found.values())


def _checked(feature: Feature, evaluator: Evaluator) -> Feature:
    """The feature as it will be read back from a run, once it is known to compile."""
    theory = evaluator.layout.theory
    named = theory.phrasebook.named(feature)
    checked = theory.feature(write(named.formula), list(map(write, named.variables)))
    evaluator.compile(checked)
    return checked
