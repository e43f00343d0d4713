"""A summary of Greene's Learner for `zenith show`: as data, and as text with IF-THEN rules."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from zenith.methods.greene.heuristics import LEVELS, RATINGS, Heuristic
from zenith.methods.greene.settings import GreeneTeacher, Start
from zenith.methods.training.learner import Data

_USUAL_TOP = 2


def phase_summary(phase: int, used: list[Heuristic], top: int | None) -> Data:
    """The best and the worst of the heuristics that a phase has used."""
    count = _USUAL_TOP if top is None else top
    ranked = sorted(used, key=lambda each: each.win_measure)
    best = [each for each in reversed(ranked) if each.win_measure > 0]
    worst = [each for each in ranked if each.win_measure < 0]
    return {
        "phase": phase,
        "used": len(used),
        "best": list(map(_rule, best[:count])),
        "worst": list(map(_rule, worst[:count])),
    }


def _rule(heuristic: Heuristic) -> Data:
    return {
        "changes": dict(zip(RATINGS, (LEVELS[level] for level in heuristic.levels), strict=True)),
        "win_measure": heuristic.win_measure,
        "uses": heuristic.uses,
    }


_A_PHASE = len(LEVELS) ** len(RATINGS)
_STARTS = {Start.ZERO: "zero", Start.PRE_WEIGHTED: "pre-weights"}
_TEACHERS = {
    GreeneTeacher.COPY: "a copy of itself",
    GreeneTeacher.WEIGHTED_SQUARES: "weighted squares",
}


def burst_line(played: int, score: float, used: Sequence[int]) -> str:
    numbers = " + ".join(f"{number:,}" for number in used)
    return f"game {played:>7,}  scores {score:6.1%} against the untrained  heuristics {numbers}"


def description(summary: Data) -> Iterator[str]:
    yield from _history(summary["settings"], summary["played"], summary["experience"])
    yield ""
    yield from _legend(summary["thresholds"])
    for phase in summary["phases"]:
        yield ""
        yield f"Phase {phase['phase']}: {phase['used']:,} of {_A_PHASE:,} heuristics used"
        for rule in (*phase["best"], *phase["worst"]):
            yield from ("", *_rule_lines(phase["phase"], rule))


def _history(settings: Data, played: int, experience: Data) -> Iterator[str]:
    lookahead, teacher = settings["lookahead"], settings["teacher"]
    front_end = ", and has the corner front end" if settings["corner_front_end"] else ""
    start = _STARTS.get(settings["start"]) or _counted(experience["studied"], "recorded game")
    games = f"{played:,} of " * (played < settings["games"]) + _counted(settings["games"], "game")
    yield f"Greene's Othello player. It searches the last {lookahead} moves{front_end}."
    yield f"It started from {start}, and has played {games} against {_TEACHERS[teacher]}."
    if played:
        results = "won {wins:,}, drew {draws:,} and lost {losses:,}".format_map(experience)
        yield f"{'Black' if teacher == GreeneTeacher.COPY else 'It'} {results}."


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _legend(thresholds: Data) -> Iterator[str]:
    rows = {"A move's change in": LEVELS} | {
        rating: (f"< {least[0]}", *map(_span, pairwise(least)), f"> {least[-1] - 1}")
        for rating, least in thresholds.items()
    }
    for name, cells in rows.items():
        yield f"{name:18}" + "".join(f"{cell:>11}" for cell in cells)


def _span(bounds: tuple[int, int]) -> str:
    low, high = bounds[0], bounds[1] - 1
    return str(low) if low == high else f"{low} to {high}"


def _rule_lines(phase: int, rule: Data) -> Iterator[str]:
    terms = [f"AND {rating} is {level}" for rating, level in rule["changes"].items()]
    measure, uses = rule["win_measure"], _counted(rule["uses"], "use")
    advice = "favour" if measure > 0 else "shun"
    yield f"  IF it is phase {phase}"
    yield from (f"    {left:36}{right}" for left, right in zip(terms[:3], terms[3:], strict=True))
    yield f"  THEN {advice} the move: WinMeasure {measure:+,} in {uses}"
