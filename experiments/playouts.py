"""Random Othello games on one core, against OpenSpiel's.

pip install '.[benchmarks]'
python -m experiments.playouts
"""

import numpy as np
import pyspiel

from experiments.common import print_table, processor
from experiments.timing import fastest
from zenith.engine.backend.program import describe
from zenith.play.game import Game, make_game
from zenith.play.games import NO_MOVE, play_out, random_games
from zenith.theory.theory import Theory

OURS, THEIRS, CHECKED, ROUNDS = 100_000, 1000, 200, 7


def main() -> None:
    game, rng = make_game(Theory.load("othello")), np.random.default_rng(0)
    rival = pyspiel.load_game("othello")
    require_same_rules(game, rival, rng)
    bots = [pyspiel.make_uniform_random_bot(player, player) for player in range(2)]
    contenders = {
        # Each game is one call, so no move passes through Python.
        "OpenSpiel, by `evaluate_bots`": (
            THEIRS,
            lambda: [
                pyspiel.evaluate_bots(rival.new_initial_state(), bots, 0) for _ in range(THEIRS)
            ],
        ),
        "Zenith, keeping every state": (OURS // 20, lambda: random_games(game, OURS // 20, rng)),
        "Zenith, keeping the outcomes": (
            OURS,
            lambda: game.outcomes(play_out(game, game.starts(OURS, rng), rng)),
        ),
    }
    times = fastest({name: play for name, (_, play) in contenders.items()}, ROUNDS)
    each = {name: times[name] / games for name, (games, _) in contenders.items()}
    theirs = next(iter(each.values()))
    print_table(
        f"{processor()}, {describe()}, one core",
        ["Random games", "A game", "Ratio"],
        ([name, f"{own * 1e6:.1f} µs", f"{theirs / own:.0f}"] for name, own in each.items()),
    )


def require_same_rules(game: Game, rival: pyspiel.Game, rng: np.random.Generator) -> None:
    """Both must offer the same moves at every ply of some games, and name the same winner."""
    games = random_games(game, CHECKED, rng)
    for number, (transcript, final) in enumerate(
        zip(games.transcripts(), games.finals, strict=True)
    ):
        state, own = rival.new_initial_state(), games.states[games.ids == number]
        for move, position in zip(transcript[transcript != NO_MOVE], own, strict=True):
            actions = {state.action_to_string(action): action for action in state.legal_actions()}
            if set(actions) != {game.move_names[each] for each in game.moves(position[None]).ids}:
                raise SystemExit(f"the legal moves differ in\n{state}")
            state.apply_action(actions[game.move_names[move]])
        black, white = game.outcomes(final[None])[0]
        if not state.is_terminal() or state.returns()[0] != np.sign(black - white):
            raise SystemExit(f"the outcomes differ in\n{state}")


if __name__ == "__main__":
    main()
