"""Combination: a feature's terms with another's, or in another order."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations

from zenith.discovery.generate.transformations.base import Context, Kind, replacing, transformation
from zenith.discovery.patterns.groups import Link
from zenith.errors import CompileError, TheoryError
from zenith.logic.feature import Feature
from zenith.logic.formulas import calls, negate
from zenith.logic.terms import Term, Var, fresh, renaming, substitute, variables

_MOST_PARTNERS = 4
_LONGEST_CONJOINED = 4
_MOST_NEIGHBORS = 8
_LONGEST_REORDERED = 6
_WORTH_REORDERING = 100
"""A feature that costs less than this has too little to gain from reordering."""
_SAVING = 0.9


@transformation(
    "conjoin",
    Kind.COMBINATION,
    needs="at most four terms, a listed cell, and a partner that counts single cells",
    extra=True,
)
def conjoin(feature: Feature, context: Context) -> Iterator[Feature]:
    """Require that another feature counts a listed cell too, or that it does not count it."""
    if len(calls(feature.formula)) <= _LONGEST_CONJOINED:
        for cell in context.evidence.cells(feature):
            for condition in _partners_at(cell, context):
                for goal in (condition, negate(condition)):
                    yield feature.rebuilt([feature.formula, goal])


@transformation(
    "conjoin-neighbor",
    Kind.COMBINATION,
    needs="one term, one listed cell, and a partner that counts single cells",
    extra=True,
)
def conjoin_neighbor(feature: Feature, context: Context) -> Iterator[Feature]:
    """Pair a feature of one term with another, on cells that the rules link as neighbours."""
    if len(calls(feature.formula)) > 1 or len(cells := context.evidence.cells(feature)) != 1:
        return
    for link in filter(_is_local, context.evidence.links):
        near, far = link.cells
        names = {variable: fresh("Way") for variable in variables(link.goal)}
        names |= dict(zip(near, cells[0], strict=True))
        names |= {old: fresh(own.stem) for old, own in zip(far, cells[0], strict=True)}
        other = tuple(names[variable] for variable in far)
        for condition in _partners_at(other, context):
            yield feature.rebuilt([feature.formula, substitute(link.goal, names), condition], other)


@transformation(
    "reorder-terms",
    Kind.ORDERING,
    needs="at most six terms, a cost of 100 or more, and an order that saves a tenth",
    extra=True,
)
def reorder_terms(feature: Feature, context: Context) -> Iterator[Feature]:
    """Move one term at a time for as long as that lowers the cost. The value stays the same."""
    before = context.evidence.cost(feature)
    if before < _WORTH_REORDERING or len(feature.goals) > _LONGEST_REORDERED:
        return
    best, least = feature, before
    while True:
        costs = dict(_priced(_reorderings(best), context))
        if min(costs.values(), default=least) >= least:
            break
        best, least = min(costs.items(), key=lambda priced: priced[1])
    if least < _SAVING * before:
        yield best


def _partners_at(cell: tuple[Var, ...], context: Context) -> Iterator[Term]:
    """The formulas of the shortest partners that count one cell, renamed to the given cell."""
    by_length = sorted(context.partners, key=lambda partner: partner.length)
    single = [(p, own) for p in by_length if (own := context.evidence.sole_cell(p))]
    for partner, own in single[:_MOST_PARTNERS]:
        shared = dict(zip(own, cell, strict=True))
        yield substitute(partner.formula, {**renaming(variables(partner.formula)), **shared})


def _is_local(link: Link) -> bool:
    origins = {fact.lanes[0] for fact in link.facts}
    return len(link.cells) == 2 and len(link.facts) <= _MOST_NEIGHBORS * len(origins)


def _reorderings(feature: Feature) -> Iterator[Feature]:
    goals = feature.goals
    for old, new in permutations(range(len(goals)), 2):
        rest = replacing(goals, old)
        yield feature.rebuilt([*rest[:new], goals[old], *rest[new:]])


def _priced(features: Iterator[Feature], context: Context) -> Iterator[tuple[Feature, int]]:
    for feature in filter(context.theory.modes.is_legal, features):
        with suppress(CompileError, TheoryError):
            yield feature, context.evidence.cost(feature)
