"""A GTP engine that plays its first legal move: mock_engine.py MANNER [FILE for process ids]."""

import os
import subprocess
import sys
import time
from pathlib import Path

SQUARES = {f"{'abcdefgh'[x]}{y + 1}": complex(x, y) for y in range(8) for x in range(8)}
STEPS = [1, 1 + 1j, 1j, -1 + 1j, -1, -1 - 1j, -1j, 1 - 1j]
RIVAL = {"black": "white", "white": "black"}
MANNER = sys.argv[1]
board, turn = {}, "black"


def flips(colour, square):
    found = []
    for step in STEPS if square not in board else ():
        line = [square + step]
        while board.get(line[-1]) == RIVAL[colour]:
            line.append(line[-1] + step)
        found += line[:-1] if board.get(line[-1]) == colour else []
    return found


def first_move(colour):
    return next((name for name, square in SQUARES.items() if flips(colour, square)), "pass")


def play(colour, name):
    """A strict engine must be told of passes, a silent one must not, and the rest take either."""
    global turn
    if colour != turn and (MANNER == "strict" or first_move(turn) != "pass"):
        return "? wrong color"
    if name == "pass" and (MANNER == "silent" or first_move(colour) != "pass"):
        return "? syntax error"
    if name != "pass":
        if not (flipped := flips(colour, SQUARES[name])):
            return "? illegal move"
        board.update(dict.fromkeys([SQUARES[name], *flipped], colour))
    turn = RIVAL[colour]
    return "="


def genmove(colour):
    if MANNER == "dies":
        sys.exit("out of memory")
    if MANNER == "hangs":
        helper = subprocess.Popen(["sleep", "60"])
        Path(sys.argv[2]).write_text(f"{os.getpid()} {helper.pid}\n")
        time.sleep(60)
    while MANNER == "floods":
        print("= more")
    if MANNER == "chatters":
        print("thinking" * 10_000, file=sys.stderr)
    odd = {"resigns": "= resign", "cheats": "= A1", "passes": "= pass", "babbles": "Hello!"}
    name = first_move(colour)
    return odd.get(MANNER) or play(colour, name).replace("=", f"= {name.upper()}")


def answer(command, *arguments):
    global board, turn
    if command == "clear_board":
        board = {3 + 3j: "white", 4 + 4j: "white", 4 + 3j: "black", 3 + 4j: "black"}
        turn = "black"
    if command in ("play", "genmove") and MANNER != "refuses":
        return {"play": play, "genmove": genmove}[command](*arguments)
    return "=" if command in ("boardsize", "clear_board", "quit") else "? unknown command"


for line in sys.stdin:
    print(answer(*line.split()), end="\r\n\r\n" if MANNER == "chatters" else "\n\n", flush=True)
    if line == "quit\n":
        break
