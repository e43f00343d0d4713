"""What a transformation is, and what is done to every feature that one produces."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum

from zenith.discovery.generate.evidence import Evidence
from zenith.logic.feature import Feature
from zenith.logic.formulas import is_conditional, subgoals
from zenith.logic.terms import Term
from zenith.theory.theory import Theory


class Kind(Enum):
    """The paper's four classes, the steps that prepare a formula for them, and two more."""

    UNFOLDING = "unfolding"
    DECOMPOSITION = "decomposition"
    ABSTRACTION = "abstraction"
    REGRESSION = "goal regression"
    SPECIALIZATION = "specialization"
    COMBINATION = "combination"
    ORDERING = "ordering"


@dataclass(frozen=True)
class Context:
    """What a transformation may consult."""

    theory: Theory
    evidence: Evidence
    partners: Sequence[Feature] = ()
    """The features that others may be conjoined with."""
    keeps_frame_cases: bool = False
    """Whether regression also gives the case that a formula held already and was not affected."""
    criticalities: dict[Term, int] = field(default_factory=dict)


_ILL_MODED = "leaves a goal without its inputs"

Rule = Callable[[Feature, Context], Iterable[Feature]]


@dataclass(frozen=True)
class Transformation:
    name: str
    kind: Kind
    rule: Rule
    needs: str
    """What a feature must have for the rule to apply, in words."""
    extra: bool = False
    """Whether the rule goes beyond the paper, whose preset does without it."""

    def __call__(self, feature: Feature, context: Context) -> list[Feature]:
        """The children that pass the mode check and depend on the state, simplified."""
        if self.kind == Kind.ORDERING:
            return list(map(context.theory.phrasebook.named, self.rule(feature, context)))
        children = (_finished(child, context.theory) for child in self.rule(feature, context))
        parent = context.theory.phrasebook.named(feature)
        return list(dict.fromkeys(c for c in children if isinstance(c, Feature) and c != parent))

    def obstacle(self, feature: Feature, context: Context) -> str:
        """Why a feature has no children."""
        children = (_finished(child, context.theory) for child in self.rule(feature, context))
        flaws = dict.fromkeys(child for child in children if isinstance(child, str))
        return f"what it makes {' or '.join(flaws)}" if flaws else f"it needs {self.needs}"


TRANSFORMATIONS: dict[str, Transformation] = {}


def transformation(
    name: str, kind: Kind, *, needs: str, extra: bool = False
) -> Callable[[Rule], Rule]:
    """Register a rule under its name, which is the paper's if it has one."""

    def register(rule: Rule) -> Rule:
        TRANSFORMATIONS[name] = Transformation(name, kind, rule, needs, extra)
        return rule

    return register


def replacing(goals: list[Term], position: int, *others: Term) -> list[Term]:
    return [*goals[:position], *others, *goals[position + 1 :]]


def _finished(child: Feature, theory: Theory) -> Feature | str:
    """The child in its final form, or what is wrong with it."""
    if not theory.rules.is_formula(child.formula):
        child = theory.normalised(child)
        if not theory.rules.is_formula(child.formula):
            return "calls a predicate that formulas may not"
    if not theory.modes.is_legal(child):
        child = child.rebuilt(theory.modes.arrange(child.goals))
        if not theory.modes.is_legal(child):
            return _ILL_MODED
    if any(map(is_conditional, subgoals(child.formula))):
        child = _plainer(child, theory)
    child = theory.simplify(child)
    child = child.rebuilt(theory.modes.arrange(child.goals))
    if theory.rules.is_static(child.formula):
        return "has the same value in every state"
    return theory.phrasebook.named(child) if theory.modes.is_legal(child) else _ILL_MODED


def _plainer(child: Feature, theory: Theory) -> Feature:
    """A well-moded child, with disjunctions for those of its conditionals that choose nothing."""
    normal = theory.normalised(child)
    is_usable = theory.rules.is_formula(normal.formula) and theory.modes.is_legal(normal)
    return normal if is_usable else child
