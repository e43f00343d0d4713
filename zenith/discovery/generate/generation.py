"""A cycle's generation: from the pool to the candidates for selection."""

from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.context import DiscoveryConfig, RunContext
from zenith.discovery.function import EvaluationFunction
from zenith.discovery.generate.control import PoolMember
from zenith.discovery.generate.evidence import Evidence, Residuals
from zenith.discovery.generate.expander import Expander, Pricing
from zenith.discovery.generate.population import Population
from zenith.discovery.generate.transformations import Context
from zenith.discovery.records import GIVEN, FeatureRecord
from zenith.discovery.select.duplicates import duplicates_in
from zenith.discovery.train.teachers import TrainingData
from zenith.logic.canonical import canonical_form
from zenith.play.players import Player

GIVEN_A_CYCLE = 125
"""How many of the user's features join each cycle. Selection's work is cubic in its candidates."""


class Generation(NamedTuple):
    features: tuple[FeatureRecord, ...]
    """Every feature so far."""
    candidates: list[FeatureRecord]


def generate(
    context: RunContext, before: Checkpoint, data: TrainingData, player: Player
) -> Generation:
    """Transform the pool's features as the control rules say. `player` is the last function's."""
    config, active = context.config, set(before.function.names)
    population = Population(context.formulas, before.features, len(before.cycles) + 1)
    pool = [PoolMember(population.records[n], rank, n in active) for n, rank in before.pool.items()]
    # The goal's parts, which the first cycle makes, must be kept however large they are.
    allowance = limits.CHILD_WORK if before.cycles else limits.COMPILE_WORK
    pricing = Pricing(context.evaluator, context.footprint, allowance)
    inputs = _transformation_context(context, before.function, data, player)
    config.control(
        Expander(population, config.transformations, inputs, pricing, context.executor), pool
    )
    _add_given(context, population)
    # The first of some duplicates stands for them all, which saves compiling most of the pool.
    candidates = [population.records[name] for name in duplicates_in(before.pool)] + population.new
    affordable = [record for record in candidates if record.cost <= _ceiling(config, record)]
    return Generation(tuple(population.records.values()), affordable or candidates)


def _ceiling(config: DiscoveryConfig, record: FeatureRecord) -> float:
    return max(config.ceiling, config.budget) if record.parent is None else config.ceiling


def _transformation_context(
    context: RunContext, function: EvaluationFunction, data: TrainingData, player: Player
) -> Context:
    # The states of a few games alone would make many a value look invariant by chance.
    states = np.vstack([data.training.states, context.random_states])
    residuals, config = _residuals(context, function, data, player), context.config
    evidence = Evidence(context.evaluator, states, config.symmetries, residuals)
    partners = list(map(context.formulas.feature, function.features))
    return Context(context.game.theory, evidence, partners, config.keeps_frame_cases)


def _residuals(
    context: RunContext, function: EvaluationFunction, data: TrainingData, player: Player
) -> Residuals:
    """The function's errors on new games. Selection never sees them, so it stays a fair test."""
    if not data.refit_batches:
        return context.random_states[:0], np.zeros(0)
    instances = data.refit_batches[0](player)
    sums = np.zeros(len(instances.states))
    if model := function.linear:
        values = function.compiled(context.evaluator)(instances.states)
        sums = model.sums(values, instances.state_views)
    return instances.states, instances.residuals(sums)


def _add_given(context: RunContext, population: Population) -> None:
    """Add the cycle's share of the user's features, but for those that discovery has found."""
    first = (population.cycle - 1) * GIVEN_A_CYCLE
    for feature in context.config.given[first : first + GIVEN_A_CYCLE]:
        if (form := canonical_form(feature)) not in population.forms:
            population.add(feature, form, sum(context.footprint(feature).values()), None, GIVEN)
