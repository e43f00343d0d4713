"""A cycle's selection: from its candidates to an evaluation function and the next pool."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import compress, starmap
from typing import NamedTuple

import numpy as np

from zenith.arrays import Values
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.context import RunContext
from zenith.discovery.function import EvaluationFunction, map_of
from zenith.discovery.patterns.screening import ScreenedTables
from zenith.discovery.records import FeatureRecord
from zenith.discovery.select.candidates import Candidate, map_candidates, price
from zenith.discovery.select.costs import Costs
from zenith.discovery.select.duplicates import group_duplicates, pool_of
from zenith.discovery.select.feature_matrix import FeatureMatrix
from zenith.errors import RunError
from zenith.learning.instances import Instances
from zenith.logic.feature import Feature


class Selection(NamedTuple):
    function: EvaluationFunction
    """The chosen features, maps and tables, with no weights yet."""
    pool: Mapping[str, int]
    cost: int


def select(
    context: RunContext,
    before: Checkpoint,
    records: list[FeatureRecord],
    tables: ScreenedTables | None,
    training: Instances,
) -> Selection:
    """Choose among the features, their maps and the tables, within the budget."""
    config, features = context.config, list(map(context.formulas.feature, records))
    matrix = FeatureMatrix(context.evaluator, context.footprint, training.states, context.executor)
    matrix.add([*features, *(part for each in _maps(context, features) for part in each.parts)])
    varies = matrix.varies(features)
    groups = group_duplicates(records, matrix.hashes(features), varies)
    constants = [[record] for record in compress(records, ~varies)]
    empty = replace(before.function, features=(), maps={}, tables=(), model=None)
    if not groups:
        return Selection(empty, pool_of(constants[-config.reserve :], before.pool), 0)

    distinct = list(map(context.formulas.feature, (group[0] for group in groups)))
    candidates = [*starmap(Candidate, enumerate(distinct)), *_maps(context, distinct)]
    values, costs = _values_and_costs(context, empty, candidates, tables, matrix, training)
    included, promise = config.learner.select(values, training, costs)

    chosen = _without_repeats([i for i in included if not costs.is_table[i]], candidates)
    chosen_tables = [i for i in included if costs.is_table[i]]
    offered_tables = tables.function.tables if tables else ()
    function = replace(
        _with_features(empty, [candidates[i] for i in chosen], groups),
        tables=tuple(offered_tables[i - len(candidates)] for i in chosen_tables),
    )
    ranking = [*chosen, *np.argsort(-promise[: len(candidates)], kind="stable").tolist()]
    ranked = dict.fromkeys(candidates[i].position for i in ranking)
    survivors = [groups[position] for position in ranked][: len(chosen) + config.reserve]
    # A part of the goal may be constant, as a win on the other's move is, yet worth developing.
    pool = pool_of(survivors if before.cycles else survivors + constants, before.pool)
    return Selection(
        function, pool, costs.total(np.isin(range(len(promise)), chosen + chosen_tables))
    )


def _maps(context: RunContext, features: list[Feature]) -> Iterator[Candidate]:
    return map_candidates(context.evaluator, features, context.config.orbits)


def _values_and_costs(
    context: RunContext,
    function: EvaluationFunction,
    candidates: list[Candidate],
    tables: ScreenedTables | None,
    matrix: FeatureMatrix,
    training: Instances,
) -> tuple[Values, Costs]:
    """The columns are the candidates', then the tables', and last any measure of progress."""
    config, progress = context.config, function.progress_feature(context.game.theory)
    columns = [column for candidate in candidates for column in candidate.columns]
    last = [progress] if progress else []
    matrix.add([*columns, *last])
    costs = price(
        candidates, matrix.footprint, progress, config, tables.footprints() if tables else []
    )
    if (cheapest := int(costs.alone().min())) > config.budget:
        raise RunError(
            f"no feature fits a budget of {config.budget}: the cheapest costs {cheapest}"
        )
    of_tables = [tables.columns(training, tables.function.tables)] if tables else []
    return matrix.values(columns, [*of_tables, matrix.values(last)]), costs


def _with_features(
    function: EvaluationFunction, chosen: list[Candidate], groups: list[list[FeatureRecord]]
) -> EvaluationFunction:
    records = tuple(groups[candidate.position][0] for candidate in chosen)
    maps = {r.name: map_of(c.parts) for r, c in zip(records, chosen, strict=True) if c.parts}
    return replace(function, features=records, maps=maps)


def _without_repeats(chosen: list[int], candidates: list[Candidate]) -> list[int]:
    """Drop a feature's single weight if its map is chosen too, since the map can express it."""
    mapped = {candidates[i].position for i in chosen if candidates[i].parts}
    return [i for i in chosen if candidates[i].parts or candidates[i].position not in mapped]
