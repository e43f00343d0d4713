"""Choosing some of a run's features, putting them in order, and listing them as text or CSV."""

import csv
import io
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from zenith.analysis.weights import mean_weight
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import FeatureRecord
from zenith.errors import InputError
from zenith.report.notes import Notes
from zenith.report.text.orders import Order
from zenith.report.text.overview import feature_rows
from zenith.report.text.typesetting import as_text

_HEADER = "name active weight cost moves_changed accuracy_lost cycle parent transformation"
_ACTIVE = ("=", "+", "-", "@", "\t", "\r")
"""A spreadsheet would run a cell that begins with one of these as a formula."""


class Query(NamedTuple):
    """Which features to list, and in what order. `everything` includes inactive features."""

    everything: bool = False
    text: str = ""
    transformation: str | None = None
    most_cost: int | None = None
    order: Order = Order.IMPORTANCE
    reverse: bool = False
    limit: int | None = None


def matching_features(
    checkpoint: Checkpoint, query: Query, notes: Callable[[], Notes]
) -> list[FeatureRecord]:
    """The features that match a query, sorted. `notes` is called only if the order needs them."""
    used = {record.transformation or "goal" for record in checkpoint.features}
    if query.transformation and query.transformation.lower() not in map(str.lower, used):
        choices = ", ".join(sorted(used))
        raise InputError(f"no feature came of {query.transformation}; the run has {choices}")
    records = checkpoint.features if query.everything else checkpoint.function.features
    kept = [record for record in records if _matches(record, query)]
    kept.sort(key=_sort_key(checkpoint, query.order, notes))
    return kept[:: -1 if query.reverse else 1][: query.limit]


def listing(checkpoint: Checkpoint, records: list[FeatureRecord]) -> Iterator[str]:
    if records:
        yield from (*feature_rows(checkpoint.function, records), "")
    yield f"{len(records)} of {len(checkpoint.features)} features."


def as_csv(checkpoint: Checkpoint, records: list[FeatureRecord], notes: Notes) -> str:
    function, text = checkpoint.function, io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*_HEADER.split(), "variables", "formula", "reading"])
    for record in records:
        name, importance = record.name, notes.importances.get(record.name)
        changes = (importance.moves_changed, importance.accuracy_lost) if importance else ("", "")
        figures = mean_weight(function, name), record.cost, *changes, record.cycle
        formula = f"({record.formula})" if record.formula.startswith(_ACTIVE) else record.formula
        texts = record.parent, record.transformation, ",".join(record.variables), formula
        words = (_escaped(each or "") for each in (*texts, notes.readings.get(name)))
        writer.writerow([_escaped(name), str(name in function.names).lower(), *figures, *words])
    return text.getvalue()


def _matches(record: FeatureRecord, query: Query) -> bool:
    wanted = "".join(query.text.split()).casefold()
    origin = (record.transformation or "goal").lower()
    return (
        (wanted == record.name or wanted in "".join(as_text(record).split()).casefold())
        and (query.transformation or origin).lower() == origin
        and (query.most_cost is None or record.cost <= query.most_cost)
    )


def _sort_key(
    checkpoint: Checkpoint, order: Order, notes: Callable[[], Notes]
) -> Callable[[FeatureRecord], float]:
    if order == Order.LOSS:
        importances = notes().importances
        return lambda r: -importances[r.name].moves_changed if r.name in importances else np.inf
    function = checkpoint.function
    ranks = {name: i for i, name in enumerate(dict.fromkeys([*function.names, *checkpoint.pool]))}
    keys: dict[Order, Callable[[FeatureRecord], float]] = {
        Order.IMPORTANCE: lambda r: ranks.get(r.name, np.inf),
        Order.NAME: lambda r: int(r.name[1:]),
        Order.COST: lambda r: r.cost,
        Order.CYCLE: lambda r: r.cycle,
        Order.LENGTH: lambda r: len(r.formula),
        Order.WEIGHT: lambda r: -abs(mean_weight(function, r.name) or 0),
    }
    return keys[order]


def _escaped(text: str) -> str:
    return f"'{text}" if text.startswith(_ACTIVE) else text
