"""The jobs of generation that workers do: applying a transformation, and pricing a child."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from zenith.discovery.generate.transformations import TRANSFORMATIONS, Context
from zenith.engine.evaluator import Counted, Evaluator, Footprint
from zenith.errors import CompileError, TheoryError
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.logic.formulas import calls, components
from zenith.logic.terms import indicator


class Job(NamedTuple):
    """The application of one transformation, by name, to one feature."""

    parent: Feature
    transformation: str


class Child(NamedTuple):
    feature: Feature
    form: str
    """Its canonical form."""
    calls: int
    is_product: bool
    """Whether it falls into parts that no variable links, other than by an inequality."""

    @classmethod
    def of(cls, feature: Feature) -> "Child":
        linking = [goal for goal in feature.goals if indicator(goal) != ("\\==", 2)]
        is_product = len(components(linking)) > 1
        return cls(feature, canonical_form(feature), len(calls(feature.formula)), is_product)


def children_of(context: Context, job: Job) -> list[Child]:
    try:
        return list(map(Child.of, TRANSFORMATIONS[job.transformation](job.parent, context)))
    except (CompileError, TheoryError):
        return []  # The transformation had to run a part of the formula, and could not.


class Pricing(NamedTuple):
    """Finds features' costs by compiling them, each within an allowance of work."""

    evaluator: Evaluator
    footprint: Callable[[Counted], Footprint]
    allowance: int

    def cost(self, feature: Feature) -> int:
        self.evaluator.compile(feature, self.allowance)
        return sum(self.footprint(feature).values())

    def costs(self, features: Sequence[Feature]) -> list[int | None]:
        """None for a feature that is too large, or gives arithmetic a value that it cannot take."""
        costs: list[int | None] = []
        for feature in features:
            try:
                costs.append(self.cost(feature))
            except (CompileError, TheoryError):
                costs.append(None)
        return costs
