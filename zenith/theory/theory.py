"""A theory: the rules of one game or problem."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from zenith.errors import InputError, TheoryError, Warn
from zenith.logic.feature import Feature
from zenith.logic.formulas import FALSE
from zenith.logic.modes import Modes
from zenith.logic.normal.normaliser import Normaliser
from zenith.logic.normal.scope import Scope
from zenith.logic.normal.walk import normalised
from zenith.logic.phrases import Phrasebook
from zenith.logic.printing import write
from zenith.logic.simplify import Simplifier
from zenith.logic.terms import NIL, Term, Var, is_ground, split_list, struct, variables, variant
from zenith.parallel.executor import per_process
from zenith.theory import declarations
from zenith.theory.inclusion import with_included_files
from zenith.theory.module import Module, Row, RuleError, State
from zenith.theory.reading import (
    parse,
    require_known_goals,
    require_no_side_effect,
    require_safe_data,
    split_listed,
)
from zenith.theory.side_effects import UNREPEATABLE, rule_faults
from zenith.theory.source import Source, find_source

Axes = tuple[tuple[Term, ...], ...]


class Answers(NamedTuple):
    rows: list[Row] | None
    inferences: int


class Theory:
    """A theory loaded into SWI-Prolog, with its declarations read and its clauses as terms."""

    def __init__(self, source: Source, module: Module | None = None, axes: Axes = ()) -> None:
        """`module` is the source, if it is already loaded."""
        self.source = source
        self.axes = axes
        """The board's axes, if a stored run fixes them. Otherwise the engine chooses a board."""
        self.prolog = module or Module(source)
        self.prolog.refuse(self.prolog.faults, declarations.missing_declarations(self.prolog))
        declarations.complete(self.prolog)
        self.roles = declarations.listed(self.prolog, "role")
        self.fluents = declarations.read_fluents(self.prolog)
        self._answers: dict[Term, Answers] = {}
        self.rules = declarations.read_rules(self.prolog, self.fluents, self.answers)
        self.modes = Modes(self.rules)
        self.normaliser = Normaliser(self.rules, self.modes, self.answers)
        self.simplify = Simplifier(self.rules, self.modes, self.answers).simplify
        self.phrasebook = Phrasebook(self.rules)
        self._numbers = {fluent: number for number, fluent in enumerate(self.fluents)}
        self.initial = self.state(declarations.listed(self.prolog, "initially"))
        if not self.roles:
            raise self.fault("role/1 gives no role")

    @classmethod
    def load(cls, name_or_path: str | Path) -> "Theory":
        source = find_source(name_or_path)
        return cls(with_included_files(source, Path(source.label)))

    def __reduce__(self) -> tuple[object, ...]:
        """Only the text is sent to a worker, which loads it once into a Prolog of its own."""
        return per_process, (Theory, self.source, None, self.axes)

    def fault(self, message: str) -> TheoryError:
        return TheoryError(f"{self.source.label}: {message}")

    def screened(self, warn: Warn) -> "Theory":
        """The theory, unless a rule is random or reads the clock or input.

        Another side effect, such as remembering answers, may be harmless, and gets a warning.
        """
        self.prolog.refuse(rule_faults(self.prolog, UNREPEATABLE))
        for line, message in rule_faults(self.prolog):
            warn(f"{self.prolog.place(line)}: {message}")
        return self

    def feature(self, formula: str, names: Sequence[str] = ()) -> Feature:
        """A checked feature, from the text of its formula and the names of its variables."""
        feature = Feature(parse(formula), tuple(map(Var, dict.fromkeys(names))))
        require_known_goals(feature.formula, self.rules)
        self.modes.check(feature)
        return feature

    def typed(self, text: str, variables: str = "") -> Feature:
        """A feature as a user gives it: its variables may stand before the formula, in brackets."""
        feature = self.feature(*split_listed(text, variables))
        require_safe_data(feature.formula, self.rules, self.prolog)
        require_no_side_effect(feature.formula, self.rules, self.prolog)
        return feature

    def role_number(self, name: str) -> int:
        """A role's position, by its name in any letter case."""
        names = list(map(write, self.roles))
        bare = [each.strip("'") for each in names]
        lower = [each.lower() for each in bare]
        for typed, spellings in ((name, names), (name, bare), (name.lower(), lower)):
            if typed in spellings:
                return spellings.index(typed)
        raise InputError(f"the theory has no role {name}; it has {', '.join(names)}")

    def state(self, fluents: Sequence[Term]) -> State:
        for fluent in fluents:
            if fluent not in self._numbers:
                raise self.fault(f"{write(fluent)} is not among the fluents of fluent/1")
        return sorted({self._numbers[fluent] for fluent in fluents})

    def board(self) -> list[list[Term]]:
        """The rows of cells, from the top, or no rows if the theory declares no board."""
        layouts = declarations.listed(self.prolog, "board")
        items = partial(self._items, wanted="board/1 takes a list of rows, each a list of cells")
        return [items(row) for rows in layouts[:1] for row in items(rows)]

    def move_name(self, move: Term) -> str:
        """A move as `move_name/2` has it, or else as a term."""
        goal = struct("move_name", move, Var("Name"))
        is_named = any(clause.body != FALSE for clause in self.rules.clauses["move_name", 2])
        found = self.prolog.findall(goal, Var("Name")) if is_named else []
        name = found[0][0] if found else move
        return name if isinstance(name, str) else write(name)

    def goal(self, role: Term) -> Feature:
        """The feature that discovery starts from."""
        goal = struct("goal", role)
        cases = self.rules.definition(goal) if self.rules.is_transparent(goal) else []
        opened = self.normalised(Feature(cases[0] if len(cases) == 1 else goal))
        is_usable = self.rules.is_formula(opened.formula) and self.modes.is_legal(opened)
        return self.phrasebook.named(self.simplify(opened if is_usable else Feature(goal)))

    def normalised(self, feature: Feature) -> Feature:
        """The feature in normal form, which has the same value."""
        scope = Scope(wanted=frozenset(feature.variables), follows_modes=True)
        formula = normalised(feature.formula, scope, self.normaliser)
        is_same = variant(formula) == variant(feature.formula)
        return feature if is_same else feature._replace(formula=formula)

    def role_swap(self) -> list[int] | None:
        """Each fluent's counterpart when the two roles change places, if the theory says."""
        image = Var("Image")
        fluent = Var("Fluent")
        given = [(each,) for each in self.fluents]
        found = self.prolog.solve(struct("role_swap", fluent, image), [image], [fluent], given)
        if not any(found):
            return None
        images = [self.state(rows[0])[0] if rows else i for i, rows in enumerate(found)]
        if len(self.roles) != 2 or any(images[image] != i for i, image in enumerate(images)):
            raise self.fault("role_swap/2 needs two roles, and must pair the fluents off both ways")
        return images

    def answers(self, goal: Term) -> list[Row] | None:
        """The bindings in each proof of a static goal, or None if they cannot all be listed."""
        return self.counted_answers(goal).rows

    def counted_answers(self, goal: Term) -> Answers:
        key = variant(goal)
        if key not in self._answers:
            used: list[int] = []
            rows = None
            # Listing every answer may raise an error that no call in the theory does.
            with suppress(RuleError):
                (rows,) = self.prolog.solve_static(goal, variables(goal), (), [()], used.append)
            ground = all(is_ground(value) for row in rows or () for value in row)
            self._answers[key] = Answers(rows if ground else None, sum(used))
        return self._answers[key]

    def _items(self, term: Term, wanted: str) -> list[Term]:
        items, tail = split_list(term)
        if tail != NIL:
            raise self.fault(f"{wanted}, but {write(term)} is not a list")
        return items
