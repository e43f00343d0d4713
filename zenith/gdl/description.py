"""A game description: GDL's rules in a normal form, checked against what the language demands."""

import itertools
from collections.abc import Iterable, Iterator, Sequence

from zenith import limits
from zenith.gdl.arities import arity_faults
from zenith.gdl.kif import (
    BASE,
    BECOMES,
    DISTINCT,
    DOES,
    GOAL,
    INIT,
    INPUT,
    LEGAL,
    NEXT,
    ROLE,
    TERMINAL,
    TRUE,
    body_atoms,
    fault,
    sentences,
)
from zenith.gdl.ordering import is_test, ordered
from zenith.gdl.stratification import Specialiser
from zenith.logic.formulas import conjoin, conjuncts, map_goals, negate, negated
from zenith.logic.rules import Clause, reachable
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    indicator,
    renaming,
    skeleton,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import clash, unify
from zenith.theory.source import Source

_ABOUT_FLUENTS = (INIT, TRUE, NEXT)


class Description:
    """Rules without `or`, in which each test follows the literals that bind its variables.

    A negated literal is wrapped in `\\+`.
    """

    def __init__(self, source: Source, *, with_base: bool = False) -> None:
        self.source, self._disjoined_cases = source, 0
        self._refuse_extensions()
        self.rules = self._read([BASE] if with_base else [])
        for line, problem in arity_faults(self.rules):
            raise fault(source, line, problem)
        self.rules = _with_readable_init(self.rules)
        self.families = _families(fluent for rule in self.rules for fluent in _fluents(rule))
        self._limit_cases()  # Before anything runs the rules, whose proofs multiply likewise.
        self._defining = _by_relation(self.rules)
        self.roles = list(dict.fromkeys(arguments(rule.head)[0] for rule in self.defining(ROLE)))
        self.reaches = _dependencies(self.rules)
        """For each relation that is mentioned, those that it depends on."""
        self._check()
        self._stratify()
        self.facts = _listed_relations(self.rules)
        """The relations that only ground facts define."""
        self._rewrite(self.rules)

    def defining(self, relation: Indicator) -> list[Clause]:
        return self._defining.get(relation, [])

    def resolve(self, atom: Term) -> Iterator[tuple[dict[Var, Term], Term]]:
        """Each rule that fits an atom, renamed apart: the unifier, and the body."""
        for rule in self.defining(indicator(atom)):
            apart = renaming(variables(rule.head, rule.body))
            if (unifier := unify(substitute(rule.head, apart), atom)) is not None:
                yield unifier, substitute(substitute(rule.body, apart), unifier)

    def depends(self, relation: Indicator, *others: Indicator) -> bool:
        """Whether a relation is one of the others, or is defined through one."""
        return relation in others or not self.reaches[relation].isdisjoint(others)

    def is_recursive(self, relation: Indicator) -> bool:
        return relation in self.reaches[relation]

    def is_lookup(self, atom: Term) -> bool:
        """Whether no rule is needed to settle an atom: only the state, the move or a fact."""
        return indicator(atom) in (TRUE, DOES, DISTINCT) or indicator(atom) in self.facts

    def spell_out(self, reached: Sequence[Term]) -> None:
        """Expand each variable that stands for a whole fluent into a case for each family."""
        for number in (fluent for fluent in reached if isinstance(fluent, int)):
            line = next((rule.line for rule in self.rules if number in _fluents(rule)), 0)
            raise fault(
                self.source, line, f"a number cannot be a fluent: name it, as in (step {number})"
            )
        self.families = list(dict.fromkeys([*self.families, *_families(reached)]))
        self._limit_cases()
        self._rewrite([each for rule in self.rules for each in self._by_family(rule)])

    def _rewrite(self, rules: list[Clause]) -> None:
        """Take some rules as the description's, with their literals in an order fit to run."""
        bodies = (conjoin(ordered(conjuncts(rule.body), self.is_lookup)) for rule in rules)
        self.rules = [rule._replace(body=body) for rule, body in zip(rules, bodies, strict=True)]
        self._defining = _by_relation(self.rules)

    def _refuse_extensions(self) -> None:
        """Refuse GDL-II before any other fault, since mending that fault would not help."""
        for line, sentence in sentences(self.source):
            head = _parts(sentence)[0]
            if head == struct(ROLE[0], "random"):
                problem = "games of chance, with the role `random`, are not supported"
                raise fault(self.source, line, problem)
            if indicator(head) == ("sees", 2):
                problem = "games of hidden information, with `sees`, are not supported"
                raise fault(self.source, line, problem)

    def _read(self, wanted: list[Indicator]) -> list[Clause]:
        """Parse the rules. `base` and `input` are often faulty, so are kept only if called."""
        rules: list[Clause] = []
        deferred: dict[str, list[tuple[int, Term]]] = {BASE[0]: [], INPUT[0]: []}
        defined = set()
        for line, sentence in sentences(self.source):
            if (relation := indicator(_parts(sentence)[0])) in (BASE, INPUT):
                deferred[relation[0]].append((line, sentence))
            else:
                defined.add(relation)
                rules += self._rules(line, sentence)
        # They are found by name, so that a call with the wrong arity is seen to be one.
        calls = (indicator(atom) for rule in rules for atom in body_atoms(rule))
        for name, _ in (call for call in itertools.chain(wanted, calls) if call not in defined):
            rules += [rule for each in deferred.pop(name, ()) for rule in self._rules(*each)]
        return rules

    def _rules(self, line: int, sentence: Term) -> Iterator[Clause]:
        head, *body = _parts(sentence)
        if indicator(head)[0] in ("", "<=", "true", "does", "not", "or", "distinct"):
            raise fault(self.source, line, "a rule must conclude a relation of the game's own")
        for literals in self._cases(struct("and", *body), line, holds=True):
            self._require_safe(head, literals, line)
            yield Clause(head, conjoin(literals), line)

    def _cases(self, literal: Term, line: int, *, holds: bool) -> list[list[Term]]:
        """The disjunctive normal form of a literal, or of its denial."""
        name, arity = indicator(literal)
        if not name:
            raise fault(self.source, line, "a variable or a number cannot be a literal")
        if literal == TRUE[0]:  # A conjunction would drop it, as Prolog's `true`.
            raise fault(self.source, line, "`true` takes 1 argument, but has 0 here")
        if (name, arity) == ("not", 1):
            return self._cases(arguments(literal)[0], line, holds=not holds)
        if name not in ("and", "or"):
            return [[literal if holds else negate(literal)]]
        parts = [self._cases(part, line, holds=holds) for part in arguments(literal)]
        if (name == "or") == holds:
            return [case for part in parts for case in part]
        most = limits.GDL_RULE_CASES
        products = list(itertools.islice(itertools.product(*parts), most + 1))
        if len(products) > most:
            raise fault(self.source, line, f"its disjunctions make over {most:,} cases")
        self._disjoined_cases += max(len(products) - 1, 0)
        self._require_room(self._disjoined_cases, line)
        return [[each for case in product for each in case] for product in products]

    def _limit_cases(self) -> None:
        """Count the rules that spelling out would add, without making them."""
        added = self._disjoined_cases
        for rule in self.rules:
            added += max(len(self.families) ** len(_unknown_fluents(rule)) - 1, 0)
            self._require_room(added, rule.line)

    def _require_room(self, added_cases: int, line: int) -> None:
        """Cases multiply, so a short file could otherwise fill the memory."""
        if added_cases > limits.GDL_FILE_CASES:
            cause = "disjunctions, and variables that stand for whole fluents,"
            raise fault(self.source, line, f"{cause} make over {limits.GDL_FILE_CASES:,} cases")

    def _require_safe(self, head: Term, literals: list[Term], line: int) -> None:
        bound = variables(*(literal for literal in literals if not is_test(literal)))
        for variable in (v for v in variables(head, *literals) if v not in bound):
            name = variable.name.partition("#")[2]
            raise fault(self.source, line, f"unsafe rule: {name} is in no positive literal")

    def _by_family(self, rule: Clause) -> Iterator[Clause]:
        """The rule, once for each family that a variable in a fluent's place could stand for."""
        unknown = _unknown_fluents(rule)
        for families in itertools.product(self.families, repeat=len(unknown)):
            fluents = dict(zip(unknown, map(skeleton, families), strict=True))
            yield Clause(substitute(rule.head, fluents), substitute(rule.body, fluents), rule.line)

    def _check(self) -> None:
        for relation in (r for r in (ROLE, LEGAL, NEXT, GOAL, TERMINAL) if not self.defining(r)):
            raise fault(self.source, 0, f"it has no `{relation[0]}` sentence")
        for rule in self.rules:
            if problem := self._problem(rule):
                raise fault(self.source, rule.line, problem)

    def _problem(self, rule: Clause) -> str | None:
        relation = indicator(rule.head)
        if relation == ROLE and conjuncts(rule.body):
            return "a role must be a plain fact"
        if _grows_its_call(rule):
            return f"`{relation[0]}` calls itself with an ever larger term, which GDL forbids"
        for called in map(indicator, body_atoms(rule)):
            if relation in (LEGAL, GOAL, TERMINAL, INIT) and self.depends(called, DOES):
                return f"`{relation[0]}` must not depend on `does`"
            if called == NEXT or (relation == INIT and self.depends(called, TRUE)):
                return f"`{relation[0]}` must not depend on `{called[0]}`"
        return None

    def _stratify(self) -> None:
        """Specialise the relations that depend on their own negation. Refuse any that still do."""
        heads = {indicator(rule.head) for rule in self._unstratified()}
        if not heads:
            return
        cyclic = {r for head in heads for r in self.reaches[head] if self.depends(r, head)}
        specialiser = Specialiser(self.rules, cyclic, self.reaches)
        self.rules = specialiser.originals()
        for count, rule in enumerate(specialiser.copies(), 1):
            if count > limits.GDL_RULE_CASES:
                cause = (
                    f"stratifying it by its arguments makes over {limits.GDL_RULE_CASES:,} cases"
                )
                raise fault(self.source, rule.line, cause)
            self.rules.append(rule)
        self._limit_cases()
        self.reaches = _dependencies(self.rules)
        for rule in self._unstratified():
            name, _ = specialiser.origins.get(indicator(rule.head), indicator(rule.head))
            problem = f"unstratified rule: `{name}` depends on its own negation"
            raise fault(self.source, rule.line, problem)

    def _unstratified(self) -> Iterator[Clause]:
        """The rules that deny a relation which depends on their own."""
        for rule in self.rules:
            denied = (atom for atom in map(negated, conjuncts(rule.body)) if atom is not None)
            if any(self.depends(indicator(atom), indicator(rule.head)) for atom in denied):
                yield rule


def _parts(sentence: Term) -> tuple[Term, ...]:
    """A sentence's head, and then the literals of its body."""
    is_rule = indicator(sentence)[0] == "<=" and arguments(sentence)
    return arguments(sentence) if is_rule else (sentence,)


def _grows_its_call(rule: Clause) -> bool:
    """Whether a rule calls itself with an argument wrapped in a function, and nothing stops it."""
    positive = [literal for literal in conjuncts(rule.body) if not is_test(literal)]
    calls = [literal for literal in positive if not clash(literal, rule.head)]
    bounded = variables(*(literal for literal in positive if literal not in calls))
    return any(
        own != passed and own in variables(passed) and own not in bounded
        for call in calls
        for own, passed in zip(arguments(rule.head), arguments(call), strict=True)
    )


def _by_relation(rules: Sequence[Clause]) -> dict[Indicator, list[Clause]]:
    grouped: dict[Indicator, list[Clause]] = {}
    for rule in rules:
        grouped.setdefault(indicator(rule.head), []).append(rule)
    return grouped


def _listed_relations(rules: Sequence[Clause]) -> dict[Indicator, list[Term]]:
    return {
        relation: list(dict.fromkeys(rule.head for rule in own))
        for relation, own in _by_relation(rules).items()
        if relation not in BECOMES and not any(conjuncts(rule.body) for rule in own)
    }


def _dependencies(rules: Sequence[Clause]) -> dict[Indicator, set[Indicator]]:
    direct: dict[Indicator, set[Indicator]] = {
        indicator(atom): set() for rule in rules for atom in _atoms(rule)
    }
    for rule in rules:
        direct[indicator(rule.head)].update(map(indicator, body_atoms(rule)))
    return reachable(direct)


def _with_readable_init(rules: list[Clause]) -> list[Clause]:
    """The rules, with each call of `init` made to a copy of it, which is an ordinary relation."""
    if not any(indicator(atom) == INIT for rule in rules for atom in body_atoms(rule)):
        return rules
    name, taken = "initial", {indicator(atom) for rule in rules for atom in _atoms(rule)}
    while (name, 1) in taken:
        name += "_"

    def renamed(atom: Term) -> Term:
        return struct(name, *arguments(atom)) if indicator(atom) == INIT else atom

    rules = [rule._replace(body=map_goals(rule.body, renamed)) for rule in rules]
    return rules + [r._replace(head=renamed(r.head)) for r in rules if indicator(r.head) == INIT]


def _atoms(rule: Clause) -> list[Term]:
    return [rule.head, *body_atoms(rule)]


def _fluents(rule: Clause) -> list[Term]:
    return [arguments(atom)[0] for atom in _atoms(rule) if indicator(atom) in _ABOUT_FLUENTS]


def _unknown_fluents(rule: Clause) -> list[Var]:
    return list(dict.fromkeys(each for each in _fluents(rule) if isinstance(each, Var)))


def _families(fluents: Iterable[Term]) -> list[Indicator]:
    return list(dict.fromkeys(family for family in map(indicator, fluents) if family[0]))
