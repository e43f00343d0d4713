"""Every example in the docs runs. Runs are cut short, and `runs/first` is made beforehand."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.export.tools import swipl
from tests.support import squeezed
from zenith.runs import settings

ROOT = Path(__file__).parents[1]
PAGES = {page.name: page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}
DOMINEERING = re.search(r"(?ms)^## Writing a theory$.*?(?=^## )", PAGES["guide.md"])[0]
# Set-up is CI's to run, a cluster has tests of its own, and experiments take hours.
ELSEWHERE = re.compile(r"make |source |pip |dask |\.venv/bin/|.* --cluster ")


def blocks(text):
    return re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def source_in(text, language):
    return "\n".join(block for kind, block in blocks(text) if kind == language)


def commands(text):
    lines = (line for kind, block in blocks(text) if kind == "sh" for line in block.splitlines())
    return [line for line in lines if not ELSEWHERE.match(line)]


@pytest.fixture
def desk(zenith, mapped_run, othello, monkeypatch):
    executable, home = swipl(othello.theory.prolog)
    monkeypatch.setenv("PATH", str(executable.parent), prepend=os.pathsep)
    monkeypatch.setenv("SWI_HOME_DIR", home)
    shutil.copytree(mapped_run, "runs/first")
    shutil.copy(ROOT / "tests" / "gdl" / "walk.kif", ".")
    Path("All2.player").write_text("1  1 1 0  -1 0 1")
    for preset in settings.Preset:
        short = settings._DEFAULTS[preset] | {"cycles": 1, "instances": 500}
        monkeypatch.setitem(settings._DEFAULTS, preset, short)


def output_of(line, zenith):
    program, *words = shlex.split(line, comments=True)
    if program != "zenith":
        return subprocess.check_output([program, *words], timeout=120, text=True)
    status, output, errors = zenith(*words)
    assert status == 0, (line, errors)
    return output


def unprinted(text, outputs):
    """The quoted lines that no command printed. A `text` block may vary with the machine."""
    quoted = {line for kind, block in blocks(text) if not kind for line in block.splitlines()}
    return quoted - {"...", *(line.rstrip() for each in outputs for line in each.splitlines())}


def test_the_theory_of_the_guide_works_as_written(zenith):
    Path("domineering.pl").write_text(source_in(DOMINEERING, "prolog"))
    outputs = [output_of(line, zenith) for line in commands(DOMINEERING)]
    check, perft, run, match = outputs
    assert "4 symmetries, and the roles can be swapped" in check
    assert "no faults" in check
    assert perft.startswith("depth 1: 20\n")
    assert "upright" in run
    assert float(re.search(r"([\d.]+)%", match)[1]) > 75
    assert not unprinted(DOMINEERING, outputs)


@pytest.mark.long
def test_the_guide_quotes_what_its_othello_commands_print(zenith):
    text = PAGES["guide.md"].replace(DOMINEERING, "")
    shutil.copytree(ROOT / "tests" / "release_1" / "stored" / "othello", "runs/demo")
    Path("main.c").write_text(source_in(text, "c"))
    assert not unprinted(text, [output_of(line, zenith) for line in commands(text)])


@pytest.mark.parametrize("page", sorted(p for p in PAGES if commands(PAGES[p]) and p != "guide.md"))
@pytest.mark.long
def test_the_commands_run(page, zenith, desk):
    Path("main.c").write_text(source_in(PAGES[page], "c"))
    for line in commands(PAGES[page]):
        output_of(line, zenith)


@pytest.mark.parametrize("page", sorted(page for page in PAGES if "```pycon" in PAGES[page]))
def test_the_python_sessions_give_what_they_show(page, desk):
    text = source_in(PAGES[page], "pycon")
    session = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session)
    assert (results.failed, results.attempted > 0) == (0, True)


@pytest.mark.parametrize("page", sorted(PAGES))
def test_excerpts_are_true_to_the_source_and_no_example_escapes(page):
    transformations = ROOT / "zenith" / "discovery" / "generate" / "transformations"
    files = [*ROOT.glob("theories/*.pl"), *transformations.glob("*.py")]
    source = squeezed("".join(file.read_text() for file in files))
    for kind, block in blocks(PAGES[page].replace(DOMINEERING, "")):
        if kind in ("prolog", "python"):
            assert [line for line in block.splitlines() if squeezed(line) not in source] == []
        elif not kind:  # Output, or a synopsis with placeholders.
            assert not re.search(r"^zenith [^A-Z\n]* [^A-Z\n]*$", block, re.MULTILINE)


def anchors(text):
    headings = re.findall(r"^#+ (.*)", re.sub(r"(?ms)^```.*?^```", "", text), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", sorted(PAGES))
def test_every_link_leads_somewhere(page):
    folder = ROOT if page == "README.md" else ROOT / "docs"
    for path, anchor in re.findall(r"\]\((?!https:)([\w./]*)#?([\w-]*)\)", PAGES[page]):
        assert (target := folder / (path or page)).exists()
        assert not anchor or anchor in anchors(target.read_text()), f"{path}#{anchor}"
