"""Notes on speed: what stays in Prolog, why, and how it could be written to compile."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from zenith import limits
from zenith.checking.fault import Fault
from zenith.engine.cache import cached_for
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.goals import UnboundVariableError
from zenith.engine.game import Rule
from zenith.engine.rules.obstacles import Obstacle, obstacle
from zenith.errors import CompileError, TheoryError, TooLargeError
from zenith.logic.formulas import conjoin
from zenith.logic.preimage import ADDS, DELETES
from zenith.logic.terms import Indicator, skeleton
from zenith.play.game import Game
from zenith.theory.declarations import DECLARATIONS
from zenith.theory.side_effects import side_effects

_PLAYED = [("legal", 2), ADDS, DELETES, ("final", 0), ("outcome", 2), ("to_move", 1)]


def left_to_prolog(game: Game) -> list[Fault]:
    """A note for each goal that keeps a rule of the game, or another predicate, in Prolog."""
    others = cached_for(game.theory, "predicates", list[Fault], lambda: list(_predicates(game)))
    rules = list(_rules(game))
    return [*rules, *(note for note in others if note.line not in dict(rules))]


def listed(rules: Iterable[Rule]) -> str:
    *others, last = rules
    return f"{', '.join(others)} and {last}" if others else last


def _rules(game: Game) -> Iterator[Fault]:
    stopped: dict[Obstacle, list[Rule]] = defaultdict(list)
    for rule, found in game.in_prolog.items():
        # Successors are compiled only for moves that are.
        if found := found or game.in_prolog[Rule.MOVES]:
            stopped[found].append(rule)
    shares = game.profile.shares() if stopped else {}
    for found, rules in stopped.items():
        share = sum(shares.get(rule, 0) for rule in rules) / (sum(shares.values()) or 1)
        yield _note(f"Prolog plays {listed(rules)}, for {share:.0%} of the rules' time", found)


def _predicates(game: Game) -> Iterator[Fault]:
    """The predicates that only features would call. Play spends none of its time in them."""
    theory, rules = game.theory, game.theory.rules
    compiler = Compiler(game.layout, budget=limits.RULES_EFFORT)
    for name, arity in _unplayed(game):
        goal = skeleton((name, arity))
        if rules.is_static(goal) or any(side_effects(theory.prolog, [(name, arity)])):
            continue
        try:
            compiler.relation(goal, ())
        except UnboundVariableError:
            pass  # It needs a caller to bind its arguments.
        except TooLargeError as error:
            if not rules.structural_arguments(goal):
                verdict = f"{name}/{arity} is too large to compile on its own"
                yield _note(verdict, obstacle(theory, goal, error))
        except CompileError as error:
            if not isinstance(error.__context__, TheoryError):
                yield _note(f"{name}/{arity} will run in Prolog", obstacle(theory, goal, error))


def _unplayed(game: Game) -> list[Indicator]:
    rules = game.theory.rules
    others = rules.supplied.union(DECLARATIONS) - {("goal", 1)}
    played = rules.reached(conjoin(map(skeleton, _PLAYED)))
    unplayed = [predicate for predicate in rules.clauses if predicate not in others | played]
    # One that builds on a rule in Prolog would mostly fail again, slowly and for the same reason.
    suspect = {each for each in played if game.in_prolog and rules.is_derived(skeleton(each))}
    return [each for each in unplayed if suspect.isdisjoint(rules.reached(skeleton(each)))]


def _note(verdict: str, found: Obstacle) -> Fault:
    cause = f"The goal `{found.goal}` does not compile: {found.reason}"
    return Fault(found.line, f"{verdict}. {cause}. To compile it, {found.rewrite}.")
