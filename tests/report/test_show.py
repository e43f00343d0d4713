"""`zenith show` on one feature, and as a list."""

import csv
import io
import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests.support import STORED, squeezed
from zenith.analysis.frontier import frontier
from zenith.analysis.run_analysis import RunAnalysis
from zenith.learning.linear import LinearModel
from zenith.report.notes import NOTES_FILE, Notes, _checksum, _stored
from zenith.report.text.listing import as_csv
from zenith.runs.stored_run import load
from zenith.runs.trained import TrainedModel


def listed(zenith, run, *options):
    return list(csv.DictReader(io.StringIO(zenith("show", run, "--csv", *options)[1])))


def test_a_page_s_example_has_the_value_and_the_cells_that_count_gives(zenith, mapped_run):
    (row,) = listed(zenith, mapped_run, "--all", "--filter", "[Move] legal_move(white,Move)")
    page = zenith("show", mapped_run, row["name"].upper())[1]
    assert "reading    Counts each move that is legal for white." in page
    value, cells = re.search(r"value here is (\d+), for Move = ([^.]*)", page).groups()
    Path("example").write_text(re.search(r"^state +(.*)", page, re.MULTILINE)[1])
    for engine in ("native", "prolog"):
        pasted = "[Move] legal_move(white, Move)", "--states", "example", "--engine", engine
        assert zenith("count", "othello", *pasted)[1] == f"{value}\n"
    rows = re.findall(r"^  (\d) (.*)", page, re.MULTILINE)
    marked = {
        "abcdefgh"[i // 3] + rank for rank, line in rows for i, c in enumerate(line) if c == "["
    }
    assert marked == set(cells.replace(";", " ").split())


def test_each_formula_as_printed_pastes_into_count(zenith, default_run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    text = zenith("show", default_run, "--all", "--sort", "length", "--reverse", "--limit", 4)[1]
    printed = re.findall(
        r"(\[[\w,]*\]\s.*?)(?=\n *\*?f\d|\n\n)", text.partition("\n")[2], re.DOTALL
    )
    rows = listed(zenith, default_run, "--all", "--sort", "length", "--reverse", "--limit", 4)
    assert len(printed) == len(rows) == 4
    assert all("\n" in each for each in printed)
    for pasted, row in zip(printed, rows, strict=True):
        assert squeezed(pasted) == squeezed(f"[{row['variables']}]{row['formula']}")
    counts = {
        zenith("count", "othello", printed[-1], "--states", "states.obf", "--engine", engine)[:2]
        for engine in ("native", "prolog")
    }
    assert [status for status, _ in counts] == [0]


def test_a_list_is_filtered_and_sorted(zenith, mapped_run):
    features = json.loads(zenith("show", mapped_run, "--json")[1])["features"]
    options = "--all", "--transformation", "unfold", "--max-cost", 300, "--sort", "cost"
    wanted = [f for f in features if f["transformation"] == "unfold" and f["cost"] <= 300]
    wanted.sort(key=lambda feature: feature["cost"])
    assert json.loads(zenith("show", mapped_run, "--json", *options)[1])["features"] == wanted != []
    assert zenith("show", mapped_run, *options)[1].endswith(
        f"{len(wanted)} of {len(features)} features.\n"
    )
    losses = [float(row["moves_changed"]) for row in listed(zenith, mapped_run, "--sort", "loss")]
    assert losses == sorted(losses, reverse=True)
    assert losses[0] > 0.1
    assert zenith("show", mapped_run, "--filter", "queen")[1] == f"0 of {len(features)} features.\n"


def test_no_cell_of_the_csv_is_a_spreadsheet_s_formula():
    checkpoint = load(STORED / "1-default").checkpoint
    record = replace(checkpoint.features[0], formula="-1 < 2")
    notes = Notes(readings={record.name: "=1+1"})
    (row,) = csv.DictReader(io.StringIO(as_csv(checkpoint, [record], notes)))
    assert (row["formula"], row["reading"]) == ("(-1 < 2)", "'=1+1")


def test_notes_spare_loading_the_theory(mapped_run):
    script = "import sys; sys.modules['janus_swi'] = None; from zenith.cli.main import main; main()"
    command = [
        sys.executable,
        "-c",
        script,
        "show",
        mapped_run,
        load(mapped_run).checkpoint.function.names[0],
    ]
    assert "without it" in subprocess.check_output(command, text=True)


@pytest.mark.parametrize("damage", [lambda text: text[:99], lambda text: text.replace("ount", "")])
def test_damaged_notes_are_made_again(zenith, tmp_path, damage):
    folder = shutil.copytree(STORED / "1-default", tmp_path / "run")
    assert zenith("run", "tic_tac_toe", "--out", folder, "--resume")[0] == 0
    before = zenith("show", folder, "--csv")
    (folder / NOTES_FILE).write_text(damage((folder / NOTES_FILE).read_text()))
    assert zenith("show", folder, "--csv") == before


@pytest.mark.parametrize(
    "change",
    [{"readings": []}, {"examples": {"f1": {}}}, {"losses": {"f1": 0}}, {"run": ""}, {"format": 3}],
)
def test_stale_or_misshapen_notes_are_ignored_though_their_checksum_holds(tmp_path, change):
    folder = STORED.parents[1] / "release_1" / "stored" / "ttt"
    run, data = load(folder), json.loads((folder / NOTES_FILE).read_text())
    assert _stored(folder, run).readings == data["readings"]
    del data["checksum"]
    data |= change
    for damaged in (data | {"checksum": _checksum(data)}, data, [data], None):
        (tmp_path / NOTES_FILE).write_text(json.dumps(damaged))
        assert _stored(tmp_path, run) is None


def test_a_feature_without_weight_is_worth_nothing_and_the_only_one_with_weight_most():
    run = load(STORED / "1-linear")
    function = run.checkpoint.function
    weights = np.zeros_like(function.model.weights)
    weights[..., 0] = 1
    function = replace(function, model=LinearModel(weights.tolist(), function.model.biases))
    run = replace(run, checkpoint=replace(run.checkpoint, function=function))
    analysis = RunAnalysis(TrainedModel(STORED / "1-linear", run))
    first, second = map(analysis.importance, function.names[:2])
    assert (second.moves_changed, second.accuracy_lost) == (0, 0)
    assert first.moves_changed > 0.2


def test_the_curve_of_accuracy_against_cost_ends_at_the_model_s_cost(mapped_run, strong_run):
    for run in (mapped_run, strong_run):
        steps = list(frontier(RunAnalysis(TrainedModel(run))))
        assert (steps[-1].cost, steps[-1].agreement) == (load(run).checkpoint.cycles[-1].cost, 1)


def test_a_table_has_no_row_of_csv(zenith):
    table = load(STORED / "1-strong").checkpoint.function.tables[0].name
    assert zenith("show", STORED / "1-strong", table, "--csv")[::2] == (
        1,
        f"zenith: {table} is a table, which has no row of CSV: use --json\n",
    )
