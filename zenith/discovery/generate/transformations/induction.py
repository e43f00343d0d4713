"""The paper's section 7.4: values that usually satisfy a formula, and configurations of values."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import TypeVar

import numpy as np

from zenith.arrays import Floats
from zenith.discovery.generate.evidence import Binding
from zenith.discovery.generate.transformations.base import Context, Kind, transformation
from zenith.discovery.generate.transformations.specialization import (
    membership,
    premise_and_exceptions,
)
from zenith.logic.feature import Feature
from zenith.logic.formulas import calls, conjoin
from zenith.logic.terms import indicator

_USUALLY = 0.5
_LARGEST_SET = 40
_CONFIGURATIONS = 3
_DOUBT = 100
"""So many states with no residual are added to each configuration's, so no rare one looks best."""
_Key = TypeVar("_Key")


@transformation(
    "usually-specialize",
    Kind.SPECIALIZATION,
    needs="p(X), q(X) with X one cell, where q usually holds for a clear set of cells",
    extra=True,
)
def usually_specialize(feature: Feature, context: Context) -> Iterator[Feature]:
    """For a formula p(X), q(X), replace q with the cells X at which p usually implies it.

    The line is drawn where the cells' rates fall most clearly into two classes.
    """
    if not (parts := premise_and_exceptions(feature, context.theory)):
        return
    if not (listed := context.evidence.sole_cell(feature)):
        return
    tried, failed = (context.evidence.counts(Feature(p.formula, listed)) for p in parts)
    rates = {cell: 1 - failed.get(cell, 0) / count for cell, count in tried.items() if count}
    usual = _upper_class(rates)
    if 0 < len(usual) <= _LARGEST_SET and min(map(rates.__getitem__, usual)) >= _USUALLY:
        yield feature.rebuilt([parts[0].formula, membership(listed, usual)])


@transformation(
    "configuration-specialize",
    Kind.SPECIALIZATION,
    needs="two listed cells or more, in several combinations, and no member/2",
    extra=True,
)
def configuration_specialize(feature: Feature, context: Context) -> Iterator[Feature]:
    """Keep one of the combinations of cells that a feature counts, with its mirror images.

    Those are tried whose states most surprised the model, beyond what the whole feature's did.
    """
    if any(indicator(goal) == ("member", 2) for goal in calls(feature.formula)):
        return
    if len(cells := context.evidence.cells(feature)) < 2:
        return
    listed = tuple(chain(*cells))
    classes = _alike(context.evidence.residual_sums(Feature(feature.formula, listed)))
    if len(classes) < 2:
        return
    members = list(classes.values())
    counts, credits = np.array(list(classes)).T * list(map(len, members))
    strengths = (credits - counts * credits.sum() / counts.sum()) ** 2 / (counts + _DOUBT)
    for strong in np.argsort(-strengths, kind="stable")[:_CONFIGURATIONS].tolist():
        if len(members[strong]) <= _LARGEST_SET:
            yield Feature(conjoin([feature.formula, membership(listed, members[strong])]), listed)


def _upper_class(rates: Mapping[_Key, float]) -> list[_Key]:
    """Otsu's method: the split that leaves the most variance between the classes."""
    values = np.array(list(rates.values()))

    def separation(least: float) -> float:
        above = values >= least
        return float(above.var() * (values[above].mean() - values[~above].mean()) ** 2)

    least = max(np.unique(values)[1:].tolist(), key=separation, default=np.inf)
    return [key for key, rate in rates.items() if rate >= least]


def _alike(credits: Mapping[Binding, Floats]) -> dict[tuple[float, ...], list[Binding]]:
    """The bindings that were seen, by their evidence, which mirror images share."""
    classes = defaultdict(list)
    for binding, totals in credits.items():
        if totals[0]:
            classes[tuple(totals.tolist())].append(binding)
    return classes
