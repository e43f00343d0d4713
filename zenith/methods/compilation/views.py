"""A feature graph as the paper's two tables, as JSON and as Graphviz DOT."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from zenith.methods.compilation.compiler import Compiled
from zenith.methods.compilation.graph import FALSE, TRUE, NodeKind

_STYLES = {
    NodeKind.AND: "shape=box",
    NodeKind.OR: "shape=box, style=filled, fillcolor=lightgrey",
    NodeKind.NOT: "shape=ellipse",
    NodeKind.INPUT: "shape=plaintext",
}
"""As in the paper's Figure 2, an OR is a shaded box and an AND a clear one."""


def summary(compiled: Compiled) -> dict[str, Any]:
    graph, features = compiled.graph, compiled.features
    census, layers = graph.census(features.values()), graph.layers()
    counts = {kind.lower(): count for kind, count in census.items()}
    return {
        "nodes": counts | {"total": sum(counts.values())},
        "layers": max(layers[node] for node in features.values()),
        "features": [{"name": name, "layers": layers[node]} for name, node in features.items()],
        "decisions": [rule._asdict() for rule in compiled.specification.decisions],
    }


def as_json(compiled: Compiled) -> Iterator[str]:
    yield json.dumps(summary(compiled), indent=2)


def tables(compiled: Compiled) -> Iterator[str]:
    data = summary(compiled)
    yield from _columns([[*NodeKind, "Total"], list(map(str, data["nodes"].values()))])
    yield ""
    rows = [[f["name"], str(f["layers"])] for f in data["features"]]
    yield from _columns([["feature", "layers"], *rows])


def dot(compiled: Compiled) -> Iterator[str]:
    """The graph, from the inputs on the left. A label holds only names, numbers and brackets."""
    graph, names, roots = compiled.graph, compiled.names(), set(compiled.features.values())
    yield from ("digraph features {", "  rankdir=LR;")
    for node in sorted(roots & {FALSE, TRUE}):
        yield f'  n{node} [label="{names[node]}\\n{"true" if node else "false"}"];'
    for node in graph.cone(roots):
        kind, children, _ = graph.gates[node]
        lines = names.get(node), None if kind is NodeKind.INPUT else kind
        label = "\\n".join(filter(None, lines))
        yield f'  n{node} [label="{label}", {_STYLES[kind]}];'
        yield from (f"  n{child} -> n{node};" for child in children)
    yield "}"


def _columns(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """The first column set to the left, and the others to the right."""
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for name, *cells in rows:
        yield "  ".join([name.ljust(first), *map(str.rjust, cells, widths)])
