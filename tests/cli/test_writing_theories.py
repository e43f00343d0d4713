import os
import re
import subprocess
from pathlib import Path

from tests.support import EXECUTABLE


def test_a_new_theory_runs_and_is_never_overwritten(zenith):
    assert zenith("new", "my game")[0] == 0
    assert zenith("check", "my game.pl")[:2] == (
        0,
        "my game.pl: the board has 2 symmetries, and the roles can be swapped\n"
        "my game.pl: no faults, and all of it runs in C\n",
    )
    assert zenith("run", "my game.pl", "--out", "run", "--cycles", 1, "--instances", 2000)[0] == 0
    Path("my game.pl").write_text("mine")
    assert "already exists" in zenith("new", "my game.pl")[2]
    assert Path("my game.pl").read_text() == "mine"


def test_run_refuses_what_check_finds(zenith):
    zenith("new", "game")
    Path("game.pl").write_text(Path("game.pl").read_text().replace(":- free(Cell)", ":- fre(Cell)"))
    status, faults, _ = zenith("check", "game.pl")
    assert status == 1
    assert re.fullmatch(r"game\.pl:\d+: fre/1 is not defined; did you mean free/1\?\n", faults)
    assert zenith("run", "game.pl", "--out", "run") == (1, "", f"zenith: {faults}")
    assert not Path("run").exists()


def test_doctor_names_what_is_in_use(zenith):
    status, output, _ = zenith("doctor")
    assert status == 0
    assert re.search(
        r"janus +\d.*SWI-Prolog +\d.*C evaluator.*portable.*Kernels +compiled", output, re.DOTALL
    )


def test_help_and_doctor_work_when_prolog_aborts(tmp_path):
    (tmp_path / "janus_swi.py").write_text("import os; os.abort()")

    def zenith(argument):
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.run(
            [EXECUTABLE, argument], env=environment, capture_output=True, text=True, cwd=tmp_path
        )

    assert zenith("--help").returncode == 0
    doctor = zenith("doctor")
    assert doctor.returncode == 1
    assert re.search(r"SWI-Prolog +does not work.*\n +To mend it", doctor.stdout)


def test_a_description_becomes_an_editable_theory(zenith):
    description = Path(__file__).parents[1] / "gdl" / "walk.kif"
    assert zenith("new", "walk", "--from", description)[0] == 0
    assert "no faults" in zenith("check", "walk.pl")[1]
    assert zenith("perft", "walk.pl", 5) == zenith("perft", description, 5)
