"""Each game in a folder of GDL files: its verdict, back end, speed, perft and score.

python -m experiments.ggp GDL_FOLDER [GAME...] [--no-cycle]

An interpreter of GDL plays a few random games of each file. Those say whether the roles take turns,
whatever Zenith makes of the file, and the translation must then agree with them at every ply.
The folder's perft.json has the counts to match. Each stage's result is kept in the output folder,
so the experiment can be stopped and go on: delete a game's folder there to measure it again.
"""

import json
import os
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from experiments.common import arguments, print_table, remembered, workers
from experiments.gdl_reference import Interpreter, Ply, disagreement, takes_turns
from zenith.discovery.train.effort import effort
from zenith.engine.cache import FOLDER_VARIABLE
from zenith.engine.game import Rule
from zenith.gdl.loading import load_source
from zenith.play.game import Game, make_game, prolog_game
from zenith.play.perft import perft
from zenith.theory.source import find_source
from zenith.theory.theory import Theory

CHECK_SECONDS, COMMAND_SECONDS = 60, 300
CYCLE = ["--cycles", "1", "--instances", "1000"]
MATCH_GAMES = 100
_INSTANCES = 54_000
"""A match is no longer than the benchmark of a default run, for the sake of slow rules."""
_REFERENCE = {"count": 4, "plies": 200, "inferences": 3_000_000}
_TIMED_SECONDS = 1
_BATCH, _BATCH_IN_PROLOG = 256, 4
_BACK_ENDS = (Rule.MOVES, Rule.SUCCESSORS, Rule.OUTCOMES)

Row = dict[str, Any]


def measure(kif: Path, folder: Path, *, cycles: bool) -> Row:
    """One game's row. It has a cache of its own, so that `check` starts with nothing cached."""
    os.environ[FOLDER_VARIABLE] = str(folder / "cache")

    def stage(name: str, run: Callable[[], Any]) -> Any:
        return remembered(folder / f"{name}.json", run)

    played = stage("reference", lambda: list(Interpreter(find_source(kif)).games(**_REFERENCE)))
    games = [[Ply(*ply) for ply in plies] for plies in played]
    row = {"name": kif.stem, "takes_turns": takes_turns(games)}
    row["check"] = stage("check", lambda: _check(kif, folder))
    if row["check"]["ok"]:
        row |= stage("play", lambda: _play(kif, games))
        if cycles:
            row |= stage("cycle", lambda: _cycle(kif, folder / "run"))
    return row


def _zenith(*words: object) -> Row:
    """Run a command: whether it succeeded, its output or its last complaint, and its CPU time."""
    command, before = [sys.executable, "-m", "zenith", *map(str, words)], _child_seconds()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=COMMAND_SECONDS)
        ok = not done.returncode
        text = done.stdout if ok else done.stderr + done.stdout
    except subprocess.TimeoutExpired:
        ok, text = False, f"no end in {COMMAND_SECONDS} s"
    return {"ok": ok, "text": text.strip(), "seconds": _child_seconds() - before}


def _child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _check(kif: Path, folder: Path) -> Row:
    shutil.rmtree(folder / "cache", ignore_errors=True)
    return _zenith("check", kif)


def _play(kif: Path, games: list[list[Ply]]) -> Row:
    game = make_game(Theory(load_source(kif)))
    counts = json.loads(kif.with_name("perft.json").read_text()).get(kif.stem, [])
    found = [perft(game, depth) for depth in range(1, len(counts) + 1)]
    is_compiled = len(game.in_prolog) < len(Rule)
    return {
        "back_ends": ["Prolog" if rule in game.in_prolog else "C" for rule in _BACK_ENDS],
        "wholly_in_c": not game.in_prolog,
        "speed": _speed(game),
        "prolog_speed": _speed(prolog_game(game.theory)) if is_compiled else None,
        "perft": found == counts if counts else None,
        "differs": next(filter(None, (disagreement(game, plies) for plies in games)), None),
    }


def _speed(game: Game) -> float:
    """Random moves a second of CPU time, over whole games if the time allows."""
    rng, moves, started = np.random.default_rng(0), 0, time.process_time()
    batch = _BATCH_IN_PROLOG if game.in_prolog else _BATCH
    states = game.initial[:0]
    while (seconds := time.process_time() - started) < _TIMED_SECONDS or not moves:
        states = np.vstack([states, game.initial.repeat(batch - len(states), axis=0)])
        chosen = game.random_moves(states, rng)
        states = game.play(states[chosen >= 0], chosen[chosen >= 0])
        moves += len(states)
    return moves / seconds


def _cycle(kif: Path, run: Path) -> Row:
    shutil.rmtree(run, ignore_errors=True)
    cycle = _zenith("run", kif, "--out", run, "--jobs", 1, *CYCLE)
    if not cycle["ok"]:
        return {"cycle": cycle}
    games = min(
        MATCH_GAMES, effort(make_game(Theory(load_source(kif))), _INSTANCES).benchmark_games
    )
    match = _zenith("match", kif, run, "random", "--games", games, "--json")
    return {"cycle": cycle, "match": json.loads(match["text"]) if match["ok"] else None}


def _cells(row: Row) -> list[object]:
    check, cycle, match = row["check"], row.get("cycle"), row.get("match")
    low, high = match["interval"] if match else (0, 0)
    return [
        row["name"],
        _yes(row["takes_turns"]),
        "no faults" if check["ok"] else _complaint(check),
        f"{check['seconds']:.1f} s",
        ", ".join(row.get("back_ends", ())),
        *(f"{row[key]:,.0f}" if row.get(key) else "" for key in ("speed", "prolog_speed")),
        _yes(row.get("perft")),
        row.get("differs") or _yes(check["ok"] or None),
        (cycle and (f"{cycle['seconds']:.0f} s" if cycle["ok"] else _complaint(cycle))) or "",
        f"{match['score']:.0%} ({low:.0%}-{high:.0%}) of {match['games']}" if match else "",
    ]


def _yes(answer: bool | None) -> str:
    return "" if answer is None else "yes" if answer else "no"


def _complaint(result: Row) -> str:
    return result["text"].rpartition("\n")[2].split(": ", 1)[-1][:100]


def _totals(rows: list[Row], *, cycles: bool) -> list[tuple[str, int]]:
    turns = [row for row in rows if row["takes_turns"]]
    checked = [r for r in turns if r["check"]["ok"] and r["check"]["seconds"] <= CHECK_SECONDS]
    right = [row for row in checked if row["perft"] is not False and not row["differs"]]
    refused = [r for r in rows if not r["takes_turns"] and "simultaneous" in r["check"]["text"]]
    finished = [row for row in right if cycles and row["cycle"]["ok"]]
    return [
        ("Simultaneous", len(rows) - len(turns)),
        ("and refused as such", len(refused)),
        ("Turn-taking", len(turns)),
        (f"and pass `check` within {CHECK_SECONDS} s", len(checked)),
        ("and match the interpreter, and perft.json if it has them", len(right)),
        *[("and finish a cycle", len(finished))] * cycles,
        ("Turn-taking and wholly in C", sum(row.get("wholly_in_c", False) for row in turns)),
    ]


def main() -> None:
    parser = arguments(__doc__, "gdl")
    parser.add_argument("games", nargs="*", help="the games' names; by default all")
    parser.add_argument("--no-cycle", action="store_true", help="leave out the runs and matches")
    options = parser.parse_args()
    files = [options.gdl / f"{name}.kif" for name in options.games]
    cycles = not options.no_cycle
    with workers(options.jobs) as pool:
        pending = [
            pool.submit(measure, kif, options.out / "ggp" / kif.stem, cycles=cycles)
            for kif in files or sorted(options.gdl.glob("*.kif"))
        ]
        header = ["Game", "Takes turns", "Verdict", "Check", "Moves, successors, outcomes"]
        header += ["Moves a second", "In Prolog", "Perft", "Agrees", "Cycle", "Against random"]
        title = f"Processor times. A cycle has `{' '.join(CYCLE)}`."
        print_table(title, header, (_cells(each.result()) for each in pending))
    rows = [each.result() for each in pending]
    print_table("Totals", ["Games", "Number"], _totals(rows, cycles=cycles))


if __name__ == "__main__":
    main()
