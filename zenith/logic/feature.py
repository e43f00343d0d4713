"""A feature: a formula, and the variables whose distinct bindings it counts."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from zenith.logic.formulas import AND, conjoin, conjuncts, exposed, subgoals
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, arguments, indicator, occurrences, substitute, variables


class Feature(NamedTuple):
    formula: Term
    variables: tuple[Var, ...] = ()

    @property
    def goals(self) -> list[Term]:
        return conjuncts(self.formula)

    @property
    def length(self) -> float:
        """The description length: a goal or a negation counts one, and a variable a half."""
        parts = [goal for goal in subgoals(self.formula) if indicator(goal) != AND]
        return len(parts) + len(variables(self.formula)) / 2

    def rebuilt(self, goals: Iterable[Term], adding: Iterable[Var] = ()) -> "Feature":
        """A feature of other goals, listing those of its variables and `adding` that they bind."""
        formula = conjoin(goals)
        present = exposed(formula)
        listed = variables(*self.variables, *adding)
        return Feature(formula, tuple(variable for variable in listed if variable in present))

    def named(self, stems: Mapping[Var, str] | None = None) -> "Feature":
        """The same feature with names fit to print: distinct, and `_Name` where used once."""
        uses = Counter(occurrences(*self.variables, self.formula))
        namesakes: Counter[str] = Counter()
        names: dict[Var, Var] = {}
        for variable in variables(self.formula):
            stem = (stems or {}).get(variable, variable.stem).strip("_0123456789")
            stem = stem[0].upper() + stem[1:] if stem[:1].isalpha() and stem.isascii() else "X"
            namesakes[stem] += 1
            prefix = "_" if uses[variable] == 1 else ""
            names[variable] = Var(f"{prefix}{stem}{namesakes[stem] if namesakes[stem] > 1 else ''}")
        listed = tuple(name for variable, name in names.items() if variable in self.variables)
        return Feature(substitute(self.formula, names), listed)

    def __str__(self) -> str:
        return f"[{', '.join(map(write, self.variables))}] {write(self.formula)}"


def counted_by(count: Term) -> Feature:
    """The feature whose bindings a call of `aggregate_all` counts."""
    _, *witness, generator, _ = arguments(count)
    return Feature(generator, variables(*witness) if witness else exposed(generator))
