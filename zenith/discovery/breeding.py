"""Applying transformations during one cycle, and keeping the new children worth having."""

from collections.abc import Sequence

from zenith.discovery.population import Population
from zenith.discovery.state import Entry
from zenith.discovery.transformations import Kind, Transformation
from zenith.discovery.workshop import Child, Workshop
from zenith.errors import CompileError, TheoryError
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.logic.formulas import calls

MOST_CALLS = 8
"""A longer formula is past reading. The goal's parts are exempt, as is whatever shortens them."""


class Breeder:
    def __init__(
        self,
        population: Population,
        repertoire: Sequence[Transformation],
        workshop: Workshop,
        cycle: int,
    ) -> None:
        self.repertoire = repertoire
        self.population = population
        self.theory = workshop.theory
        self.born: list[Entry] = []
        self.workshop = workshop
        self.cycle = cycle
        self._refused: set[str] = set()

    @property
    def births(self) -> float:
        """What counts against a quota."""
        return len(self.born)

    def found(self, goal: Feature) -> Entry:
        """Start a lineage from a goal."""
        entry = self.population.add(goal, canonical_form(goal), self._cost(goal), self.cycle)
        self.born.append(entry)
        return entry

    def apply(self, transformation: Transformation, parent: Entry) -> list[Entry]:
        """The new features that a transformation makes of one. Each pair is tried only once."""
        if transformation.name in parent.applied:
            return []
        parent.applied.append(transformation.name)
        try:
            children = self._children(transformation.name, self.feature(parent))
        except (CompileError, TheoryError):
            return []  # It had to run a part of the formula, and could not.
        # The canonical form is blind to order, so it would take a reordering for its parent.
        is_exempt = transformation.kind == Kind.ORDERING
        born = [
            self.population.add(
                child.feature, child.form, cost, self.cycle, parent.name, transformation.name
            )
            for child in children
            if (is_exempt or self._is_wanted(child, self.feature(parent), transformation.kind))
            and (cost := self._price(child)) is not None
        ]
        self.born += born
        return born

    def feature(self, entry: Entry) -> Feature:
        return self.population.features[entry.name]

    def _children(self, transformation: str, parent: Feature) -> list[Child]:
        return self.workshop.children(transformation, parent)

    def _cost(self, feature: Feature) -> int:
        return self.workshop.cost(feature)

    def _is_wanted(self, child: Child, parent: Feature, kind: Kind) -> bool:
        if child.form in self.population.forms or child.form in self._refused:
            return False
        is_readable = child.calls <= MOST_CALLS or child.calls < len(calls(parent.formula))
        # A frame case shares no variable with its move's precondition, so it is always a product.
        allows_products = kind == Kind.REGRESSION and self.workshop.keeps_frame_cases
        return self.cycle == 1 or (is_readable and (allows_products or not child.is_product))

    def _price(self, child: Child) -> int | None:
        try:
            return self._cost(child.feature)
        except (CompileError, TheoryError):
            # Too large, or an abstraction let a value reach arithmetic that cannot take it.
            self._refused.add(child.form)
            return None
