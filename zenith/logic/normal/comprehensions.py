"""List comprehensions: the goals that collect answers, each reduced to one form of `findall/3`."""

from typing import NamedTuple

from zenith.logic import formulas
from zenith.logic.formulas import conjoin, equation, negate
from zenith.logic.normal.cuts import closed
from zenith.logic.normal.scope import Scope
from zenith.logic.terms import (
    Term,
    Var,
    arguments,
    fresh,
    indicator,
    make_list,
    renaming,
    struct,
    substitute,
    variables,
)

FINDALL = ("findall", 3)
AGGREGATE_ALL = ("aggregate_all", 3)
MEMBER = ("member", 2)
DISTINCT = ("distinct", 2)
ORDER_BY = ("order_by", 2)
ASCENDING, DESCENDING = "asc", "desc"
_WITNESSED = {("max", 2), ("min", 2)}


class Comprehension(NamedTuple):
    """The list of a template's instances, one for each proof of a generator."""

    template: Term
    generator: Term
    order: str = ""
    """How the list is sorted, if it is."""
    is_distinct: bool = False

    @classmethod
    def of(cls, findall: Term) -> "Comprehension":
        """The inverse of `into`."""
        template, generator, _ = arguments(findall)
        order = ""
        for each in (ASCENDING, DESCENDING):
            key = make_list([struct(each, template)])
            if indicator(generator) == ORDER_BY and arguments(generator)[0] == key:
                order, generator = each, arguments(generator)[1]
        if indicator(generator) == DISTINCT and arguments(generator)[0] == template:
            return cls(template, arguments(generator)[1], order, is_distinct=True)
        return cls(template, generator, order)

    def into(self, items: Term) -> Term:
        """The goal that makes the list."""
        return struct(FINDALL[0], self.template, self.elements, items)

    @property
    def elements(self) -> Term:
        """A goal with one proof for each element, in the list's order."""
        goal = self.generator
        if self.is_distinct:
            goal = struct(DISTINCT[0], self.template, goal)
        if self.order:
            goal = struct(ORDER_BY[0], make_list([struct(self.order, self.template)]), goal)
        return goal

    def apart(self, scope: Scope) -> "Comprehension":
        template, generator = arguments(scope.apart(struct("-", self.template, self.generator)))
        return self._replace(template=template, generator=generator)

    def total(self, operation: Term, result: Term) -> Term:
        """The goal that counts the elements, or adds them up."""
        witness = [self.template] if self.is_distinct else []
        return struct(AGGREGATE_ALL[0], operation, *witness, self.generator, result)


def from_aggregate_all(goal: Term, rest: list[Term], scope: Scope) -> Term | None:
    """`aggregate_all/3` with `bag`, `set`, `max/2` or `min/2`, in terms of simpler goals."""
    operation, generator, result = arguments(goal)
    name, own = indicator(operation)[0], arguments(operation)
    if indicator(operation) == ("bag", 1):
        return Comprehension(own[0], generator).into(result)
    if indicator(operation) == ("set", 1):
        return Comprehension(own[0], generator, ASCENDING, is_distinct=True).into(result)
    if indicator(operation) not in _WITNESSED or not scope.is_known(operation, generator):
        return None
    best = fresh("Best")
    value, witness, again = arguments(scope.apart(struct("-", *own, generator)))
    return conjoin(
        [
            struct(AGGREGATE_ALL[0], struct(name, own[0]), generator, best),
            struct("once", conjoin([again, struct("=:=", value, best)])),
            equation(result, struct(name, best, witness)),
        ]
    )


def from_grouping(goal: Term, rest: list[Term], scope: Scope) -> Term | None:
    """`bagof`, `setof` or `aggregate`: an `aggregate_all` for each group of answers."""
    name, (template, quantified, result) = indicator(goal)[0], arguments(goal)
    existential, generator = formulas.quantified(quantified)
    if isinstance(generator, Var) or not scope.is_known(template, quantified):
        return None
    operation = template if name == "aggregate" else struct(name.removesuffix("of"), template)
    local = variables(template, *existential)
    grouping = [v for v in formulas.exposed(generator) if scope.is_free(v) and v not in local]
    apart = renaming(scope.free(template, generator))
    operation, generator = substitute(operation, apart), closed(substitute(generator, apart))
    if not grouping:
        return conjoin(
            [negate(negate(generator)), struct(AGGREGATE_ALL[0], operation, generator, result)]
        )
    key, own_key = _tuple(grouping), _tuple([apart[variable] for variable in grouping])
    keys = fresh("Keys")
    return conjoin(
        [
            Comprehension(own_key, generator, ASCENDING, is_distinct=True).into(keys),
            struct("member", key, keys),
            # A key that is left unbound would select every group, so the compiler must see it.
            *(struct("==", variable, variable) for variable in grouping),
            struct(
                AGGREGATE_ALL[0], operation, conjoin([generator, equation(own_key, key)]), result
            ),
        ]
    )


def _tuple(parts: list[Var]) -> Term:
    return parts[0] if len(parts) == 1 else make_list(parts)
