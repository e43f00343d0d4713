"""Loading a theory that may be a GDL file, and recognising Zenith 0.1's translation of one."""

import re
from pathlib import Path

import numpy as np

from zenith.engine.evaluator import Evaluator
from zenith.errors import Warn
from zenith.gdl.description import Description
from zenith.gdl.kif import fault
from zenith.gdl.relaxation import relax
from zenith.gdl.translation import CONTROL, HEADER, Translation
from zenith.logic.feature import Feature
from zenith.logic.terms import arguments, indicator, struct
from zenith.play.game import Game, make_game
from zenith.play.games import random_games
from zenith.theory.inclusion import with_included_files
from zenith.theory.source import Source, find_source
from zenith.theory.theory import Theory

_SUFFIXES = (".kif", ".gdl")
_SAMPLE_GAMES, _SAMPLE_PLIES = 32, 200

_CLAUSE = re.compile(r"^[^%:\s].*(?:\n    .*)*", re.MULTILINE)
_NEEDS_IMPOSSIBLE_FLUENT = re.compile(r"^    fail[,.]$", re.MULTILINE)
_DENIES_IMPOSSIBLE_FLUENT = re.compile(r"^    \\\+ fail[,.]$", re.MULTILINE)
_FINAL_IN_GOAL = re.compile(r"^(goal\(.*\) :-\n.*),\n    final\.$")
_EMPTY_DOMAINS = (":- dynamic base / 1.", ":- dynamic input / 2.")


def load_source(theory: str | Path) -> Source:
    """The Prolog text of a bundled theory, a Prolog file or a GDL file."""
    source = find_source(theory)
    path = Path(source.label)
    is_gdl = path.suffix.lower() in _SUFFIXES
    return translate(source) if is_gdl else with_included_files(source, path)


def load_theory(theory: str | Path, warn: Warn) -> Theory:
    """The theory that a user names, screened for rules that have side effects."""
    return Theory(load_source(theory)).screened(warn)


def translate(kif: Source) -> Source:
    """A GDL description as a theory. Random play tests whether its roles take turns."""
    description = Description(kif)
    reach = relax(description)
    if not reach.fluents:
        raise fault(kif, 0, "no `init` or `next` sentence ever makes a fluent true")
    description.spell_out([*reach.fluents, *reach.denied])
    holders = {arguments(fluent)[0] for fluent in reach.fluents if indicator(fluent) == CONTROL}
    has_control = len(holders) > 1 and holders == set(description.roles)
    for by_control in (True, False) if has_control else (False,):
        translation = Translation(description, reach, by_control=by_control)
        source = Source(f"{kif.label} (as Prolog)", translation.text())
        if len(description.roles) == 1 or _takes_turns(make_game(Theory(source)), translation):
            return source
    raise fault(
        kif, 0, "simultaneous moves are not supported: all roles but one must be idle, as with noop"
    )


def _takes_turns(game: Game, translation: Translation) -> bool:
    """Whether, in some random games, one role is to move each time and the others cannot act."""
    roles = game.theory.roles
    games = random_games(game, _SAMPLE_GAMES, np.random.default_rng(0), _SAMPLE_PLIES)
    goals = [*(struct("to_move", role) for role in roles), *map(translation.acts, roles), "final"]
    evaluate = Evaluator(game.layout).batch(list(map(Feature, goals)))
    values = evaluate(np.vstack([games.states, games.finals]))
    turns, acting = np.hsplit(values[values[:, -1] == 0, :-1], 2)
    return bool((turns.sum(axis=1) == 1).all() and (acting <= turns).all())


def is_earlier_translation(stored: Source, current: Source) -> bool:
    """Whether a stored theory differs from a translation only as that of Zenith 0.1 would.

    That version left `base` and `input` empty, which can change all of the text. So a description
    that reads them is recognised by its file name alone.
    """
    if not (stored.text.startswith(HEADER) and current.text.startswith(HEADER)):
        return False
    if any(line in stored.text and line not in current.text for line in _EMPTY_DOMAINS):
        return Path(stored.label).name == Path(current.label).name
    old, new = _comparable(stored.text), _comparable(current.text)
    # It missed the cases of `(not (true ?f))` in which no rule names the fluent.
    return old == [
        each for each in new if not _DENIES_IMPOSSIBLE_FLUENT.search(each) or each in old
    ]


def _comparable(text: str) -> list[str]:
    """The clauses that can apply, with no `final` in the goals."""
    clauses = (each for each in _CLAUSE.findall(text) if not _NEEDS_IMPOSSIBLE_FLUENT.search(each))
    return [_FINAL_IN_GOAL.sub(r"\1.", clause) for clause in clauses]
