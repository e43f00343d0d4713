"""Choosing some of a run's features, putting them in order, and listing them as text or CSV."""

import csv
import io
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from zenith.analysis.weights import mean_weights
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.records import FeatureRecord
from zenith.errors import InputError
from zenith.report.notes import Notes
from zenith.report.text.orders import Order
from zenith.report.text.overview import feature_rows
from zenith.report.text.typesetting import counted

_HEADER = "name active weight cost moves_changed accuracy_lost cycle parent transformation"


class Query(NamedTuple):
    everything: bool = False
    """Whether inactive features are wanted too."""
    text: str = ""
    transformation: str | None = None
    most_cost: int | None = None
    order: Order = Order.IMPORTANCE
    reverse: bool = False
    limit: int | None = None


def chosen(state: Checkpoint, query: Query, notes: Callable[[], Notes]) -> list[FeatureRecord]:
    used = {entry.transformation or "goal" for entry in state.features}
    if query.transformation and query.transformation.lower() not in map(str.lower, used):
        choices = ", ".join(sorted(used))
        raise InputError(f"no feature came of {query.transformation}; the run has {choices}")
    entries = state.features if query.everything else state.function.features
    kept = [entry for entry in entries if _fits(entry, query)]
    kept.sort(key=_key(state, query.order, notes))
    return kept[:: -1 if query.reverse else 1][: query.limit]


def listing(state: Checkpoint, entries: list[FeatureRecord]) -> Iterator[str]:
    if entries:
        yield from (*feature_rows(state, entries), "")
    yield f"{len(entries)} of {len(state.features)} features."


def as_csv(state: Checkpoint, entries: list[FeatureRecord], notes: Notes) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*_HEADER.split(), "variables", "formula", "reading"])
    for entry in entries:
        name, loss = entry.name, notes.losses.get(entry.name)
        lost = None if loss is None else loss.accuracy_lost
        figures = weight(state, name), entry.cost, loss and loss.moves_changed, lost, entry.cycle
        formula = f"({entry.formula})" if _inert(entry.formula) != entry.formula else entry.formula
        texts = entry.parent, entry.transformation, ",".join(entry.variables), formula
        words = (_inert(each or "") for each in (*texts, notes.readings.get(name)))
        writer.writerow([_inert(name), str(name in state.function.names).lower(), *figures, *words])
    return text.getvalue()


def weight(state: Checkpoint, name: str) -> float | None:
    """Over all cells and phases, for the first role."""
    found = mean_weights(state, name)
    return None if found is None else float(np.mean(found[0]))


def _fits(entry: FeatureRecord, query: Query) -> bool:
    wanted = "".join(query.text.split()).casefold()
    origin = (entry.transformation or "goal").lower()
    return (
        (wanted == entry.name or wanted in "".join(counted(entry).split()).casefold())
        and (query.transformation or origin).lower() == origin
        and (query.most_cost is None or entry.cost <= query.most_cost)
    )


def _key(
    state: Checkpoint, order: Order, notes: Callable[[], Notes]
) -> Callable[[FeatureRecord], float]:
    if order == Order.LOSS:
        losses = notes().losses
        return lambda e: -losses[e.name].moves_changed if e.name in losses else np.inf
    ranks = {
        name: rank for rank, name in enumerate(dict.fromkeys([*state.function.names, *state.pool]))
    }
    keys: dict[Order, Callable[[FeatureRecord], float]] = {
        Order.IMPORTANCE: lambda e: ranks.get(e.name, np.inf),
        Order.NAME: lambda e: int(e.name[1:]),
        Order.COST: lambda e: e.cost,
        Order.CYCLE: lambda e: e.cycle,
        Order.LENGTH: lambda e: len(e.formula),
        Order.WEIGHT: lambda e: -abs(weight(state, e.name) or 0),
    }
    return keys[order]


def _inert(text: str) -> str:
    """A spreadsheet would run a cell that begins like one of its own formulas."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
