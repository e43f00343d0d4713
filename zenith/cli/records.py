"""The command that reads recorded games."""

from pathlib import Path
from typing import Annotated

import typer

from zenith.cli.common import TheoryArgument, print_lines, progress_bar


def games(
    theory: TheoryArgument,
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="WTHOR files, or folders of them.")
    ],
) -> None:
    """Print recorded games, one a line.

    Each is replayed under the rules, and printed without its passes: f5d6c3...
    """
    from zenith.engine.game import Game
    from zenith.gdl.loading import load_source
    from zenith.othello.records import read_games, record_files, transcript_lines
    from zenith.theory.theory import Theory

    game, files = Game(Theory(load_source(theory))), record_files(paths)
    with progress_bar("files", len(files)) as bar:
        for transcripts in read_games(game, files):
            print_lines(transcript_lines(game, transcripts))
            bar.advance(1)
