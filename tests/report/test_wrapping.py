from hypothesis import given
from hypothesis import strategies as st

from tests.strategies import othello_features
from tests.support import game
from zenith.report.text.typesetting import wrapped
from zenith.theory.reading import parse


@given(othello_features(), st.integers(20, 100))
def test_a_wrapped_feature_reads_back_as_itself(feature, width):
    theory = game("othello").theory
    text = str(feature.named())
    assert theory.typed("\n".join(wrapped(text, width))) == theory.typed(text)


def test_lines_break_between_goals_and_hang_under_their_bracket():
    text = "[D] owns(black, D), \\+ (legal_move(white, Move), flips(white, Move, D) ; blank(D))"
    assert wrapped(text, 40) == [
        "[D] owns(black, D),",
        "\\+ (legal_move(white, Move),",
        "    flips(white, Move, D) ; blank(D))",
    ]


def test_quoted_text_is_never_touched():
    text = r"""member(X, ['a, [b', 'it\'s, (', '\xa\', "c, d ; e"]), p('], ', X)"""
    assert all(parse("\n".join(wrapped(text, width))) == parse(text) for width in range(10, 70, 3))
