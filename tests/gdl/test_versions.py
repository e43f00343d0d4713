"""A run that another version began from a description resumes from it, unless the game has changed.

`earlier/` holds translations with no digest: three by Zenith 0.1, and two by the version after it.
"""

from pathlib import Path

import pytest

from zenith.errors import RunError
from zenith.gdl.loading import translate
from zenith.gdl.versions import is_earlier_translation
from zenith.runs.driver import resumed_theory
from zenith.runs.running import discover
from zenith.theory.source import Source

HERE = Path(__file__).parent


def earlier(name):
    return Source(f"{name}.kif (as Prolog)", (HERE / "earlier" / f"{name}.pl").read_text())


def current(name, old="", new=""):
    text = (HERE / "games" / f"{name}.kif").read_text()
    return translate(Source(f"{name}.kif", text.replace(old, new)))


@pytest.mark.parametrize("name", sorted(path.stem for path in (HERE / "earlier").iterdir()))
def test_an_earlier_translation_is_accepted_with_a_warning(name, tmp_path):
    warnings = []
    resumed_theory(current(name), earlier(name), tmp_path, warnings.append)
    assert ["is now translated differently" in each for each in warnings] == [True]


@pytest.mark.parametrize(
    "changed",
    [
        ("early_goal", "(true (step 3))", "(true (step 2))"),
        ("early_goal", "(goal p 100)", "(goal p 90)"),
        ("unnamed_fluents", "(wanted ghost)", ""),
        ("connect_three", "(above 3 4)", "(above 3 4) (above 4 5)"),
        ("connect_three", "(does ?role (drop ?x))", "(does ?role (drop ?x)) (column ?x)"),
        ("noughts_and_crosses", "(goal ?role 50)", "(goal ?role 40)"),
    ],
)
def test_a_changed_description_is_still_refused(changed, tmp_path):
    with pytest.raises(RunError, match="it differs from the run's theory"):
        resumed_theory(current(*changed), earlier(changed[0]), tmp_path, print)


def test_a_digest_recognises_a_description_however_it_is_translated():
    now = current("connect_three")
    other = Source(now.label, now.text.replace("filled", "is_filled"))
    assert is_earlier_translation(other, current("connect_three", "(role red)", "; a\n(ROLE  red)"))
    assert not is_earlier_translation(
        other, current("connect_three", "(init (turn red", "(init (turn black")
    )


@pytest.mark.long
def test_a_resumed_run_keeps_its_own_theory(tmp_path):
    discover(earlier("early_goal"), tmp_path, {"cycles": 1, "instances": 500})
    run = discover(current("early_goal"), tmp_path, {"cycles": 2}, resume=True)
    assert (len(run.checkpoint.cycles), run.theory.text) == (2, earlier("early_goal").text)
