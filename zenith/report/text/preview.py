"""What `zenith transform` prints."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from zenith.discovery.generate.preview import Children
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.report.text.typesetting import hanging, room

Priced = tuple[Feature, int | None]


def preview_lines(parent: Priced, broods: Sequence[Children]) -> Iterator[str]:
    """The transformations that apply come first."""
    yield "     cost  [counts] formula"
    yield from _lines(parent)
    for name, children, _ in (brood for brood in broods if brood.children):
        yield from ("", name)
        yield from (line for child in children for line in _lines(child))
    barren = [f"{name} does not apply: {obstacle}." for name, _, obstacle in broods if obstacle]
    yield from [""] * bool(barren)
    for sentence in barren:
        yield from textwrap.wrap(sentence, room(), subsequent_indent="  ", break_on_hyphens=False)


def preview_data(parent: Priced, broods: Sequence[Children]) -> dict[str, Any]:
    results = [
        {"name": name, "children": list(map(_data, children)), "reason": obstacle}
        for name, children, obstacle in broods
    ]
    return {**_data(parent), "transformations": results}


def _lines(priced: Priced) -> Iterator[str]:
    own = _data(priced)
    cost = "too large" if own["cost"] is None else own["cost"]
    return hanging(f"{cost:>9}  ", f"[{','.join(own['variables'])}] {own['formula']}")


def _data(priced: Priced) -> dict[str, Any]:
    (formula, listed), cost = priced
    return {"formula": write(formula), "variables": list(map(write, listed)), "cost": cost}
