"""Games written as text: each input is read exactly, passed over with a count, or refused."""

from contextlib import suppress

import pytest

from zenith.errors import InputError
from zenith.othello.records import read_games, transcript_lines

A, B = "f5d6c3d3c4", "f5f6e6f4"
WIPEOUT = "e6f4e3f6g5d6e7f5c5"
BEFORE_PASS, AFTER_PASS = "d3c3b3b2f5a3a1c1", "e3"
PASSING = BEFORE_PASS + AFTER_PASS
START = "-" * 27 + "O*------*O" + "-" * 27
TAGS = '[Event "a1 v. b2"]\n[Black "Zoë "f5d6" Müller"]\n'
PGN_A, PGN_B = "1. f5 d6 2. c3 d3 3. c4", "1. F5 F6\n2. E6 F4"


def ggf(moves, tags=f"TY[8]BO[8 {START} *]"):
    played = (f"{'BW'[at % 2]}[{move}/-1.5/0.01]" for at, move in enumerate(moves.split()))
    return f"(;GM[Othello]PB[a1[b2]]{tags}{''.join(played)};)"


GGF_A, GGF_B = ggf("f5 d6 c3 d3 c4"), ggf("F5 f6 E6 f4")


@pytest.fixture
def read(othello, tmp_path):
    def games_and_reports(text, encoding="utf-8"):
        path, reports = tmp_path / "games", []
        path.write_bytes(text.encode(encoding))
        (rows,) = read_games(othello, [path], reports.append)
        return list(transcript_lines(othello, rows)), reports

    return games_and_reports


TRANSCRIPTS = [
    f"{A}\n{B}",
    f"Games, group A1\n=====\n\n# f5f4\n// f5f4\n  {A.upper()}  # a, f5f4\n\n{B}\n\x1a",
    f"{A} ; good\n{B}",
    f"\ufeff{A}\n\ufeff{B}\n",
    "f5 d6 c3 d3 c4 33-31\nf5\tf6\te6\tf4\t0-1\n",
    "f5,d6,c3,d3,c4\nf5; f6; e6; f4;\n",
    "moves\nf5-d6-c3-d3-c4\n['f5', 'f6', 'e6', 'f4']\n",
    f"1. {A}\n2. {B}\n",
    f"1056 -1 {A}\n#2 1 {B} +12\n",
    f"Game 1: {A}\na1: {B}\n",
    f"{PGN_A}\n{PGN_B}\n",
    f"Game 1\n1. f5 d6\n\n2. c3 d3\n3. c4\nGame 2\n{PGN_B}\nBlack wins\n",
    "1. f5 d6 2. c3\nd3 3.\nc4 1-0\n1.f5 2.f6\n3.e6 4.f4",
    "1\tf5\td6\n2\tc3\td3\n3\tc4\n1) f5f6\n2) e6f4\n",
    f"1. f5 d6 {{two\nlines}} 2. c3 d3 3. c4\n{B}\n",
    f"{A}\n" + "".join(chr(ord(letter) + 0xFEE0) for letter in B),
    f"f5 d6 {{good, {{ move}} c3 d3 c4\n{B} {{{{}}\n",
    f"1. f5 d6 {{two\nlines {{ here}} 2. c3 d3 3. c4\n{B}\n",
    f"+f5-d6+c3-d3+c4: +12 10\n{B}\n",
]
PGNS = [
    f"{TAGS}\n{PGN_A} 47-17\n\n{TAGS}{PGN_B}\n",
    f"{TAGS}{PGN_A}\n{TAGS}{PGN_B}",
    f"{TAGS}{PGN_A}\n{PGN_B}",
    f"{TAGS}{PGN_A} 47-17{TAGS}{PGN_B}",
    f"{TAGS}{PGN_A} *\n{B}",
    f"{TAGS}{PGN_A} 1-0 {PGN_B}",
    f"Games of 1985\n% f5f4\n{TAGS}{PGN_A}\n\n-----\nRound 2\n{TAGS}{PGN_B}",
    f'[Event "x"] [Site "y"] {A}\n[Event "x"]\nf5 f6\ne6 f4',
    f"{TAGS}1. f5! {{a1 (\nb2}} 1... d6?! $2 (1... f6 {{)}} (1... f4)\n2. e6)"
    f" 2. c3 ; h8\nd3 3. c4\n{PGN_B}",
    f"{TAGS}\n1. f5 {{good {{ move}} d6 2. c3 d3 3. c4 *\n{TAGS}{PGN_B}",
    f"{{ a {{ b }}\n{TAGS}1. f5 {{or\n1. d3 c5 {{{{\n}}"
    f" d6 (1... f6 {{a {{ )}}) 2. c3 d3 3. c4\n{PGN_B}",
    f"{TAGS}1. f5 d6 (1... f6 ; a {{ or ) here\n) 2. c3 ; {{\nd3 3. c4\n{PGN_B}",
    f'[Variant "10x10"]\n{PGN_A}\n[Variant "random"]\n[FEN "{START} X"]\n{PGN_B}',
    f'[FEN "8/8/8/3pP3/3Pp3/8/8/8 b - - 0 1"]\n{PGN_A}\n{PGN_B}',
]
GGFS = [
    f"1 {GGF_A}\n1 {GGF_B}\n",
    f"2 {GGF_A}{GGF_B}",
    f"Saved games\n# {GGF_B}\n{GGF_A.lower()}\n\n" + GGF_B.replace("]", "]\n"),
    ggf("f5 d6 c3 d3 c4", f"TY[s8r20]BO[8 {START} *]") + ggf("f5 f6 e6 f4", "TY[8k]KB[a1]C[a\\]]"),
]
TABLES = [
    f"id,winner,game_moves\n1,1,{A}\n2,-1,{B}\n",
    f"1,1,{A}\n2,-1,{B}\n",
    f"Moves;Black;Score\n{A};Lee, Ann;1,5\n{B};f5;2,5\n",
    f"sep=:\nid:moves\nf5d6:{A}\nc4e3:{B}\n",
    f'"id"\t"Move list"\n"a1"\t"{PGN_A}"\n"b2"\t"{PGN_B}"\n',
    f"| id | moves |\n| d3 | {A} |\n| c4 | {B} |\n",
    f"Club,,\n\nid,opening,moves\n1,f5d6,{A}\n,,\n# x\nid,opening,moves\n#2,f5f6,{B}\nEnd\n",
    f"id,moves,transcript\n1,5,{A}\n2,4,{B}\n",
    f"Nr;Züge\nd3;{A}\nc4;{B}\n",
    f"id,opening,played\nc4e3,f5d6,{A}\nd3c3,f5f6,{B}\n",
    f"a1b2,{A},f4\nb2c3,{B},e3\n",
    'id,moves\n1,"f5,d6,c3,d3,c4"\n2,"f5;f6;e6;f4"\n',
    "id;moves\n1;f5,d6,c3,d3,c4\n2;f5,f6,e6,f4\n",
    f"id,name,moves\n,,\n1,表 Ж,{A} \n2,,\xa0{B}\n",
    f'"{A}"\n"{B}",\n',
    f"id,moves\n1,f5 {{a {{ b}} d6 c3 d3 c4\n2,{B}\n",
    f"id, moves, name\n1, {A} 33-31, x,\n2, {B}\n",
]


@pytest.mark.parametrize("text", TRANSCRIPTS + PGNS + GGFS + TABLES)
def test_each_way_of_writing_gives_the_same_games(read, text):
    assert read(text) == ([A, B], [])


@pytest.mark.parametrize("text", [TRANSCRIPTS[0], PGNS[0], GGFS[0], TABLES[8]])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends_change_nothing(read, text, encoding, line_end):
    assert read(text.replace("\n", line_end), encoding) == ([A, B], [])


@pytest.mark.parametrize(
    "result",
    [
        "64-0",
        "33:31",
        "33 \N{EN DASH} 31",
        "1/2-1/2",
        "½-½",
        "0.5-0.5",
        "*",
        "B+12",
        "-2.00",
        "draw",
    ],
)
def test_a_result_ends_a_game(read, result):
    assert read(f"{TAGS}{PGN_A}\n{result}\n{B} {result}\n") == ([A, B], [])


@pytest.mark.parametrize("written", ["", "--", " -- ", "pass", " PASS ", "PA", " ps "])
def test_a_pass_may_be_written_or_not(read, written):
    text = f"{BEFORE_PASS}{written}{AFTER_PASS}\n{WIPEOUT}{written}{written}"
    assert read(text) == ([PASSING, WIPEOUT], [])


@pytest.mark.parametrize("written", ["", "B[pass]", "B[PA//0.3]"])
def test_ggf_may_leave_out_a_pass(read, written):
    text = ggf("d3 c3 b3 b2 f5 a3 a1 c1").replace(";)", f"{written}W[{AFTER_PASS}];)")
    assert read(text) == ([PASSING], [])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (ggf("f5 d6", f"TY[8a]BO[8 {START} *]") + GGF_A, "of anti-Othello"),
        (ggf("f5 d6", "TY[s8r20a]") + GGF_A, "of anti-Othello"),
        (ggf("j10", f"TY[10]BO[10 {'-' * 100} *]") + GGF_A, "on another board"),
        (ggf("f5", f"TY[88]BO[88 {START} *]") + GGF_A, "on another board"),
        (ggf("c2", "TY[6]") + GGF_A, "on another board"),
        (ggf("f5 d6", f"TY[8]BO[8 *{START[1:]} *]") + GGF_A, "from another start position"),
        (
            ggf("f5", f"BO[8 {START} O]").replace("B[f5", "W[e3") + GGF_A,
            "from another start position",
        ),
        (GGF_B.replace("Othello", "Amazons") + GGF_A, "of something other than Othello"),
        (ggf("") + GGF_A, "with no moves"),
        (f'[Variant "Anti-Reversi"]\n{PGN_B}\n{TAGS}{PGN_A}', "of anti-Othello"),
        (f'[Size "10"]\n1. g6 j10\n{TAGS}{PGN_A}', "on another board"),
        (f'[Variant "Handicap"]\n1. a1\n{TAGS}{PGN_A}', "of another variant"),
        (f'[FEN "X{START[1:]} X"]\n{PGN_B}\n{TAGS}{PGN_A}', "from another start position"),
        (f"{TAGS}\n{TAGS}{PGN_A}", "with no moves"),
        (f"{TAGS}0-1\n{PGN_A}", "with no moves"),
        (f"id,moves\n1,\n2,{A}", "with no moves"),
        (f"1,\n2,{A}", "with no moves"),
        (f"id,moves\n# 1,{B}\n2,{A}", "commented out"),
        (f"variant,moves\nanti,{B}\nstandard,{A}", "of anti-Othello"),
    ],
)
def test_other_games_are_counted(read, tmp_path, text, reason):
    assert read(text) == ([A], [f"{tmp_path / 'games'}: passed over 1 of 2 games: 1 {reason}"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{A}\n\nf5d6a1", ":3: game 2, move 3: a1 is not legal"),
        (f"{TAGS}1. f5 d6\n2. c3 a1", ":4: game 1, move 4: a1 is not legal"),
        (f"{ggf('')}\n{ggf('f5 a1')}", ":2: game 2, move 2: a1 is not legal"),
        (ggf("f5 a1", f"TY[8r4]BO[8 {START} *]"), ":1: game 1, move 2: a1 is not legal"),
        ("id,moves\n1,f5\n2,a1", ":3: game 2, move 1: a1 is not legal"),
        ("f5 -- d6", ":1: game 1, move 2: a pass is not legal: white has a move"),
        (f"{WIPEOUT}--a1", ":1: game 1, move 10: a1 is not legal: the game is over"),
        (GGF_A.replace("W[d6", "B[d6"), ":1: game 1, move 2: .* it is white's turn"),
        (f"{A} {B}", ":1: game 1, move 6: f5 is not legal"),
        (f"{A}\nf5d6c", ":2: game 2, move 3: 'c' is no move"),
        ("f5d6c9d3", ":1: game 1, move 3: 'c9d3' is no move"),
        ("f5d6c33", ":1: game 1, move 3: 'c33' is no move"),
        (f"{A}\nTiger {B}", ":2: game 2, move 1: 'Tiger' is no move"),
        ("f5 d6 33 d3", ":1: game 1, move 3: the move number 33 is out of order"),
        ("1. f5 d6\n2. c3 d3\n7. e6 f4", ":3: game 1, move 5: the move number 7 is out of order"),
        ("f5 d6 1-0 c3", ":1: game 1, move 3: a move follows the result"),
        ("f5 " * 200, ":1: game 1, move 129: more moves follow than a game can have"),
        (f"{TAGS}1. e4 e5 2. Nf3", ":3: game 1, move 3: 'Nf3' is no move"),
        (f"{TAGS}1. f5 {{oops\n{TAGS}{PGN_B} {{x}}", ":3: game 1, move 2: this comment's {"),
        (f"{A} {{oops\n{B}\n{A} {{x}}", ":1: .*this comment's { is never closed"),
        (f"{TAGS}1. f5 {{a {{b}} c}} d6", ":3: game 1, move 2: 'c}' is no move"),
        (f"{TAGS}1. f5 (1. d3", r":3: game 1, move 2: this variation's \( is never closed"),
        (f"1) {A} (oops\n2) {B}", r":1: game 1, move 6: this variation's \("),
        (GGF_A[:-2] + "\n" + GGF_B, ":1: game 1, move 6: the game is cut short"),
        (GGF_A[:-5], r":1: game 1, move 5: 'B\[' is not a whole property"),
        (f"{GGF_A}\n{GGF_B[2:]}", ":2: .* is outside any game"),
        (f"{GGF_A}\n{B}", ":2: .* is outside any game"),
        (ggf("f5 d9"), ":1: game 1, move 2: 'd9' is no move"),
        (ggf("f5 d6c3"), ":1: game 1, move 2: 'd6c3' is no move"),
        (f"{A},{B}", ": columns 1 and 2 both look like moves"),
        ("f5 d6, c3 d3", ": columns 1 and 2 both look like moves"),
        ("id,moves\n1,f5,d6,c3\n2,f5", ":2: game 1.* this row has 4 fields, not 2"),
        (f"1,x,{A}\n2,Lee,f5,{B}", ": columns 3 and 4 both look like moves"),
        (f'id,moves\n1,{A}\n"2,{B}\n3,{B}', ":3: game 2.* wrongly quoted"),
        (f"id,moves\n1,{A}\n2,forfeit", ":3: game 2, move 1: 'forfeit' is no move"),
        ("id,moves,,\n1,f5,d6,c3", ":2: game 1.* run on into the next field"),
        ("id,black,white\n1,f5,d6", ": it holds no games"),
        ("id,name\nf5d6,Ann", ": it holds no games"),
        (f'{{"moves": "{A}"}}', ": it holds no games"),
        (f"{A}\nz9", ":2: game 2, move 1: 'z9' is no move"),
        (f"X{START[1:]} X\n{A}", ":1: game 1, move 1: .* is no move"),
        (f"{TAGS}1. f5 d6\nthen c3", ":4: game 1, move 3: 'then' is no move"),
        (f"{GGF_A}\nf5 d6", ":2: .* is outside any game"),
        (f"id,moves\n1,{A}\0", ": it is not WTHOR, and has control characters"),
        ("", ": it holds no games"),
        ("id,name\n1,Ann\n", ": it holds no games"),
    ],
    ids=lambda value: value[:40],
)
def test_a_fault_is_named_with_its_place(read, text, message):
    with pytest.raises(InputError, match=f"games{message}"):
        read(text)


@pytest.mark.parametrize("start", ["", "f5 ", TAGS, "(;GM[Othello]", "(;TY[", f"id,moves\n1,{A}\n"])
def test_long_runs_of_nonsense_never_make_a_game(read, start):
    for unit in (" ", "1", "-", "(", "{", "[", '[Ab "', "f5", "pa", ";", " ;", "B[", "1.", "\n"):
        with suppress(InputError):
            assert set(read(start + unit * 10_000 + "x];)")[0]) <= {A, "f5"}


def test_a_game_in_numbers_is_refused_rather_than_taken_for_a_title(read):
    with pytest.raises(InputError, match=r"games:2: moves written as numbers"):
        read(f"{A}\n56 64 33 34 43 46 66 65\n{B}\n")
