"""Compiling and running exports."""

import ctypes
import json
import os
import subprocess
from functools import cache
from pathlib import Path

import numpy as np

from zenith.export.c import c_source
from zenith.export.prolog import prolog_source
from zenith.logic.terms import Var, struct

STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic"]
WAITING = -1


def run(*command, cwd=None, **environment):
    """The output of a command that must succeed, and say nothing on standard error."""
    result = subprocess.run(
        command, cwd=cwd, env=os.environ | environment, capture_output=True, timeout=600
    )
    assert (result.returncode, result.stderr) == (0, b""), result.stderr.decode()
    return result.stdout.decode()


class Library:
    """A C export, compiled and loaded."""

    def __init__(self, case, folder, *flags):
        self.path = folder / "model.c"
        self.path.write_text(c_source(case.model), "utf-8")
        built = folder / "model.so"
        run("gcc", "-std=c99", *STRICT, *flags, "-shared", "-fPIC", self.path, "-o", built)
        self._c, self._case = ctypes.CDLL(str(built)), case
        self._c.zenith_score.restype = self._c.zenith_evaluate.restype = ctypes.c_double

    def score(self, line):
        return self._c.zenith_score(None if line is None else line.encode())

    def evaluate(self, state, role):
        return self._c.zenith_evaluate(state.ctypes, role)

    def batch(self, states, role):
        scores = np.empty(len(states))
        count = ctypes.c_size_t(len(states))
        self._c.zenith_evaluate_batch(states.ctypes, count, role, scores.ctypes)
        return scores

    def features(self, state, role):
        values = np.empty(len(self._case.model.columns), np.int64)
        return (
            values.tolist() if self._c.zenith_features(state.ctypes, role, values.ctypes) else None
        )

    def parse(self, line):
        state = np.ones(self._case.game.layout.words, np.uint64)
        return state.tolist() if self._c.zenith_parse(line.encode(), state.ctypes) else None


@cache
def swipl(module):
    """The executable and the home of the SWI-Prolog that Zenith runs."""
    value = Var("Value")
    ((home,),), ((arch,),) = (
        module.findall(struct("current_prolog_flag", flag, value), value)
        for flag in ("home", "arch")
    )
    return Path(home) / "bin" / arch / "swipl", home


def prolog(case, folder, *goals):
    """What each goal binds `Answer` to, in plain swipl after loading the export."""
    (folder / "model.pl").write_text(prolog_source(case.model), "utf-8")
    steps = "".join(f"step(Answer) :- {goal}.\n" for goal in goals)
    main = "main :- forall(clause(step(Answer), Goal), (once(Goal), write(Answer), nl)).\n"
    text = f":- encoding(utf8).\n:- dynamic step/1.\n{steps}{main}"
    (folder / "steps.pl").write_text(text, "utf-8")
    executable, home = swipl(case.model.module)
    # With threads, swipl may warn at exit that its garbage collector is still running.
    options = ["-f", "none", "--no-threads", "--on-warning=status", "--on-error=status"]
    options += ["-g", "main", "-t", "halt"]
    files = "model.pl", "steps.pl"
    output = run(executable, *options, *files, cwd=folder, SWI_HOME_DIR=home, LC_ALL="C")
    return list(map(json.loads, output.splitlines()))
