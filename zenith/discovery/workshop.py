"""The dear parts of breeding: applying a transformation, and compiling a child to price it."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from zenith.discovery.transformations import TRANSFORMATIONS, Context
from zenith.errors import CompileError, TheoryError, ZenithError
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.logic.formulas import calls, components
from zenith.logic.terms import indicator
from zenith.workers.affinity import Affinity
from zenith.workers.base import shares

_SHARES_A_WORKER = 12
"""Jobs differ greatly in length, so small shares keep every worker busy to the end."""
_JOBS_AN_ERRAND = 12


class Job(NamedTuple):
    feature: Feature
    transformation: str | None = None
    """Without one, the job is to price the feature."""

    @property
    def needs_evidence(self) -> bool:
        return self.transformation is not None and TRANSFORMATIONS[self.transformation].by_evidence


class Child(NamedTuple):
    feature: Feature
    form: str
    """Its canonical form."""
    calls: int
    is_product: bool
    """Whether it falls into parts that nothing links, unless an inequality."""

    @classmethod
    def of(cls, feature: Feature) -> "Child":
        linking = [goal for goal in feature.goals if indicator(goal) != ("\\==", 2)]
        is_product = len(components(linking)) > 1
        return cls(feature, canonical_form(feature), len(calls(feature.formula)), is_product)


Outcomes = dict[Job, Any]
"""For each job the children, the cost, or the error that it ended in."""


class Workshop:
    """Does each job once. A job's outcome does not depend on which process does it, or when."""

    def __init__(self, context: Context, cost: Callable[[Feature], int], done: Outcomes) -> None:
        self.theory = context.theory
        self.keeps_frame_cases = context.keeps_frame_cases
        self._tools = _Tools(context, cost)
        self._outcomes = done

    def has_done(self, job: Job) -> bool:
        return job in self._outcomes

    def children(self, transformation: str, parent: Feature) -> list[Child]:
        children: list[Child] = self._result(Job(parent, transformation))
        return children

    def cost(self, feature: Feature) -> int:
        return int(self._result(Job(feature)))

    def farm_out(self, jobs: Sequence[Job], affinity: Affinity) -> None:
        # The rules try the dearest transformations last, and those had better be begun first.
        batches = shares(jobs, _SHARES_A_WORKER * affinity.workers.count)[::-1]
        for report in affinity.workers.map(self._task, batches):
            self._receive(affinity, report)

    def get_ahead(
        self, next_jobs: Callable[[], list[Job]], affinity: Affinity
    ) -> Callable[[], Outcomes]:
        """Let idle workers begin those jobs whose outcomes no later evidence could change.

        What this returns stops them, and says what is done.
        """

        def batches() -> Iterator[Sequence[Job]]:
            while free := [job for job in next_jobs() if not job.needs_evidence]:
                yield from shares(free, len(free) // _JOBS_AN_ERRAND + 1)

        def done() -> Outcomes:
            stop()
            return self._outcomes

        receive = partial(self._receive, affinity)
        stop = affinity.workers.in_spare_time(self._task, batches(), receive)
        return done

    def _receive(self, affinity: Affinity, report: tuple[int, Outcomes]) -> None:
        worker, outcomes = report
        self._outcomes |= outcomes
        affinity.note((job.feature for job in outcomes if job.transformation is None), worker)

    @cached_property
    def _task(self) -> Callable[[Sequence[Job]], tuple[int, Outcomes]]:
        """One function for every round, so that the evidence is sent only once."""
        tools = self._tools
        return lambda jobs: (os.getpid(), tools.do(jobs))

    def _result(self, job: Job) -> Any:
        if job not in self._outcomes:
            self._outcomes |= self._tools.do([job])
        if isinstance(outcome := self._outcomes[job], ZenithError):
            raise outcome
        return outcome


class _Tools(NamedTuple):
    context: Context
    cost: Callable[[Feature], int]

    def do(self, jobs: Sequence[Job]) -> Outcomes:
        return {job: self._outcome(job) for job in jobs}

    def _outcome(self, job: Job) -> list[Child] | int | ZenithError:
        try:
            if job.transformation is None:
                return self.cost(job.feature)
            children = TRANSFORMATIONS[job.transformation](job.feature, self.context)
        except (CompileError, TheoryError) as error:
            return type(error)(str(error))  # Its traceback would keep every relation alive.
        return list(map(Child.of, children))
