"""What makes two installations the same build, or different builds."""

import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import zenith
from zenith.engine.backend import _vm
from zenith.parallel.builds import describe_build
from zenith.theory.runtime import describe

PACKAGE = Path(zenith.__file__).parent


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """A copy of the package as a wheel lays it out, and the description of the original."""
    original, ignored = describe_build(PACKAGE), shutil.ignore_patterns("*.[ch]", "__pycache__")
    for folder in zenith.__path__:
        shutil.copytree(folder, tmp_path, ignore=ignored, dirs_exist_ok=True)
    shutil.copytree(PACKAGE.with_name("theories"), tmp_path / "theories")
    monkeypatch.setattr(zenith, "__path__", [str(tmp_path)])
    return tmp_path, original


def test_a_wheel_and_a_checkout_of_the_same_code_are_one_build(installed):
    folder, original = installed
    assert describe_build(folder) == original


@pytest.mark.parametrize(
    "name",
    [
        "limits.py",
        "theory/bridge.pl",
        "methods/compilation/grammar.lark",
        f"engine/backend/{Path(_vm.__file__).name}",
    ],
)
def test_a_change_in_any_kind_of_code_makes_another_build(installed, name):
    folder, original = installed
    (folder / name).write_bytes((folder / name).read_bytes() + b" ")
    assert describe_build(folder) != original


def test_extensions_count_when_they_lie_apart_from_the_sources(installed):
    folder, original = installed
    assert describe_build(PACKAGE) == original
    next(folder.glob("methods/mining/_lcm.*.so")).write_bytes(b"another")
    assert describe_build(PACKAGE) != original


def test_a_build_names_the_versions_in_use(monkeypatch):
    monkeypatch.setattr(np, "__version__", "2.99.1")
    python, prolog = f"3.{sys.version_info.minor}", describe().split()[0]
    assert describe_build(PACKAGE).endswith(f"Python {python}, NumPy 2.99 and SWI-Prolog {prolog}")
