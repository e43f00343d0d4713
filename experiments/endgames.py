"""The positions of the pattern-mining paper: Othello with 60 discs, labelled by exact search.

python -m experiments.endgames RUN RECORDS...

Recorded games give what they can, and the model of RUN plays the rest. It writes training.txt, and
beside it test.txt, whose boards are from other games and are not in the training file.
"""

from pathlib import Path

import numpy as np

from experiments.common import arguments, print_table
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.layout import Layout
from zenith.engine.states.notation import Notation
from zenith.engine.states.rows import packed
from zenith.files import write_atomically
from zenith.methods.mining.base_features import Vocabulary
from zenith.methods.mining.database import Patterns
from zenith.methods.mining.findings import Findings
from zenith.methods.mining.gathering import Sampler, replayed, self_play
from zenith.methods.mining.labelled import read_labelled
from zenith.methods.mining.positions import Positions, split, unseen
from zenith.othello.records import read_games, record_files
from zenith.play.game import Game
from zenith.runs.trained import TrainedModel
from zenith.theory.theory import Theory

TRAINING, TEST = "training.txt", "test.txt"
_SIZES = {TRAINING: 200_000, TEST: 50_000}
_SIXTY_DISCS = "aggregate_all(count, blank(_), 4)"
_SELF_PLAY = "# The rest are from self-play."
_SPARE = 1.15
"""Games for each position that is lacking: some are drawn, repeated, or over too soon."""


class Endgames:
    """The files, once they are written."""

    def __init__(self, folder: Path) -> None:
        self.folder, layout = folder, Layout(Theory.load("othello"))
        training, test = (read_labelled(layout, folder / name, print) for name in _SIZES)
        vocabulary = Vocabulary(layout, training.states)
        self.training, self.test = map(vocabulary.database, (training, test))
        self._items = np.array([each.symbol for each in vocabulary.features]).reshape(64, 3)
        lines = (folder / TEST).read_text().splitlines()
        recorded = np.arange(len(test.won)) < lines.index(_SELF_PLAY)
        self.is_recorded = np.r_[recorded[~test.won], recorded[test.won]]
        """For each test position, in the database's order."""

    def patterns(self, found: Findings) -> Patterns:
        cells = np.array([list(each.cells) for each in found.patterns])
        return packed((cells[:, :, None] == self._items).reshape(len(cells), -1))


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("run", type=Path, help="an Othello run, such as runs/demo")
    parser.add_argument("records", type=Path, nargs="+", help="recorded games, or their folders")
    options = parser.parse_args()
    trained = TrainedModel(options.run)
    game, rng = trained.game, np.random.default_rng(0)
    where = Evaluator(game.layout).batch([game.theory.typed(_SIXTY_DISCS)])
    sampler = Sampler(game, 1, where, exact=True)
    files = read_games(game, record_files(options.records, print), print)
    recorded = sampler.positions(replayed(game, files), rng, lambda games: None)
    lacking = sum(_SIZES.values()) - len(usable(game, recorded).states)
    games = self_play(game, trained.player(game), max(round(_SPARE * lacking), 0), seed=0)
    played = sampler.positions(games, rng, lambda games: None)
    first_played = recorded.sources.max() + 1
    both = Positions.joined([recorded, played._replace(sources=played.sources + first_played)])
    rows = [row("Found", both, first_played)]
    rows.append(row("Drawn", both.only(both.results == 0), first_played))
    for (name, size), part in zip(
        _SIZES.items(), split(game.layout, usable(game, both)), strict=True
    ):
        kept = part.only(np.arange(size))
        write(game, kept, int((kept.sources < first_played).sum()), options.out / "endgames" / name)
        rows.append(row(name, kept, first_played))
    print_table("Positions with 60 discs", ["", "Recorded", "Self-play", "Won by Black"], rows)


def usable(game: Game, positions: Positions) -> Positions:
    """Each board once, unless it is drawn."""
    decided = positions.only(positions.results != 0)
    return unseen(game.layout, decided, decided.only(np.arange(0)))


def write(game: Game, positions: Positions, recorded: int, path: Path) -> None:
    notation, labels = Notation(game.layout), np.where(positions.won, "win", "loss")
    lines = [f"{notation.write(s)}; {t}\n" for s, t in zip(positions.states, labels, strict=True)]
    lines.insert(recorded, f"{_SELF_PLAY}\n")
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, "".join(lines))


def row(name: str, positions: Positions, first_played: int) -> list[str]:
    played = int((positions.sources >= first_played).sum())
    return [name, f"{len(positions.won) - played:,}", f"{played:,}", f"{positions.won.mean():.1%}"]


if __name__ == "__main__":
    main()
