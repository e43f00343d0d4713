"""Joins a feature's clauses into a sentence, ordered so that each continues the one before."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from zenith.analysis.run_analysis import RunAnalysis
from zenith.analysis.table_entries import cell_names
from zenith.logic import formulas
from zenith.logic.feature import Feature, counted_by
from zenith.logic.formulas import conjoin, conjuncts
from zenith.logic.phrases import FixedText, Phrase, Phrasebook
from zenith.logic.preimage import PREIMAGE
from zenith.logic.terms import Struct, Term, Var, arguments, indicator, occurrences, variables
from zenith.report.english.clauses import NUMERIC, adjective, clauses, denied, enumerated, verbatim
from zenith.report.english.nouns import Nouns


def reading_of(analysis: RunAnalysis, name: str) -> str:
    """The sentence for one of a run's features or tables."""
    if table := analysis.function.table(name):
        return f"Looks up what is on {cell_names(table)}, and on their mirror images."
    return reading(analysis.game.theory.phrasebook, analysis.feature(name))


def reading(book: Phrasebook, feature: Feature) -> str:
    """A feature as a sentence. A goal that has no phrase is quoted as it stands."""
    writer, goals, listed = _Writer(book, feature), feature.goals, feature.variables
    if not listed:
        return f"Is 1 if {writer.joined(goals)}."
    if (cap := _cap(feature)) is not None:
        counted = counted_by(goals[0])
        return (
            f"Counts each {writer.noun_phrase(counted.variables, counted.goals, '')}, up to {cap}."
        )
    if (amount := _amount(feature)) is not None:
        if others := [each for each in listed[:-1] if each != amount]:
            return f"Adds up {amount.stem} for each {writer.noun_phrase(others, goals[:-1], '')}."
        return f"Is {amount.stem}, where {writer.joined(goals[:-1])}."
    return f"Counts each {writer.noun_phrase(listed, goals, '')}."


class _Clause(NamedTuple):
    goal: Term
    phrase: Phrase
    is_denial: bool = False


class _Writer:
    def __init__(self, book: Phrasebook, feature: Feature) -> None:
        uses = Counter(occurrences(feature.formula, *feature.variables))
        self._book, self._singletons = book, {each for each in uses if uses[each] == 1}
        self._nouns = Nouns(set(self._symbols(feature.formula)), self._singletons)
        self._outer = set(formulas.exposed(feature.formula))
        """The variables that are not local to the goal at hand."""

    def noun_phrase(self, heads: Sequence[Var], goals: list[Term], article: str = "a") -> str:
        """A noun phrase, such as "a disc that is black"."""
        goals = self._extract_adjectives(goals, heads)
        if len(heads) == 1:
            noun = self._nouns.mention(heads[0], article).strip()
        else:
            nouns = enumerated([self._nouns.mention(each) for each in heads])
            noun = nouns if article == "a" else f"{article} choice of {nouns}".strip()
        return noun + self.joined(goals, heads[0] if len(heads) == 1 else "")

    def joined(self, goals: list[Term], head: Term | None = None) -> str:
        """The goals as a statement, or as what follows the noun for `head`."""
        text, waiting = "", self._extract_adjectives(goals, ())
        link = "" if head is None else " such that "
        topic: object = head
        last: object = None
        while clause := self._next(waiting, topic, last):
            waiting.remove(clause.goal)
            subject, *rest = clause.phrase
            if subject == topic:
                text, link = f"{text} {'and' if text else 'that'} ", link if text else ", where "
            elif subject == last:
                text += " that "
            else:
                text, link = f"{text}{link}{self._said([subject])} ", ", and "
            is_open = rest and not clause.is_denial and not self._nouns.is_known(rest[-1])
            text += self._said(rest, "any" if clause.is_denial else "a")
            topic, last = subject, rest[-1] if is_open else None
        return (text.rstrip() + self._compounds(waiting, link)) or "always" * (head is None)

    def _extract_adjectives(self, goals: list[Term], heads: Sequence[Var]) -> list[Term]:
        """The goals that remain once one-word descriptions of new variables become adjectives."""
        kept = list(goals)
        for goal in goals:
            phrase: Phrase = next(self._book.phrases(goal, self._singletons), [goal])
            subject = phrase[0]
            others = variables(*heads, *(g for g in kept if g != goal and not _parts(g)))
            if not isinstance(subject, Var) or self._nouns.is_known(subject):
                continue
            if subject in others and (word := adjective(phrase)):
                self._nouns.adjectives[subject] = [*self._nouns.adjectives.get(subject, ()), word]
                kept.remove(goal)
        return kept

    def _compounds(self, goals: list[Term], link: str) -> str:
        """Compound goals in words. All but the last are bracketed, to show where each ends."""
        said = [self._compound(goal) for goal in goals]
        said[:-1] = (f"({each})" if " and " in each or ", " in each else each for each in said[:-1])
        return link + ", and ".join(said) if said else ""

    def _next(self, goals: list[Term], topic: object, last: object) -> _Clause | None:
        def awkwardness(clause: _Clause) -> tuple[bool, bool, bool, int]:
            subject, *rest = clause.phrase
            news = sum(not self._nouns.is_known(each) for each in rest)
            return subject != topic, subject != last, not self._nouns.is_known(subject), news

        options = (clause for goal in goals for clause in self._clauses(goal))
        return min(options, key=awkwardness, default=None)

    def _clauses(self, goal: Term) -> list[_Clause]:
        """The ways to say a goal now in one clause. A denial waits until its nouns are known."""
        if (inner := formulas.negated(goal)) is None:
            phrases = [] if _parts(goal) else self._phrases(goal)
            return [_Clause(goal, phrase) for phrase in phrases]
        local = set(variables(inner)) - self._outer
        if _parts(inner) or not all(map(self._nouns.is_known, set(variables(inner)) - local)):
            return []
        denials = (denied(phrase) for phrase in self._phrases(inner) if phrase[0] not in local)
        return [_Clause(goal, phrase, is_denial=True) for phrase in denials if phrase]

    def _phrases(self, goal: Term) -> list[Phrase]:
        return clauses(self._book, goal, self._singletons) or [verbatim(goal)]

    def _compound(self, goal: Term) -> str:
        outer, parts = self._outer, _parts(goal)
        self._outer = outer.union(*map(formulas.exposed, parts))
        local = [each for each in variables(*parts) if each in self._outer - outer]
        # What the goal shares with others is named outside it, or each case would have its own.
        new = [v for v in variables(goal) if v in outer and not self._nouns.is_known(v)]
        shared = enumerated([self._nouns.mention(v) for v in new if v not in self._singletons])
        with self._nouns.scope():
            said = self._connected(goal, parts, local)
        self._outer = outer
        return f"for {shared}, {said}" if shared else said

    def _connected(self, goal: Term, parts: list[Term], local: list[Var]) -> str:
        if formulas.negated(goal) is not None:
            return self._denial(conjuncts(parts[0]), local)
        if indicator(goal) == PREIMAGE:
            move = arguments(goal)[0]
            (phrase, *_) = clauses(self._book, move, self._singletons) or [
                verbatim(move, "is played")
            ]
            return f"if {self._said(phrase)}, then {self.joined(conjuncts(parts[0]))}"
        if _is_count(goal):
            counted, total = counted_by(goal), arguments(goal)[-1]
            ways = "is exactly one way" if total == 1 else f"are exactly {self._said([total])} ways"
            return f"there {ways} to choose {self.noun_phrase(counted.variables, counted.goals)}"
        if formulas.is_conditional(goal):
            test, then, otherwise = (self.joined(conjuncts(part)) for part in parts)
            return f"if {test} then {then}, and otherwise {otherwise}"
        return "either " + ", or ".join(map(self._case, parts))

    def _denial(self, goals: list[Term], local: list[Var]) -> str:
        subjects = (
            phrase[0] for goal in goals if not _parts(goal) for phrase in self._phrases(goal)
        )
        heads = [each for each in subjects if isinstance(each, Var) and each in local] or local
        if not heads:
            return f"it is not true that {self.joined(goals)}"
        return f"there is {self.noun_phrase(heads[:1], goals, 'no')}"

    def _case(self, case: Term) -> str:
        with self._nouns.scope():
            said = self.joined(conjuncts(case))
        return f"({said})" if ", " in said else said

    def _said(self, phrase: Phrase, article: str = "a") -> str:
        words = (
            w.text if isinstance(w, FixedText) else self._nouns.mention(w, article) for w in phrase
        )
        return " ".join(words).replace(" ,", ",")

    def _symbols(self, goal: Term) -> list[Var]:
        """The variables that stand for numbers, or in goals that must be quoted."""
        if parts := _parts(goal):
            own = variables(arguments(goal)[-1]) if _is_count(goal) else ()
            if indicator(goal) == PREIMAGE:
                own = tuple(self._symbols(arguments(goal)[0]))
            return [*own, *(each for part in parts for each in self._symbols(part))]
        phrases = clauses(self._book, goal, self._singletons)
        if not phrases or indicator(goal) in NUMERIC:
            return list(variables(goal))
        quoted = (word for word in phrases[0] if isinstance(word, Struct) and word.name != "[|]")
        return list(variables(*quoted))


def _parts(goal: Term) -> list[Term]:
    """The formulas that a compound goal joins."""
    if (inner := formulas.negated(goal)) is not None:
        return [inner]
    if formulas.is_conditional(goal):
        return list(formulas.branches(goal))
    if indicator(goal) in (formulas.AND, formulas.OR):
        return conjuncts(goal) if indicator(goal) == formulas.AND else formulas.disjuncts(goal)
    if _is_count(goal):
        return [counted_by(goal).formula]
    return [arguments(goal)[1]] if indicator(goal) == PREIMAGE else []


def _is_count(goal: Term) -> bool:
    is_aggregate = indicator(goal) in formulas.AGGREGATES and indicator(goal)[0] == "aggregate_all"
    return is_aggregate and arguments(goal)[0] == "count" and bool(counted_by(goal).variables)


def _cap(feature: Feature) -> Term | None:
    """The most that a feature can be, if it is a count that `number-specialize` has capped."""
    count, *rest = feature.goals
    if len(rest) != 2 or not _is_count(count) or indicator(rest[0]) != ("between", 3):
        return None
    unit, most = feature.variables[0], arguments(rest[0])[1]
    expected = Struct("between", (1, most, unit)), Struct("=<", (unit, arguments(count)[-1]))
    return most if conjoin(rest) == conjoin(expected) and isinstance(most, int) else None


def _amount(feature: Feature) -> Var | None:
    """The number that a feature counts up to, if it ends as `split-arith-comp` leaves it."""
    *others, last = feature.goals
    if not others or indicator(last) != ("between", 3):
        return None
    least, amount, unit = arguments(last)
    is_unit = least == 1 and unit == feature.variables[-1] and unit not in variables(*others)
    return amount if is_unit and isinstance(amount, Var) and amount in feature.variables else None
