"""Applying transformations in rounds: choose the jobs, map them over the workers, merge in order.

The children are merged as if each parent had been expanded alone, one after another. So the size
of a round, and with it the number of workers, has no effect on which features are made.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, islice
from typing import NamedTuple

from zenith.discovery.generate.population import Population
from zenith.discovery.generate.transformations import TRANSFORMATIONS, Context, Kind, Transformation
from zenith.discovery.records import FeatureRecord
from zenith.engine.evaluator import Counted, Evaluator, Footprint
from zenith.errors import CompileError, TheoryError
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.logic.formulas import calls, components
from zenith.logic.terms import indicator
from zenith.parallel.executor import Executor, map_by_key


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


def children_of_each(context: Context, jobs: Sequence[Job]) -> list[list[Child]]:
    return [children_of(context, job) for job in jobs]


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


MOST_CALLS = 8
"""A longer formula is too hard to read. The goal's parts are exempt, as are shorter children."""
_PARENTS_A_WORKER = 12
"""The most in one round of transformations."""


def _round_size(workers: int, parents: int, children: int, quota: float) -> int:
    """Guided self-scheduling: half as many parents as seem to be needed to fill the quota.

    Workers wait for each other after each round, but the parents past the quota are wasted.
    """
    if workers == 1:
        return 1
    needed = (quota - children) * parents / children if children else 0
    return int(max(workers, min(needed / 2, _PARENTS_A_WORKER * workers)))


class Step(NamedTuple):
    """Some transformations for a parent, and others for each new child that those give."""

    first: Sequence[Transformation]
    then: Sequence[Transformation] = ()


class Plan(NamedTuple):
    """All that a control rule wants done to one parent."""

    parent: FeatureRecord
    steps: Sequence[Step]


class Expander:
    """Adds features to a population during one cycle. Each parent meets a transformation once."""

    def __init__(
        self,
        population: Population,
        transformations: Sequence[Transformation],
        context: Context,
        pricing: Pricing,
        executor: Executor,
    ) -> None:
        self.population, self.theory = population, context.theory
        self._transformations, self._pricing, self._executor = transformations, pricing, executor
        # Each is made once, so that the executor sends it to the workers once.
        self._transform, self._costs_of = partial(children_of_each, context), pricing.costs
        self._keeps_frame_cases = context.keeps_frame_cases
        self._children: dict[Job, list[Child]] = {}
        self._costs: dict[Feature, int | None] = {}
        self._refused: set[str] = set()

    def of_kinds(self, *kinds: Kind) -> list[Transformation]:
        return [each for kind in kinds for each in self._transformations if each.kind == kind]

    def add_root(self, goal: Feature) -> FeatureRecord:
        """Add a feature that has no parent."""
        return self.population.add(goal, canonical_form(goal), self._pricing.cost(goal))

    def expand(self, plans: Iterable[Plan], quota: float = math.inf) -> list[FeatureRecord]:
        """The new features of the plans, in order. No plan is begun once there are `quota`."""
        ready, new = self._transformed(iter(plans), quota), list[FeatureRecord]()
        while len(new) < quota and (chosen := self._enough(ready, quota - len(new))):
            self._price(
                child.feature for plan in chosen for child, _ in self._possible_children(plan)
            )
            new += [record for plan in chosen for record in self._merge(plan)]
        return new

    def _transformed(self, plans: Iterator[Plan], quota: float) -> Iterator[Plan]:
        """The plans that have anything left to try, each once its jobs have been done."""
        workers, parents, forms = self._executor.size, 0, set[str]()
        untried = (plan for plan in plans if any(self._jobs(plan)))
        while batch := list(islice(untried, _round_size(workers, parents, len(forms), quota))):
            self._run(job for plan in batch for job, _, _ in self._jobs(plan))
            self._run(job for plan in batch for job, _ in self._follow_ups(plan))
            if workers > 1:
                parents += len(batch)
                forms |= {each.form for plan in batch for each, _ in self._possible_children(plan)}
            yield from batch

    def _enough(self, plans: Iterator[Plan], room: float) -> list[Plan]:
        """The next plans, as far as the first with which the new features might fill the room."""
        chosen, forms, reorderings = [], set(), 0
        for plan in plans:
            chosen.append(plan)
            for child, kind in self._possible_children(plan):
                reorderings += kind == Kind.ORDERING
                forms |= set() if kind == Kind.ORDERING else {child.form}
            if len(forms) + reorderings >= room:
                break
        return chosen

    def _jobs(self, plan: Plan) -> Iterator[tuple[Job, Kind, Step]]:
        parent = self.population.feature(plan.parent)
        for step in plan.steps:
            for each in step.first:
                if not self.population.has_tried(each.name, plan.parent):
                    yield Job(parent, each.name), each.kind, step

    def _follow_ups(self, plan: Plan) -> Iterator[tuple[Job, Kind]]:
        for job, kind, step in self._jobs(plan):
            for child in self._wanted(job, kind) if step.then else ():
                yield from ((Job(child.feature, each.name), each.kind) for each in step.then)

    def _possible_children(self, plan: Plan) -> Iterator[tuple[Child, Kind]]:
        """Every child that a plan might add, given the features that there are so far."""
        jobs = [*((job, kind) for job, kind, _ in self._jobs(plan)), *self._follow_ups(plan)]
        return ((child, kind) for job, kind in jobs for child in self._wanted(job, kind))

    def _wanted(self, job: Job, kind: Kind) -> Iterator[Child]:
        """A job's children that are new, short enough to read, and not products of features."""
        # A frame case shares no variable with its move's precondition, so it is always a product.
        allows_products = kind == Kind.REGRESSION and self._keeps_frame_cases
        for child in self._children[job]:
            is_new = child.form not in self.population.forms and child.form not in self._refused
            is_short = child.calls <= MOST_CALLS or child.calls < len(calls(job.parent.formula))
            is_fit = is_short and (allows_products or not child.is_product)
            # The canonical form is blind to order, so it would take a reordering for its parent.
            if kind == Kind.ORDERING or (is_new and (is_fit or self.population.cycle == 1)):
                yield child

    def _run(self, jobs: Iterable[Job]) -> None:
        """A parent's jobs are one task, since they share the work of compiling its parts."""
        undone = (job for job in dict.fromkeys(jobs) if job not in self._children)
        tasks = [list(task) for _, task in groupby(undone, lambda job: job.parent)]
        for task, children in zip(tasks, self._executor.map(self._transform, tasks), strict=True):
            self._children.update(zip(task, children, strict=True))

    def _price(self, features: Iterable[Feature]) -> None:
        unpriced = [feature for feature in dict.fromkeys(features) if feature not in self._costs]
        for share, costs in map_by_key(self._executor, self._costs_of, unpriced):
            self._costs.update(zip(share, costs, strict=True))

    def _merge(self, plan: Plan) -> Iterator[FeatureRecord]:
        for step in plan.steps:
            children = [child for each in step.first for child in self._adopt(each, plan.parent)]
            yield from children
            for child in children:
                yield from (record for each in step.then for record in self._adopt(each, child))

    def _adopt(self, transformation: Transformation, parent: FeatureRecord) -> list[FeatureRecord]:
        """Add to the population the children of one job that are wanted and have a cost."""
        population, name, adopted = self.population, transformation.name, []
        if population.has_tried(name, parent):
            return []
        population.mark_tried(name, parent)
        for child in self._wanted(Job(population.feature(parent), name), transformation.kind):
            if (cost := self._costs[child.feature]) is None:
                self._refused.add(child.form)
            else:
                adopted.append(population.add(child.feature, child.form, cost, parent.name, name))
        return adopted
