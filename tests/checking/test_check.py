import pytest

from tests.support import pairs_with, source
from zenith.checking.check import checked_game
from zenith.checking.speed import left_to_prolog
from zenith.errors import TheoryError
from zenith.theory.source import Source


def edited(name, old, new):
    text = source(name).text
    assert old in text
    return Source("game.pl", text.replace(old, new, 1))


def faults(theory):
    with pytest.raises(TheoryError) as error:
        checked_game(theory)
    return str(error.value).splitlines()


def place(theory, text):
    return f"game.pl:{theory.text[: theory.text.index(text)].count(chr(10)) + 1}: "


LEGAL = "legal(Player, mark(Player, Cell)) :- blank(Cell)."
# A theory, an edit that breaks it, the text of the line to blame, and the complaint.
BROKEN = [
    ("tic_tac_toe", "[Cell, 'is empty']", "'is empty'", "reads_as(blank", "a list of words"),
    ("tic_tac_toe", "reads_as(blank(", "reads_as(blnk(", "blnk", "did you mean blank/1?"),
    ("tic_tac_toe", "[Cell, 'is empty']", "[Cell, is, Empty]", "Empty", "Empty is not an argument"),
    (
        "tic_tac_toe",
        LEGAL,
        LEGAL.replace("blank", "blnak"),
        "blnak",
        "blnak/1 is not defined; did you mean blank/1?",
    ),
    (
        "tic_tac_toe",
        "deletes(",
        "delete(",
        "delete(",
        "nothing uses delete/2; did you mean deletes/2?",
    ),
    (
        "tic_tac_toe",
        "operational(blank/1)",
        "operational(blank/2)",
        "blank/2",
        "blank/2 is not defined",
    ),
    (
        "tic_tac_toe",
        "    cell(Cell),\n    \\+ owns(_, Cell).",
        "    \\+ owns(_, Cell),\n    cell(Cell).",
        "blank(Cell) :-",
        "unsafe negation: Cell is unbound",
    ),
    (
        "tic_tac_toe",
        LEGAL,
        LEGAL.replace("blank(Cell)", "blank(_)"),
        "legal(Player",
        "leaves Cell unbound when called as legal(+, -)",
    ),
    (
        "heaps",
        "Points is Count * Worth",
        "Points is Count * Wroth",
        "points(Player, Points) :-",
        "Wroth is unbound",
    ),
    (
        "heaps",
        "final :-",
        "mode(double(+, -)).\ndouble(X, Y) :- X is Y / 2.\nfinal :-",
        "double(X",
        "Y is unbound",
    ),
    ("heaps", "Mine > Theirs", "Mine > Theirs + 99", "goal(Player) :-", "can never hold"),
    (
        "tic_tac_toe",
        "final :- \\+ blank(_).",
        "",
        "final :-",
        "not final but there is no legal move, in the state ",
    ),
    (
        "tic_tac_toe",
        "final :- \\+ blank(_).",
        "final :- spin.\nspin :- blank(_), spin.",
        "spin :- b",
        "did not end",
    ),
    ("tic_tac_toe", LEGAL, f"{LEGAL}\n:- halt.", ":- halt", "must not call halt"),
    ("tic_tac_toe", LEGAL, f"{LEGAL}\nquit :- halt(0).", "quit :-", "must not call halt"),
    (
        "othello",
        "    Square \\== Move.",
        "    true.",
        "preimage(move(_, Move), blank",
        "fails, but the pre-image says that it holds, in the state -",
    ),
    (
        "othello",
        "determinate(opponent(+, -))",
        "determinate(owns(+, -))",
        "determinate(owns(+",
        "owns/2 has two answers",
    ),
    (
        "breakthrough",
        "rank(Opponent, Image, Column, Rank)",
        "Image = Cell",
        "role_swap(owns",
        "the game changes when the roles are swapped",
    ),
    (
        "heaps",
        "final :-",
        "outcome(P, N) :- role(P), member(N, [1, 2]).\nfinal :-",
        "outcome(P",
        "first has 2 outcomes",
    ),
    (
        "lamps",
        "final :-",
        "determinate(P) :- member(P, [follows(+, -), lamp(-)]).\nfinal :-",
        "determinate(P",
        "lamp/1 has two answers for the same inputs",
    ),
    (
        "lamps",
        "final :-",
        "preimage(_, Goal) :- Goal = lit(Lamp), lit(Lamp).\nfinal :-",
        "preimage(_",
        "must name its goal",
    ),
]


@pytest.mark.parametrize(
    ("name", "old", "new", "blamed", "complaint"), BROKEN, ids=[case[-1][:24] for case in BROKEN]
)
def test_a_fault_is_reported_at_its_line(name, old, new, blamed, complaint):
    theory = edited(name, old, new)
    found = faults(theory)
    assert all(line.startswith(place(theory, blamed)) and complaint in line for line in found), (
        found
    )


def test_a_goal_is_unreachable_if_no_move_adds_what_it_needs():
    theory = edited("tic_tac_toe", LEGAL, LEGAL.replace(".", ", member(Cell, [a1, b1, a2, b2])."))
    assert any("goal(x) can never hold" in line for line in faults(theory))


def test_faults_of_one_stage_are_all_reported_in_order():
    theory = Source("game.pl", "role(a).\nbroken(a b).\nfinal :- over.\nalso broken.\n")
    lines = [line.partition(" ")[0] for line in faults(theory)]
    assert lines == ["game.pl:", "game.pl:2:", "game.pl:3:", "game.pl:4:"]


def test_says_what_will_run_in_prolog_and_why():
    theory = edited("heaps", "final :-", "tall(H) :- call_cleanup(heap(H, 3), true).\nfinal :-")
    ((line, message),) = left_to_prolog(checked_game(theory))
    assert f"game.pl:{line}: " == place(theory, "tall(H)")
    assert message.startswith(
        "tall/1 will run in Prolog. The goal `call_cleanup(heap(_H, 3), true)`"
    )


def test_a_fluent_may_be_named_in_the_body_of_its_declaration():
    checked_game(edited("lamps", "fluent(lit(Lamp)) :- ", "fluent(F) :- F = lit(Lamp), "))


def test_a_goal_need_not_compile_if_the_outcome_does():
    outcome = "outcome(Role, N) :- follows(Role, Next), ( to_move(Next) -> N = 1 ; N = 0 )."
    checked_game(edited("lamps", "), to_move(Next).", f"), to_move(Next), !.\n{outcome}"))


def test_a_game_that_is_over_at_the_start_gets_a_warning():
    theory, warnings = pairs_with("final :- goal(_) ; free(_)."), []
    checked_game(theory, lambda *warning: warnings.append(warning))
    assert warnings == [("game.pl:1", "play is over at the start")]
