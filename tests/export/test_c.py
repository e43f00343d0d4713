import math
import re

import numpy as np
import pytest

from tests.export.runs import NAMES, Recipe, case, make_run
from tests.export.tools import STRICT, WAITING, Library, run
from tests.support import START
from zenith.engine.states.notation import Notation
from zenith.errors import CompileError, InputError
from zenith.export.c import c_source
from zenith.export.model import ExportedModel
from zenith.export.text import commented
from zenith.logic.printing import write
from zenith.theory.reading import parse


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    built = {}

    def of(name):
        if name not in built:
            built[name] = Library(case(name), tmp_path_factory.mktemp("c"))
        return built[name]

    return of


def assert_scores_agree(given, c):
    roles = dict(enumerate(given.roles)) | ({WAITING: None} if len(given.roles) <= 2 else {})
    for number, role in roles.items():
        single = [c.evaluate(state, number) for state in given.states]
        assert single == pytest.approx(given.scores(role), rel=1e-5, abs=1e-5)
        assert c.batch(given.states, number) == pytest.approx(single, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("name", NAMES)
def test_every_entry_point_gives_zeniths_numbers(name, library):
    given, c = case(name), library(name)
    assert_scores_agree(given, c)
    for state, line in zip(given.states, given.lines, strict=True):
        assert c.parse(line) == c.parse(given.listed(state)) == state.tolist()
    if len(given.roles) <= 2:
        assert list(map(c.score, given.lines)) == pytest.approx(given.scores(), rel=1e-5, abs=1e-5)
    counts = given.trained.evaluate(given.states)[:, : len(given.model.columns)]
    assert [c.features(state, 0) for state in given.states] == counts.tolist()


@pytest.mark.parametrize("name", NAMES)
def test_it_is_also_cpp(name, library):
    run("g++", "-std=c++11", *STRICT, "-fsyntax-only", "-x", "c++", library(name).path)


@pytest.mark.parametrize("flag", ["-march=native", "-DZENITH_NO_VECTORS"])
def test_it_may_be_optimised_with_any_vectors_or_none(flag, tmp_path):
    assert_scores_agree(case("wide.pl"), Library(case("wide.pl"), tmp_path, "-O2", flag))


def test_weights_are_written_in_full(library):
    given = case("qubic")
    assert library("qubic").batch(given.states, WAITING) == pytest.approx(given.scores(), rel=1e-12)


def test_each_formula_is_a_comment_above_its_code(library):
    text = library("qubic").path.read_text()
    assert re.search(r"f1: \[\] to_move\(o\) \*/\n(    const .*\n)*    out\[3\] = ", text)
    assert "f0: [C] owns(x, C)\n     * where C is one of a11 a14 " in text


def test_the_opening_comment_says_which_bit_is_which(library):
    manual = library("wide.pl").path.read_text().partition("*/")[0]
    bits = {write(fluent): bit for fluent, bit in case("wide.pl").game.layout.bit.items()}
    first = int(re.search(r"words (\d+) to \d+: a bitboard of stone\(b, X, Y\)\n", manual)[1])
    assert f"(7,8):{bits['stone(b, 7, 8)'] - 64 * first} " in manual
    assert "a bitboard of used(X), at Y = 1, in the bits 0x1ff only" in manual
    word, bit = divmod(bits["to_move(b)"], 64)
    assert re.search(rf"word {word}, by bit:\n.* {bit}: to_move\(b\)", manual)
    assert "0: a   1: b" in manual


LINES = [
    START.lower(),
    f"\ufeff  {START}; a comment\r\n",
    '"' + ",".join(START[:64]) + '"|\xa0O',
    "[ owns( 'black' , 'a\\x31\\' ),to_move('whit\\u0065')] % a comment",
    "[]",
    *(
        "",
        "# a title",
        START[:64],
        START.replace(" ", ""),
        START[1:],
        f"{START} X",
        f"?{START[1:]}",
    ),
    *("[", "[,]", "[owns(black, z9)]", "[owns(black, a1)", "[owns(black, a1),]", "[] []"),
    *("['", "['\\", "['\\x", "[owns(black, 'A1')]", f"[{'a' * 999}]", f"['{'a' * 999}']"),
]


def test_it_reads_the_lines_that_zenith_reads_and_no_others(library):
    notation = Notation(case("othello").game.layout)

    def read(line):
        try:
            return notation.parse([line.strip()])[0].tolist()
        except InputError:
            return None

    c = library("othello")
    assert {line: c.parse(line) for line in LINES} == {line: read(line) for line in LINES}


def test_a_fluent_may_be_spelt_as_prolog_writes_it(library):
    notation, c = Notation(case("awkward.pl").game.layout), library("awkward.pl")
    for cell in ("a:b", "über", "'über'", "1", "'1'", "'nul\\0\\'", "'x,y]'", "'\\\"\\\\'"):
        line = f"[holds('*/ it''s', {cell})]"
        assert c.parse(line) == notation.parse([line])[0].tolist()


def test_a_state_in_which_a_counter_has_two_values_is_not_read(library):
    c, state = library("kalah"), "[to_move(south), store(north, 3)"
    assert c.parse(f"{state}]") is not None
    assert c.parse(f"{state}, store(north, 5)]") is None


def test_what_has_no_score_gets_nan(library):
    c, state = library("othello"), case("othello").states[0]
    unclear = library("lamps").score(case("lamps").lines[0]), c.score("[owns(black, a1)]")
    assert all(
        map(math.isnan, [*unclear, c.score("nonsense"), c.score(None), c.evaluate(state, 2)])
    )
    assert np.isnan(c.batch(case("othello").states, -2)).all()
    assert c.features(state, 2) is None


def test_a_cpp_program_links_two_exports_and_includes_one_as_a_header(library, tmp_path):
    (tmp_path / "main.cpp").write_text(
        f'#define ZENITH_DECLARATIONS_ONLY\n#include "{library("lamps").path}"\n'
        "#include <stdio.h>\n"
        'extern "C" double other_score(const char *);\n'
        "int main() {\n"
        "    uint64_t state[ZENITH_WORDS];\n"
        '    zenith_parse("[to_move(ann)]", state);\n'
        '    printf("%f ", zenith_evaluate(state, ZENITH_ROLE_CY));\n'
        '    printf("%f", other_score("[on(20)]"));\n'
        "}\n"
    )
    run("gcc", "-c", library("lamps").path, "-o", "one.o", cwd=tmp_path)
    run("gcc", "-c", "-DZENITH_PREFIX=other", library("switches").path, "-o", "two.o", cwd=tmp_path)
    run("g++", *STRICT, "main.cpp", "one.o", "two.o", cwd=tmp_path)
    expected = [case("lamps").scores("cy")[0], case("switches").scores()[0]]
    assert list(map(float, run(tmp_path / "a.out").split())) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "atom", ["*/", "/*/", "**//", "???/", "a\\\nb", "\r\0\x1b", "\u202e\u2066"]
)
def test_an_atom_in_a_comment_is_inert_and_reads_back(atom):
    text = commented(write(atom))
    assert text.isprintable()
    assert not re.search(r"\*/|/\*|\?\?|\\$", text)
    assert parse(text) == atom


def test_a_formula_that_runs_only_in_prolog_is_named(tmp_path):
    make_run(tmp_path, "lamps", Recipe(("L: lit(L)", ": findall(L, lit(L), Ls), last(Ls, red)")))
    with pytest.raises(CompileError, match=r"f1, `findall.*`, runs only in Prolog: .*--to prolog"):
        c_source(ExportedModel(tmp_path))
