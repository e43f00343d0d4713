"""The experiments of the paper on Hoyle: Table 2, Figure 5, and then Connect Four.

python -m experiments.hoyle

It can be stopped, and goes on where it was.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple
from functools import cache, partial, reduce
from operator import add
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib import pyplot as plt

from experiments.common import arguments, print_table, processor, remembered, workers
from zenith.methods.hoyle.board import ROLES, Position, Role, other
from zenith.methods.hoyle.contest import Outcome
from zenith.methods.hoyle.forr import PATSY, decide
from zenith.methods.hoyle.knowledge import Memory
from zenith.methods.hoyle.learner import Hoyle
from zenith.methods.hoyle.patterns import DONT_CARE, SpatialPattern, subsumes
from zenith.methods.hoyle.tier_1 import RESIGN
from zenith.methods.hoyle.tier_2 import SpatialAdvisor
from zenith.play.alphabeta import uninformed_player
from zenith.play.game import Game, make_game
from zenith.play.match import MatchResult, play_match
from zenith.play.minimax import perfect_player
from zenith.play.players import Player, fallible
from zenith.theory.theory import Theory

RUNS, MATCH_GAMES = 10, 200
CHALLENGERS = {"perfect": 1.0, "perfect:90": 0.9, "perfect:30": 0.3}
REFLECTION = SpatialPattern("X", ".X.....O.")
"""The paper's Advisor 1, as its Figure 6 uses it: X answers a side with the side opposite."""
FOUR_RUNS, FOUR_DEPTH = 3, 4

Run = dict[str, Any]


class Row(NamedTuple):
    theory: str
    name: str
    asked: dict[str, Any]


ROWS = [
    Row("tic_tac_toe", "Without patterns", {"patterns": False}),
    Row("tic_tac_toe", "With patterns", {}),
    Row("tic_tac_toe", "High weights", {"min_weight": 1, "expert": list(CHALLENGERS)}),
    Row("lose_tic_tac_toe", "Without patterns", {"patterns": False}),
    Row("lose_tic_tac_toe", "With patterns", {}),
    Row("lose_tic_tac_toe", "High weights", {"min_weight": 2}),
]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--plot", type=Path, default=Path("docs/hoyle.png"))
    options = parser.parse_args()
    folder = options.out / "hoyle"
    with workers(options.jobs) as pool:
        measured = pool.map(partial(remembered_row, folder), ROWS)
        four = pool.map(partial(remembered_connect_four, folder), range(FOUR_RUNS))
        table, seconds = zip(*measured, strict=True)
        print_table_2(table)
        print_intervals(table)
        print_learning(table)
        print(f"\nAll of that took {sum(seconds):.0f} s of processor time, on {processor()}.")
        print_connect_four(list(four))
    plot(options.plot)


def remembered_row(folder: Path, row: Row) -> tuple[list[Run], float]:
    """The runs, and the processor time of the process that makes them."""

    def measure() -> tuple[list[Run], float]:
        game = make_game(Theory.load(row.theory))
        return [run(game, row.asked, seed) for seed in range(RUNS)], time.process_time()

    return tuple(remembered(folder / row.theory / f"{row.name}.json", measure))


def run(game: Game, asked: dict[str, Any], seed: int) -> Run:
    """Learning, and then testing."""
    hoyle, perfect = Hoyle.new(game, asked | {"seed": seed}, print), perfect_player(game)
    challengers = [fallible(perfect, share) for share in CHALLENGERS.values()]
    untrained, seconds = matches(game, hoyle, challengers, seed), train(game, hoyle)
    found = {
        "untrained": untrained,
        "seconds": seconds,
        "matches": matches(game, hoyle, challengers, seed),
        "unbeatable": is_unbeatable(game, hoyle),
        "reflects": any(is_reflection(hoyle, each) for each in hoyle.tier.spatial),
        **hoyle.summary(top=0),
    }
    hoyle.knowledge.significant = Memory(hoyle.board, {}, int)
    return found | {"forgetful": matches(game, hoyle, [perfect], seed)}


def train(game: Game, hoyle: Hoyle) -> float:
    started = time.process_time()
    for _ in hoyle.training_steps(game, print):
        pass
    return time.process_time() - started


def matches(game: Game, hoyle: Hoyle, rivals: Sequence[Player], seed: int) -> list[tuple[int, ...]]:
    """The lots are not those of any contest of training."""
    player, rng = hoyle.player(game), np.random.default_rng(seed).spawn(1)[0]
    return [astuple(play_match(game, (player, each), MATCH_GAMES, 0, rng)) for each in rivals]


def is_unbeatable(game: Game, hoyle: Hoyle) -> bool:
    """Whether it loses no contest, whatever its opponent does and however its ties are broken."""
    context, members = hoyle.context(game), hoyle.tier.members(hoyle.settings.min_weight)

    @cache
    def holds(position: Position, role: Role) -> bool:
        if not position.mobility:
            return position.winner != other(role)
        now = context.situation(position)
        moves = decide(now, members) if position.mover == role else now.options
        return all(move != RESIGN and holds(now.options[move], role) for move in moves)

    (start,) = context.rules.positions(game.initial)
    return all(holds(start, role) for role in ROLES)


def is_reflection(hoyle: Hoyle, advisor: SpatialAdvisor) -> bool:
    matcher = hoyle.knowledge.matcher
    return advisor.outcome != Outcome.LOSS and subsumes(matcher, advisor.concept, REFLECTION)


def results(runs: Iterable[Run], of: str = "matches") -> list[list[MatchResult]]:
    """For each opponent, each run's match."""
    by_run = ([MatchResult(*match) for match in each[of]] for each in runs)
    return list(map(list, zip(*by_run, strict=True)))


def held(match: MatchResult) -> MatchResult:
    """With draws counted as wins, so that the score is the share of both."""
    return MatchResult(match.wins + match.draws, 0, match.losses, match.distinct)


def won(match: MatchResult) -> MatchResult:
    return MatchResult(match.wins, 0, match.draws + match.losses, match.distinct)


def columns(runs: list[Run], of: str) -> list[list[MatchResult]]:
    """Those of Table 2. Nothing wins against the perfect player."""
    perfect, *imperfect = results(runs, of)
    rest = (list(map(count, own)) for own in imperfect for count in (held, won))
    return [list(map(held, perfect)), *rest]


def spread(values: Sequence[float]) -> str:
    return f"{np.mean(values):.1f} ({np.std(values, ddof=1):.1f})"


def pooled(own: Iterable[MatchResult]) -> str:
    low, high = (whole := reduce(add, own)).interval
    return f"{100 * whole.score:.1f} ({100 * low:.1f}-{100 * high:.1f})"


def print_scores(
    title: str, table: Sequence[list[Run]], cell: Callable[[list[MatchResult]], str]
) -> None:
    rows = []
    for row, runs in zip(ROWS, table, strict=True):
        if not rows or rows[-1][0] != row.theory:
            rows.append([row.theory, "Untrained", *map(cell, columns(runs, "untrained"))])
        rows.append([row.theory, row.name, *map(cell, columns(runs, "matches"))])
    header = ["Game", "Hoyle", "Perfect, W+D", "90%, W+D", "90%, W", "30%, W+D", "30%, W"]
    print_table(title, header, rows)


def print_table_2(table: Sequence[list[Run]]) -> None:
    title = f"Table 2: mean percentages and their standard deviations, over {RUNS} runs"
    print_scores(title, table, lambda own: spread([100 * match.score for match in own]))


def print_intervals(table: Sequence[list[Run]]) -> None:
    print_scores(f"The same, with 95% intervals, in {RUNS * MATCH_GAMES:,} games", table, pooled)


def print_learning(table: Sequence[list[Run]]) -> None:
    rows = [
        {"Game": row.theory, "Hoyle": row.name, **learning(runs)}
        for row, runs in zip(ROWS, table, strict=True)
    ]
    print_table("What was learned", list(rows[0]), (list(row.values()) for row in rows))


def learning(runs: list[Run]) -> dict[str, object]:
    def mean(key: str) -> float:
        return float(np.mean([each[key] for each in runs]))

    ranks = [list(each["advisors"]).index(PATSY) + 1 for each in runs if PATSY in each["advisors"]]
    return {
        "Last loss": spread([each["last_loss"] for each in runs]),
        "Latest of all": max(each["last_loss"] for each in runs),
        "Unbeatable runs": sum(each["unbeatable"] for each in runs),
        "Spatial Advisors": f"{mean('learned'):.0f}",
        "Their weight, with Patsy's": f"{mean('spatial_share'):.0%}",
        "Patsy's rank": f"{np.mean(ranks):.1f}" if ranks else "",
        "Runs that reflect": sum(each["reflects"] for each in runs),
        "Perfect, W+D, no significant states": pooled(map(held, results(runs, "forgetful")[0])),
        "Training": f"{mean('seconds'):.1f} s",
    }


def plot(path: Path) -> None:
    """The first run's heaviest Advisor, the paper's Advisor 1, and the one that fell furthest."""
    game, curves = make_game(Theory.load("lose_tic_tac_toe")), defaultdict(dict)
    hoyle = Hoyle.new(game, {}, print)
    for step in hoyle.training_steps(game, print):
        for advisor, voter in hoyle.tier.spatial.items():
            curves[advisor][step.played] = voter.discounted
    final = {advisor: voter.discounted for advisor, voter in hoyle.tier.spatial.items()}
    chosen = [
        max(final, key=final.get),
        max(final, key=lambda each: (is_reflection(hoyle, each), final[each])),
        max(final, key=lambda each: max(curves[each].values()) - final[each]),
    ]
    mosaic = [["weights", str(number)] for number in range(len(chosen))]
    figure, panels = plt.subplot_mosaic(mosaic, figsize=(9, 5), width_ratios=(4, 1), layout="tight")
    weights = panels["weights"]
    for curve in curves.values():
        weights.plot(list(curve), list(curve.values()), color="0.85", linewidth=0.7)
    for number, advisor in enumerate(chosen):
        weights.plot(list(curves[advisor]), list(curves[advisor].values()), color=f"C{number}")
        draw(panels[str(number)], advisor, f"C{number}")
    weights.set(
        xlabel="Contests", ylabel="Weight, after the discount", xlim=(0, len(hoyle.history))
    )
    weights.set(title="Learned spatial Advisors in one run of lose tic-tac-toe", ylim=(0, None))
    figure.savefig(path, dpi=100)


def draw(axes: plt.Axes, advisor: SpatialAdvisor, colour: str) -> None:
    mover, cells = advisor.concept
    for cell, symbol in enumerate(cells.replace(DONT_CARE, " ")):
        row, column = divmod(cell, 3)
        axes.text(column + 0.5, row + 0.5, symbol, size=16, color=colour, ha="center", va="center")
    axes.hlines([1, 2], 0, 3, color="0.6")
    axes.vlines([1, 2], 0, 3, color="0.6")
    axes.set(xlim=(0, 3), ylim=(3, 0), aspect="equal")
    axes.set_title(f"A {advisor.outcome.name.lower()} for {mover}", color=colour, size="medium")
    axes.set_axis_off()


def remembered_connect_four(folder: Path, seed: int) -> Run:
    return remembered(folder / "connect_four" / f"{seed}.json", partial(connect_four, seed))


def connect_four(seed: int) -> Run:
    game = make_game(Theory.load("connect_four"))
    hoyle = Hoyle.new(game, {"seed": seed, "expert": [f"alphabeta:{FOUR_DEPTH}"]}, print)
    rivals = [uninformed_player(game, FOUR_DEPTH)]
    untrained, seconds = matches(game, hoyle, rivals, seed), train(game, hoyle)
    return {
        "untrained": untrained,
        "seconds": seconds,
        "matches": matches(game, hoyle, rivals, seed),
    }


def print_connect_four(runs: list[Run]) -> None:
    rows = []
    for name, key in {"Untrained": "untrained", "Trained": "matches"}.items():
        whole = reduce(add, results(runs, key)[0])
        rows.append([name, *astuple(whole)[:3], pooled([whole]), pooled([held(whole)])])
    title = f"Connect Four against alphabeta:{FOUR_DEPTH}, {FOUR_RUNS} runs of {MATCH_GAMES} games"
    print_table(title, ["Hoyle", "Won", "Drawn", "Lost", "Score", "W+D"], rows)
    print(f"\nTraining takes {np.mean([each['seconds'] for each in runs]):.0f} s a run.")


if __name__ == "__main__":
    main()
