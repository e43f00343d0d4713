"""A model as one Prolog file: facts for the model, a fixed interpreter, and the theory itself."""

from collections.abc import Iterator

import numpy as np

from zenith.engine.configurations import Group, Lanes, digits, entry_numbers
from zenith.engine.frontend.parts import Part
from zenith.engine.states.layout import Layout
from zenith.export.model import ExportedModel, WeightArray, WeightedTable
from zenith.export.text import filled, numbers, origin
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.terms import Literal, Term, indicator, make_list, struct, variables
from zenith.theory.legend import in_either_case, read_legend
from zenith.theory.lexing import loadable
from zenith.theory.runtime import isolation_code

_EMPTY = "-"


def prolog_source(model: ExportedModel) -> str:
    layout, theory = Layout(model.theory), model.theory
    tables = model.tables(layout)
    return filled(
        "model.pl",
        origin=origin(model),
        features=list(_features(model)),
        weights=list(_weights(model)),
        progress=list(_progress(model)),
        precision="single" if model.is_single else "double",
        tables=list(_tables(model, layout, tables)),
        entries=[fact for table in tables for fact in _entries(model, table)],
        views=list(_views(model)),
        fluents=[_fact("fluent_number", each, i) for i, each in enumerate(theory.fluents)],
        notation=list(_notation(model)),
        supplied=list(_supplied(model)),
        isolation=isolation_code().removesuffix("\n"),
        theory=loadable(theory.source.text).removesuffix("\n"),
    )


def _fact(name: str, *arguments: Term) -> str:
    fact = struct(name, *arguments)
    return f"{write(Feature(fact).named().formula if variables(fact) else fact)}."


def _list(weights: WeightArray) -> Literal:
    return Literal(f"[{', '.join(numbers(weights))}]")


def _features(model: ExportedModel) -> Iterator[str]:
    by_name = {column.name: column for column in model.columns}
    for name, column in by_name.items():
        listed, formula = make_list(column.feature.variables), column.feature.formula
        yield _named_fact("zenith_feature", name, listed, formula)
    for name, column in by_name.items():
        if isinstance(part := column.counted, Part):
            listed = make_list(part.feature.variables)
            yield _named_fact("zenith_map", name, listed, make_list(part.cell))


def _named_fact(name: str, *arguments: Term) -> str:
    """A fact about terms that were read from text, whose variables keep their names."""
    return f"{write(struct(name, *arguments))}."


def _weights(model: ExportedModel) -> Iterator[str]:
    for view, biases in enumerate(model.biases):
        role = model.theory.roles[view]
        yield _fact("zenith_bias", role, _list(biases))
        for name, part, weights in model.columns:
            cells = make_list(map(make_list, part.region)) if isinstance(part, Part) else "all"
            yield _fact("zenith_weight", role, name, cells, _list(weights[view]))


def _progress(model: ExportedModel) -> Iterator[str]:
    if progress := model.progress:
        knots = _list(np.array(model.knots, np.float64))
        yield _named_fact("zenith_progress", make_list(progress.variables), progress.formula, knots)


def _tables(model: ExportedModel, layout: Layout, tables: list[WeightedTable]) -> Iterator[str]:
    for content, kind in zip(model.function.contents, model.contents, strict=True):
        yield _fact("zenith_content", content.symbol, make_list(kind.variables), kind.formula)
    for table in tables:
        for copy in table.group.copies:
            orderings = (
                make_list(make_list(layout.board.cell(lane)) for lane in ordering)
                for ordering in _orderings(table.group, copy)
            )
            yield _fact("zenith_table", table.stored.name, make_list(orderings))


def _orderings(group: Group, copy: Lanes) -> list[Lanes]:
    """A copy's cells in each of the orders that share an entry."""
    moved = dict(zip(group.lanes, copy, strict=True))
    turns = (image for image in group.images if set(image) == set(group.lanes))
    return [tuple(moved[lane] for lane in turn) for turn in turns]


def _entries(model: ExportedModel, table: WeightedTable) -> Iterator[str]:
    """A fact for each entry that has any weight, keyed by the least of its configurations."""
    symbols = np.array([_EMPTY, *(content.symbol for content in model.function.contents)])
    _, least = np.unique(entry_numbers(table.group, len(symbols)), return_index=True)
    configurations = symbols[digits(len(table.group.lanes), len(symbols))[least]].tolist()
    for role, rows in zip(model.theory.roles, table.weights, strict=False):
        for entry in np.flatnonzero(rows.any(axis=1)):
            key = "".join(configurations[entry])
            yield _named_fact("zenith_entry", key, table.stored.name, role, _list(rows[entry]))


def _views(model: ExportedModel) -> Iterator[str]:
    roles, fluents, images = model.theory.roles, model.theory.fluents, model.role_swap
    for role in roles:
        yield _fact("zenith_view", role, role if images is None else roles[0])
    for number, image in enumerate(images or ()):
        if image != number:
            yield _fact("zenith_swap", fluents[number], fluents[image])


def _notation(model: ExportedModel) -> Iterator[str]:
    legend = read_legend(model.theory)
    for place in map(in_either_case, legend.places):
        pairs = (struct("-", symbol, make_list(fluents)) for symbol, fluents in place.items())
        yield _fact("place", make_list(pairs))
    if legend.has_turn:
        yield _fact("has_turn_symbol")
    for field in legend.numbers:
        numbers = (struct("-", str(number), fluent) for number, fluent in field.fluents.items())
        yield _fact("numbers", make_list(numbers))


def _supplied(model: ExportedModel) -> Iterator[str]:
    for family in dict.fromkeys(map(indicator, model.theory.fluents)):
        yield _fact("family", *family)
    for predicate in model.module.tabled:
        yield _fact("supplied_table", *predicate)
    for clause in model.module.added:
        yield _fact("supplied_clause", clause.head, clause.body)
