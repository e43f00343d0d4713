import json
import shutil
from dataclasses import replace

import pytest

from tests.report.browser import assert_every_part_works, opened
from tests.support import STORED, game, source
from zenith.analysis.explanation import position, ranked_moves
from zenith.analysis.run_analysis import RunAnalysis
from zenith.report.html.page import sample_game
from zenith.runs.running import discover
from zenith.runs.stored_run import load
from zenith.runs.trained import TrainedModel
from zenith.theory.source import Source

MARKUP = "</script><img src=x onerror=alert(1)><!--$title"


def column(page, title):
    return page.locator(f"#table td[data-title={title}]").all_text_contents()


def test_an_othello_report_can_be_used_by_keyboard(mapped_run, tmp_path):
    checkpoint, trained = load(mapped_run).checkpoint, TrainedModel(mapped_run)
    with opened(mapped_run, tmp_path) as page:
        page.get_by_role("button", name="Cost").press("Enter")
        costs = sorted(record.cost for record in checkpoint.function.features)
        assert column(page, "Cost") == [f"{cost:,}" for cost in costs]
        page.keyboard.press("Enter")
        assert column(page, "Cost") == [f"{cost:,}" for cost in reversed(costs)]

        page.locator("#search").press_sequentially("END_OF_game")
        page.keyboard.press("Tab")
        page.keyboard.press("Space")
        wanted = {record.name for record in checkpoint.features if "end_of_game" in record.formula}
        assert wanted and set(column(page, "Name")) == wanted  # noqa: PT018

        goal = page.locator("#tree .name").first
        goal.press("Enter")
        assert "Is 1 if black has won." in page.inner_text("dialog")
        page.keyboard.press("Escape")
        assert goal.evaluate("button => button === document.activeElement")

        page.locator("#ply").press("ArrowRight")
        page.locator("#shares input").first.press("ArrowDown")
        first = sample_game(RunAnalysis(trained))[0]["move"]
        best, *_ = ranked_moves(trained, position(trained.game, None, first))
        score = f"{best.score:+.3f}".replace("-", "\N{MINUS SIGN}")
        assert f"2. white plays {best.move}. The score for white is {score}" in page.inner_text(
            "#move"
        )
        assert page.inner_text("#chosen .name") == checkpoint.function.names[1]
        assert page.locator(".share .count").all_text_contents() == list(
            map(str, best.counts.values())
        )

        page.reload()
        assert_every_part_works(page, checkpoint.function)


@pytest.mark.parametrize("name", ["1-strong", "1-tree"])
@pytest.mark.long
def test_tables_and_decision_trees_have_reports(name, tmp_path):
    with opened(STORED / name, tmp_path) as page:
        assert_every_part_works(page, load(STORED / name).checkpoint.function)


def test_markup_stays_text_in_a_theory_with_no_board(tmp_path):
    text = source("lamps").text.replace("bob", f"'{MARKUP}'")
    text += "reads_as(lit(Lamp), [Lamp, 'is <b>lit</b>']).\n"
    folder = tmp_path / "<img src=x>"
    checkpoint = discover(
        Source(f"{MARKUP}.pl", text), folder, {"cycles": 1, "instances": 1000}
    ).checkpoint
    with opened(folder, tmp_path) as page:
        assert (page.inner_text("h1"), page.title()) == (
            folder.name,
            f"{folder.name}: a Zenith run",
        )
        assert MARKUP in page.inner_text("#about")
        page.check("#inactive")
        assert "is <b>lit</b>" in page.inner_text("#table")
        assert MARKUP in page.inner_text("#table")
        page.uncheck("#inactive")
        assert_every_part_works(page, checkpoint.function)
        assert page.locator("img, #table b, .board").count() == 0


@pytest.mark.long
def test_a_map_s_weights_keep_every_digit_and_fit_their_cells(mapped_run, tmp_path, monkeypatch):
    weights = [10.52, -20.05, 0.52, -0.5, -0.004, 100.25, 1.05, -1230.5]
    shown = ["+10.52", "-20.05", "+.52", "-.50", "0", "+100.25", "+1.05", "-1230.50"]
    monkeypatch.setattr("zenith.report.html.page._weights", lambda *_: [[weights * 8]])
    with opened(mapped_run, tmp_path) as page:
        page.locator("#table .name").first.click()
        figures = page.locator("dialog text.figure")
        texts = [each.replace("\N{MINUS SIGN}", "-") for each in figures.all_text_contents()]
        assert texts == shown * 8
        assert max(figures.evaluate_all("all => all.map(each => each.getBBox().width)")) <= 21


def test_matches_are_marked_on_the_board_as_it_stands_for_either_role(tmp_path):
    run = discover(source("breakthrough"), tmp_path, {"cycles": 1, "instances": 300})
    analysis = RunAnalysis(TrainedModel(tmp_path, run))
    record = analysis.function.features[0]
    analysis._records[record.name] = replace(
        record, formula="owns(white, Pawn)", variables=["Pawn"]
    )
    assert game("breakthrough").theory.role_swap()
    for ply in sample_game(analysis)[:12]:
        own = [i for i, symbol in enumerate(ply["cells"]) if symbol == "WB"[ply["role"]]]
        assert sorted(ply["marks"][0]) == own


def test_the_game_of_a_report_or_a_person_begins_at_one_of_the_starts(zenith, tmp_path):
    text = source("lamps").text.replace("initially(to_move(ann))", "initially(_) :- fail")
    text += "start([to_move(bob)]).\n"
    discover(Source("late.pl", text), tmp_path / "run", {"cycles": 1, "instances": 100})
    assert sample_game(RunAnalysis(TrainedModel(tmp_path / "run")))[0]["role"] == 1
    assert "bob plays" in zenith("play", "run/theory.pl", "run")[1]


def test_a_report_replaces_only_an_earlier_report(zenith, tmp_path):
    folder = shutil.copytree(STORED / "1-default", tmp_path / "run")
    assert (
        zenith("report", folder)
        == zenith("report", folder)
        == (0, f"Wrote {folder}/report.html\n", "")
    )
    text = (folder / "report.html").read_text()
    data = json.loads(text.split('type="application/json">')[1].split("</script>")[0])
    assert data["frontier"][-1]["agreement"] == 1
    (folder / "report.html").write_text("mine")
    assert "already exists" in zenith("report", folder)[2]
    assert zenith("report", folder, "--force")[0] == 0
    assert (folder / "report.html").read_text() == text
