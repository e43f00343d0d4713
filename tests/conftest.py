import fcntl
import gc
import importlib.util
import io
import os
import sys
from functools import partial
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "zenith",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("ZENITH_TEST_EXAMPLES", "40")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("zenith")
# Neither spinning BLAS threads nor collecting the compiler's tuples would make a test any better.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(200_000)


def use_extensions_from(folder):
    """Stand other builds of the C extensions in for the installed ones."""
    root = Path(__file__).parents[1]
    for source in root.glob("zenith/**/*.c"):
        name = ".".join([*source.parent.relative_to(root).parts, f"_{source.stem}"])
        (path,) = Path(folder).glob(f"_{source.stem}.*.so")
        spec = importlib.util.spec_from_file_location(name, path)
        sys.modules[name] = importlib.util.module_from_spec(spec)


if "ZENITH_TEST_EXTENSIONS" in os.environ:
    use_extensions_from(os.environ["ZENITH_TEST_EXTENSIONS"])

from tests import support  # noqa: E402 - the extensions are chosen first
from zenith.cli.main import main  # noqa: E402
from zenith.report.notes import save_notes  # noqa: E402
from zenith.runs.trained import TrainedModel  # noqa: E402


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """The tests neither read nor fill the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ZENITH_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def zenith(monkeypatch, capsys, tmp_path):
    """Runs a command in a folder that has `states.obf`, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    Path("states.obf").write_text(f"{support.START}\n{support.AFTER_F5}\n")

    def command(*arguments, typed=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed), "utf-8"))
        monkeypatch.setattr(sys, "argv", ["zenith", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        return exit_.value.code, *capsys.readouterr()

    return command


@pytest.fixture(scope="session")
def othello():
    return support.game("othello")


@pytest.fixture(scope="session")
def public_data():
    """The public data, which is not part of the project."""
    folder = Path(os.environ.get("ZENITH_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the public data is absent; name its folder in ZENITH_DATA")
    return folder


@pytest.fixture(scope="session")
def shared_run(tmp_path_factory, worker_id):
    """Makes a run once for all of pytest's workers. Tests must not change it."""
    own = tmp_path_factory.getbasetemp()
    common = own if worker_id == "master" else own.parent

    def made(name, make):
        (home := common / f"shared-{name}").mkdir(exist_ok=True)
        with (home / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (home / "run").exists():
                make(home / "run")
        return home / "run"

    return made


@pytest.fixture(scope="session")
def default_run(shared_run):
    """A short self-play run."""
    return shared_run("default", partial(support.run, cycles=2))


@pytest.fixture(scope="session")
def mapped_run(shared_run):
    """One cycle, with games enough for maps."""
    run = partial(support.run, cycles=1, instances=40_000)
    return shared_run("mapped", lambda folder: save_notes(TrainedModel(run(folder))))


@pytest.fixture(scope="session")
def strong_run(shared_run):
    """A short run of the strong preset, on tic-tac-toe."""
    settings = {"theory": "tic_tac_toe", "preset": "strong", "cycles": 2, "instances": 1500}
    return shared_run("strong", partial(support.run, **settings))


@pytest.fixture(scope="session")
def paper_run(shared_run):
    """A short run of the paper preset."""
    return shared_run("paper", partial(support.run, preset="paper", cycles=2))
