"""A specification's features as Zenith's own: formulas over a theory's fluents."""

from collections import deque
from pathlib import Path

from zenith.engine.evaluator import Evaluator
from zenith.engine.states.layout import Layout
from zenith.errors import Warn, ZenithError
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.methods.compilation.compiler import Compiled, compile_specification
from zenith.methods.compilation.reading import read
from zenith.methods.compilation.source import find_specification
from zenith.methods.compilation.ties import Tie
from zenith.methods.compilation.unfolding import Unfolding
from zenith.methods.compilation.writing import Writer
from zenith.play.game import Game


def formulas_of(path: Path, game: Game, warn: Warn) -> list[Feature]:
    """The features of a file or a bundled specification, and then the sentences that they use."""
    return lifted(compile_specification(read(find_specification(path))), game.layout, warn)


def lifted(compiled: Compiled, layout: Layout, warn: Warn) -> list[Feature]:
    """A formula for each family, which counts the instances that hold. Each one compiles."""
    specification, tie = compiled.specification, Tie(compiled, layout.theory)
    evaluator, found = Evaluator(layout), dict[object, Feature]()
    queue, seen = deque(specification.families), set[str]()
    while queue:
        if (family := queue.popleft()).title() in seen:
            continue
        seen.add(family.title())
        try:
            unfolding = Unfolding(family, tie)
            queue += unfolding.used
            feature = _checked(Writer(unfolding, tie, layout.theory.modes).feature(), evaluator)
            found.setdefault(canonical_form(feature), feature)
        except ZenithError as error:
            warn(f"{specification.label}:{family.line}: {family.title()} is left out: {error}")
    return list(found.values())


def _checked(feature: Feature, evaluator: Evaluator) -> Feature:
    """The feature as it will be read back from a run, once it is known to compile."""
    theory = evaluator.layout.theory
    named = theory.phrasebook.named(feature)
    checked = theory.feature(write(named.formula), list(map(write, named.variables)))
    evaluator.compile(checked)
    return checked
