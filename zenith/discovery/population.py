"""Every feature generated so far, and the breeding of more."""

from collections.abc import Callable, Sequence
from functools import partial

from zenith.discovery.state import Entry
from zenith.discovery.transformations import Context, Kind, Transformation
from zenith.errors import CompileError, TheoryError
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.logic.formulas import calls, components
from zenith.logic.printing import write
from zenith.logic.terms import indicator
from zenith.theory.theory import Theory

MOST_CALLS = 8
"""A longer formula is past reading. The goal's parts are exempt, as is whatever shortens them."""


class Population:
    """The entries of a run as terms, with no feature in it twice."""

    def __init__(self, theory: Theory, entries: list[Entry]) -> None:
        self.entries = entries
        self.by_name = {entry.name: entry for entry in entries}
        self.features = {e.name: theory.feature(e.formula, e.variables) for e in entries}
        self.forms = set(map(canonical_form, self.features.values()))

    def add(
        self,
        feature: Feature,
        cost: int,
        cycle: int,
        parent: str | None = None,
        transformation: str | None = None,
    ) -> Entry:
        listed = [variable.name for variable in feature.variables]
        name = f"f{len(self.entries) + 1}"
        entry = Entry(name, write(feature.formula), listed, cost, parent, transformation, cycle)
        self.entries.append(entry)
        self.by_name[name], self.features[name] = entry, feature
        self.forms.add(canonical_form(feature))
        return entry


class Breeder:
    """Applies transformations during one cycle, and keeps the new children worth having."""

    def __init__(
        self,
        population: Population,
        repertoire: Sequence[Transformation],
        context: Context,
        cost: Callable[[Feature], int],
        cycle: int,
    ) -> None:
        self.repertoire = repertoire
        self.population = population
        self.theory = context.theory
        self.born: list[Entry] = []
        self._context = context
        self._cost = cost
        self._cycle = cycle
        self._refused: set[str] = set()

    def found(self, goal: Feature) -> Entry:
        """Start a lineage from a goal."""
        self.born.append(self.population.add(goal, self._cost(goal), self._cycle))
        return self.born[-1]

    def apply(self, transformation: Transformation, parent: Entry) -> list[Entry]:
        """The new features that a transformation makes of one. Each pair is tried only once."""
        if transformation.name in parent.applied:
            return []
        parent.applied.append(transformation.name)
        try:
            children = transformation(self.feature(parent), self._context)
        except (CompileError, TheoryError):
            return []  # It had to run a part of the formula, and could not.
        longest = max(MOST_CALLS, len(calls(self.feature(parent).formula)) - 1)
        # The canonical form is blind to order, so it would take a reordering for its parent.
        price = (
            self._cost if transformation.kind == Kind.ORDERING else partial(self._price, longest)
        )
        priced = ((child, price(child)) for child in children)
        born = [
            self.population.add(child, cost, self._cycle, parent.name, transformation.name)
            for child, cost in priced
            if cost is not None
        ]
        self.born += born
        return born

    def feature(self, entry: Entry) -> Feature:
        return self.population.features[entry.name]

    def _price(self, longest: int, child: Feature) -> int | None:
        if self._cycle > 1 and (len(calls(child.formula)) > longest or _is_product(child)):
            return None
        form = canonical_form(child)
        if form in self.population.forms or form in self._refused:
            return None
        try:
            return self._cost(child)
        except (CompileError, TheoryError):
            # Too large, or an abstraction let a value reach arithmetic that cannot take it.
            self._refused.add(form)
            return None


def _is_product(feature: Feature) -> bool:
    """Whether a feature falls into parts that nothing links, unless an inequality."""
    return len(components([goal for goal in feature.goals if indicator(goal) != ("\\==", 2)])) > 1
