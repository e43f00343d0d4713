"""Faults in the phrases of `reads_as/2`."""

from collections.abc import Iterator

from zenith.checking.fault import Fault
from zenith.logic.formulas import TRUE
from zenith.logic.phrases import READS_AS
from zenith.logic.printing import write
from zenith.logic.terms import NIL, Struct, arguments, indicator, split_list, variables
from zenith.play.game import Game
from zenith.theory.safety import nearest


def phrase_faults(game: Game) -> Iterator[Fault]:
    rules = game.theory.rules
    known = [*rules.clauses, *sorted(rules.fluents), *map(indicator, game.move_terms.values())]
    for head, body, line in (clause for clause in rules.clauses[READS_AS] if clause.line):
        goal, phrase = arguments(head)
        words, tail = split_list(phrase)
        if body != TRUE or not words or tail != NIL or any(isinstance(w, Struct) for w in words):
            example = "reads_as(blank(Cell), [Cell, 'is empty'])"
            yield Fault(line, f"a phrase is a fact with a list of words, such as {example}")
        elif indicator(goal) not in known:
            near = nearest(indicator(goal), known)
            hint = f"; did you mean {near}?" if near else ""
            yield Fault(line, f"{write(goal)} is neither a goal nor a move of the theory{hint}")
        elif strays := [each for each in variables(phrase) if each not in variables(goal)]:
            yield Fault(line, f"{write(strays[0])} is not an argument; put a word in quotes")
