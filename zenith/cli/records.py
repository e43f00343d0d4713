"""The command that reads recorded games."""

from pathlib import Path
from typing import Annotated

import typer

from zenith.cli.common import TheoryArgument, print_lines, progress_bar, warn


def games(
    theory: TheoryArgument,
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="PATH...", help="WTHOR, PGN, GGF, CSV or transcript files, or folders."
        ),
    ],
) -> None:
    """Print recorded games, one a line.

    Each is replayed under the rules, and printed without its passes: f5d6c3...
    Games of other boards, starts or goals are counted on standard error.
    """
    from zenith.gdl.loading import load_theory
    from zenith.othello.records import read_games, record_files, transcript_lines
    from zenith.play.game import make_game

    game, files = make_game(load_theory(theory, warn)), record_files(paths, warn)
    with progress_bar("files", len(files)) as bar:
        for transcripts in read_games(game, files, warn):
            print_lines(transcript_lines(game, transcripts))
            bar.advance(1)
