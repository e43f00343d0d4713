"""What `zenith transform` prints: the children that each transformation makes of a feature."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from zenith.discovery.generate.preview import Children
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.report.text.typesetting import hanging, room

CostedFeature = tuple[Feature, int | None]


def preview_lines(parent: CostedFeature, results: Sequence[Children]) -> Iterator[str]:
    """The parent, its children by transformation, and why other transformations do not apply."""
    yield "     cost  [counts] formula"
    yield from _lines(parent)
    for name, children, _ in (result for result in results if result.children):
        yield from ("", name)
        yield from (line for child in children for line in _lines(child))
    reasons = [f"{name} does not apply: {obstacle}." for name, _, obstacle in results if obstacle]
    yield from [""] * bool(reasons)
    for sentence in reasons:
        yield from textwrap.wrap(sentence, room(), subsequent_indent="  ", break_on_hyphens=False)


def preview_data(parent: CostedFeature, results: Sequence[Children]) -> dict[str, Any]:
    transformations = [
        {"name": name, "children": list(map(_data, children)), "reason": obstacle}
        for name, children, obstacle in results
    ]
    return {**_data(parent), "transformations": transformations}


def _lines(costed: CostedFeature) -> Iterator[str]:
    own = _data(costed)
    cost = "too large" if own["cost"] is None else own["cost"]
    return hanging(f"{cost:>9}  ", f"[{','.join(own['variables'])}] {own['formula']}")


def _data(costed: CostedFeature) -> dict[str, Any]:
    (formula, listed), cost = costed
    return {"formula": write(formula), "variables": list(map(write, listed)), "cost": cost}
