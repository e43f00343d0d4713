import json
from pathlib import Path

import pytest

from tests.methods.mining.test_mining import STORED
from tests.support import game
from zenith import limits
from zenith.discovery.generate import generation
from zenith.errors import InputError
from zenith.methods.given_features import read_given_features
from zenith.runs.stored_run import load

RUN = "run", "tic_tac_toe", "--instances", 1500, "--out"
THREATS = "[C] line(A, B, C), owns(o, A), owns(o, B), blank(C)"


def read(tmp_path, text, encoding="utf-8", warn=pytest.fail):
    (tmp_path / "mine.txt").write_text(text, encoding)
    return list(map(str, read_given_features([tmp_path / "mine.txt"], warn, game("tic_tac_toe"))))


def test_given_features_compete_are_developed_and_stay_through_a_resumption(zenith, monkeypatch):
    monkeypatch.setattr(generation, "GIVEN_A_CYCLE", 1)
    Path("mine.txt").write_text(f"{THREATS}\nowns(x, b2), owns(o, a1)\n")
    assert "given 2 features" in zenith(*RUN, "whole", "--cycles", 2, "--features", "mine.txt")[1]
    features = json.loads(zenith("show", "whole", "--json")[1])["features"]
    first, second = (each for each in features if each["transformation"] == "given")
    assert (first["cycle"], second["cycle"]) == (1, 2)
    assert first["name"] in load(Path("whole")).checkpoint.pool
    assert first["name"] in {each["parent"] for each in features}
    zenith(*RUN, "halves", "--cycles", 1, "--features", "mine.txt")
    Path("mine.txt").write_text(THREATS)
    assert "leave them out" in zenith(*RUN, "halves", "--resume", "--features", "mine.txt")[2]
    zenith(*RUN, "halves", "--cycles", 2, "--resume")
    assert load(Path("halves")) == load(Path("whole"))


def test_a_run_that_was_given_no_features_cannot_resume_with_some(zenith):
    Path("mine.txt").write_text(THREATS)
    zenith(*RUN, "run", "--cycles", 1)
    assert "started with none" in zenith(*RUN, "run", "--resume", "--features", "mine.txt")[2]


def test_specifications_and_mined_patterns_join_a_run(zenith):
    mined = STORED / "1-finished"
    Path("pairs.spec").write_text(
        "Define: X = 0; Define: p = 0..7; Sentence: PAIR(p) if &(S(p, X), S(p + 1, X));"
    )
    sources = "--features", "pairs.spec", "--features", mined
    assert zenith(*RUN, "run", "--cycles", 1, *sources)[0] == 0
    given = [
        each for each in load(Path("run")).checkpoint.features if each.transformation == "given"
    ]
    patterns = read_given_features([mined], pytest.fail, game("tic_tac_toe"))
    assert len(patterns) == len((mined / "patterns.txt").read_text().splitlines()) < len(given)
    assert f"[] {given[-1].formula}" == str(patterns[-1])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_formulas_may_be_broken_as_zenith_prints_them_and_have_comments(tmp_path, encoding):
    text = """# Café\r
    [C] line(A, B, C), % the ends (both\r
        owns(o, A),
        owns(o, B), blank(C).

    /* two lines,
       of comment */ [C]
      ( owns(x, C)
      ; owns(o, C)
      ; C = '%(' )
    final
    ; to_move(x)
    final
    """
    assert read(tmp_path, text, encoding) == [
        THREATS,
        "[C] owns(x, C) ; owns(o, C) ; C = ('%(')",
        "[] final ; to_move(x)",
        "[] final",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("final\n\nshell(ls)", "mine.txt:3: unknown predicate shell/1"),
        ("final\nowns(x,\nfinal\nfinal", "mine.txt:2: cannot read"),
        ("final. blank(C).", "mine.txt:1: cannot read"),
        ("[C] \\+ owns(x, C)", "mine.txt:1: "),
        ("% nothing", "holds no formulas"),
    ],
)
def test_a_fault_gets_its_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_a_long_file_is_cut_with_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "GIVEN_FEATURES", 2)
    warnings = []
    assert len(read(tmp_path, "final\nblank(a1)\nblank(a2)", warn=warnings.append)) == 2
    assert ["mine.txt:3: only the 2 formulas" in each for each in warnings] == [True]


def test_unfinished_mining_has_no_patterns_to_offer():
    with pytest.raises(InputError, match="its mining is unfinished"):
        read_given_features([STORED / "1-half-done"], pytest.fail, game("tic_tac_toe"))
