"""Applying transformations to one formula, outside a run: the work of `zenith transform`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType
from typing import Any

from zenith.api.feature import Feature
from zenith.api.options import StrPath, listed, warn
from zenith.api.readonly import ReadOnlyAttributes
from zenith.api.theory import TheoryLike, game_of
from zenith.discovery.generate.preview import Children, Preview
from zenith.errors import Warn
from zenith.parallel.interpreter import tuned_interpreter
from zenith.report.text.preview import CostedFeature, preview_data, preview_lines
from zenith.runs.stored_run import load


@dataclass(frozen=True)
class PricedFormula:
    """A formula, its counted variables, and its cost, which is None if it does not compile."""

    formula: str
    variables: tuple[str, ...]
    cost: int | None

    def __str__(self) -> str:
        return f"[{','.join(self.variables)}] {self.formula}"


class TransformResult(ReadOnlyAttributes):
    """What each transformation makes of a formula. Its string is the command's output."""

    def __init__(self, parent: CostedFeature, children: Sequence[Children]) -> None:
        self._parent, self._children = parent, children

    @property
    def parent(self) -> PricedFormula:
        return _priced(self.summary())

    @property
    def children(self) -> Mapping[str, tuple[PricedFormula, ...]]:
        """The children that each transformation made, by its name."""
        tried = self.summary()["transformations"]
        return MappingProxyType({t["name"]: tuple(map(_priced, t["children"])) for t in tried})

    @property
    def reasons(self) -> Mapping[str, str]:
        """For each transformation that made no children, why it does not apply."""
        tried = self.summary()["transformations"]
        return MappingProxyType({t["name"]: t["reason"] for t in tried if t["reason"]})

    def summary(self) -> dict[str, Any]:
        """The data that `zenith transform --json` prints."""
        return preview_data(self._parent, self._children)

    def __str__(self) -> str:
        return "\n".join(preview_lines(self._parent, self._children))


@tuned_interpreter()
def transform(
    theory: TheoryLike,
    formula: str | Feature | PricedFormula,
    variables: str | Sequence[str] = (),
    *,
    transformations: str | Sequence[str] = (),
    partners: str | Sequence[str | Feature | PricedFormula] = (),
    run: StrPath | None = None,
    on_warning: Warn | None = None,
) -> TransformResult:
    """Apply the named transformations, by default all, to a formula, as `zenith transform` does.

    `partners`, and the active features of `run`, are the features that it may be conjoined with.
    """
    game = game_of(theory, on_warning or warn)
    feature = game.theory.typed(str(formula), ",".join(listed(variables)))
    texts = [partners] if isinstance(partners, str) else map(str, partners)
    others = list(map(game.theory.typed, texts))
    for record in load(Path(run)).checkpoint.function.features if run else ():
        others.append(game.theory.feature(record.formula, record.variables))
    preview = Preview(game, others)
    parent = feature, preview.cost(feature)
    return TransformResult(parent, list(preview.children(feature, listed(transformations))))


def _priced(data: Mapping[str, Any]) -> PricedFormula:
    return PricedFormula(data["formula"], tuple(data["variables"]), data["cost"])
