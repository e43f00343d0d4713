"""Compiling a specification into a feature graph: the work of `zenith compile`."""

import os
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from zenith.api.options import StrPath, warn
from zenith.api.readonly import ReadOnlyAttributes, ReadOnlyList
from zenith.api.states import States, chunks, load_layout, packed
from zenith.api.theory import Theory, TheoryLike
from zenith.engine.states.layout import Layout
from zenith.errors import InputError, Warn
from zenith.logic.printing import write
from zenith.methods.compilation import views
from zenith.methods.compilation.compiler import Compiled, compile_specification
from zenith.methods.compilation.evaluation import GraphEvaluator
from zenith.methods.compilation.grounding import Grounding
from zenith.methods.compilation.lifting import lifted
from zenith.methods.compilation.reading import read
from zenith.methods.compilation.source import find_specification, namesake
from zenith.parallel.interpreter import tuned_interpreter


class FeatureGraph(ReadOnlyAttributes):
    """A specification as an AND/OR/NOT graph. Its string is the output of `zenith compile`."""

    features: Final[list[str]]
    """The features' names, in the order of the columns of `values`."""

    def __init__(
        self, compiled: Compiled, spec: str, theory: TheoryLike | None, on_warning: Warn
    ) -> None:
        self._compiled, self._spec, self._theory, self._warn = compiled, spec, theory, on_warning
        self.features = ReadOnlyList(compiled.features)
        if theory is not None:
            # It refuses a primitive that the theory lacks.
            Grounding(compiled, self._layout.theory)

    def summary(self) -> dict[str, Any]:
        """The data that `zenith compile --json` prints: nodes, layers and decisions."""
        return views.summary(self._compiled)

    def dot(self) -> str:
        """The graph in Graphviz's DOT language."""
        return "\n".join(views.dot(self._compiled))

    @tuned_interpreter()
    def formulas(self) -> list[str]:
        """A Prolog formula for each family of features, as `Theory.count` takes it."""
        return list(map(str, lifted(self._compiled, self._layout, self._warn)))

    def values(self, states: States) -> NDArray[np.int64]:
        """A row for each state, with 1 or 0 for each feature."""
        return self._evaluator.features(packed(self._layout, states, self._warn))

    def score(self, states: States) -> NDArray[np.int64]:
        """The value that the decision list gives each state for the first role, or else 0."""
        return self._evaluator.values(packed(self._layout, states, self._warn))

    def __str__(self) -> str:
        return "\n".join(views.tables(self._compiled))

    @cached_property
    @tuned_interpreter()
    def _layout(self) -> Layout:
        if isinstance(self._theory, Theory):
            return self._theory._layout
        if (name := self._theory or namesake(Path(self._spec).stem)) is None:
            raise InputError(f"say which game {self._spec} is about, as with --theory tic_tac_toe")
        return load_layout(os.fspath(name), self._warn)

    @cached_property
    @tuned_interpreter()
    def _evaluator(self) -> GraphEvaluator:
        return GraphEvaluator(self._compiled, self._layout)


@tuned_interpreter()
def compile(
    spec: StrPath,
    theory: TheoryLike | None = None,
    *,
    sentence: str | None = None,
    on_warning: Warn | None = None,
) -> FeatureGraph:
    """Compile a specification, or only one `sentence` of it, as `zenith compile` does.

    The primitives read the states of `theory`, by default the bundled theory of the same name.
    """
    spec, on_warning = os.fspath(spec), on_warning or warn
    compiled = compile_specification(read(find_specification(spec), only=sentence))
    for name in compiled.unsatisfiable():
        on_warning(f"{name} can never hold: no values meet its constraints and the Sets' orders")
    return FeatureGraph(compiled, spec, theory, on_warning)


def formula_data(graph: FeatureGraph) -> list[dict[str, Any]]:
    """The data that `zenith compile --formulas --json` prints."""
    features = lifted(graph._compiled, graph._layout, graph._warn)
    return [{"formula": write(f), "variables": list(map(write, listed))} for f, listed in features]


def value_lines(graph: FeatureGraph, states: Path, *, as_json: bool) -> Iterator[list[str]]:
    """The lines that `zenith compile --states` prints, in batches so that memory is bounded."""
    evaluator = graph._evaluator
    for chunk in chunks(graph._layout, states, graph._warn):
        yield from evaluator.lines(chunk, as_json=as_json)
