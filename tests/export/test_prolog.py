import pytest

from tests.export.runs import NAMES, Case, Recipe, case, make_run
from tests.export.tools import prolog
from tests.support import START, pairs_with
from zenith.logic.printing import write


def scores(states, call):
    return f"findall(Score, ( member(State, [{', '.join(states)}]), {call} ), Answer)"


def succeeds(goal):
    return f"( {goal} -> Answer = true ; Answer = false )"


def raises(goal, error):
    return succeeds(f"catch(( {goal}, fail ), error({error}, _), true)")


@pytest.mark.parametrize("name", NAMES)
def test_it_loads_in_silence_and_gives_zeniths_numbers(name, tmp_path):
    given = case(name)
    goals = [scores(map(given.listed, given.states), "zenith_score(State, _, Score)")]
    by_role = zip(*map(given.scores, given.roles), strict=True)
    expected = [[score for row in by_role for score in row]]
    if len(given.roles) <= 2:
        goals.append(scores(map(write, given.lines[:3]), "zenith_score(State, Score)"))
        expected.append(given.scores()[:3])
    tolerance = 1e-5 if given.model.is_single else 1e-10
    assert prolog(given, tmp_path, *goals) == [pytest.approx(e, abs=tolerance) for e in expected]


def test_it_runs_a_formula_that_does_not_compile(tmp_path):
    recipe = Recipe(("L: lit(L)", ": findall(L, lit(L), Ls), last(Ls, red)"))
    given = Case(make_run(tmp_path, "lamps", recipe))
    goal = scores(given.lines, "zenith_score(State, bob, Score)")
    assert prolog(given, tmp_path, goal) == [pytest.approx(given.scores("bob"))]


def test_it_loads_its_theory_as_zenith_does(tmp_path):
    (tmp_path / "part.pl").write_text("half(X) :- X is 1 / 2, rational(X).")
    extra = """:- encoding(utf8).
    :- include(part).
    :- set_prolog_flag(prefer_rationals, true).
    :- begin_tests(game).
    :- end_tests(game)."""
    (tmp_path / "game.pl").write_text(pairs_with(extra).text)
    recipe = Recipe((": half(_)", ": aggregate_all(max(C), owns(a, C), 6)"))
    given = Case(make_run(tmp_path, tmp_path / "game.pl", recipe))
    (tmp_path / "part.pl").unlink()
    goals = [
        succeeds("zenith_values([owns(a, 1), to_move(b)], a, [f0-1, f1-0])"),
        succeeds("X is 1 / 2, float(X)"),
    ]
    assert prolog(given, tmp_path, *goals) == [True, True]


def test_it_shows_its_features_and_refuses_what_is_no_state(tmp_path):
    start = write(START)
    goals = [
        succeeds(f"zenith_values({start}, white, [f0-4, f1-0])"),
        succeeds("zenith_feature(f0, [S], legal_move(black, T)), S == T"),
        succeeds(f"setof(S, zenith_holds({start}, legal_move(black, S)), [c4, d3, e6, f5])"),
        succeeds(f"zenith_state({write(START.lower() + '; note')}, F), length(F, 5)"),
        succeeds(f"call_cleanup(zenith_score({start}, black, _), Det = true), Det == true"),
        raises("zenith_score([owns(black, z9)], black, _)", "domain_error(fluent, _)"),
        raises("zenith_score([owns(_, a1)], black, _)", "instantiation_error"),
        raises(f"zenith_score({write(START.replace(' ', ''))}, _)", "domain_error(state, _)"),
        raises(f"zenith_score({start}, green, _)", "domain_error(role, green)"),
        raises("zenith_score([], _)", "existence_error(waiting_role, _)"),
    ]
    assert prolog(case("othello"), tmp_path, *goals) == [True] * len(goals)


def test_it_leaves_the_database_and_the_tables_as_it_found_them(tmp_path):
    joined = "findall(X-Y, zenith_theory:joined(X, Y), [4-1])"
    goals = [
        succeeds(f"assertz(zenith_theory:stone(a, 4, 1)), {joined}"),
        succeeds("zenith_values([stone(a, 1, 1), stone(a, 1, 2)], a, [f0-2, f1-2])"),
        succeeds(joined),
        raises("zenith_holds([stone(a, 2, 1)], _ is foo + 1)", "type_error(_, _)"),
        succeeds(joined),
    ]
    assert prolog(case("wide.pl"), tmp_path, *goals) == [True] * len(goals)


@pytest.mark.parametrize("name", ["awkward.pl", "wide.pl", "heaps"])
def test_it_loads_again_and_beside_another_and_keeps_to_itself(name, tmp_path):
    given = case(name)
    lines = list(map(write, given.lines[:3]))
    goals = [
        "consult(model), " + scores(lines, "zenith_score(State, Score)"),
        "copy_file('model.pl', 'other.pl'), load_files('other.pl', [module(other), imports([])]), "
        + scores(lines, "other:zenith_score(State, Score)"),
        succeeds(r"\+ current_op(_, _, ===>), \+ current_predicate(user:role/1)"),
        succeeds("current_prolog_flag(double_quotes, string)"),
    ]
    expected = pytest.approx(given.scores()[:3], abs=1e-5)
    assert prolog(given, tmp_path, *goals) == [expected, expected, True, True]
