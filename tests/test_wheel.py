"""The wheel stands on its own, away from the checkout."""

import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path


def test_the_wheel_holds_the_extensions_the_prolog_helpers_and_the_theories(tmp_path):
    build = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "-q"]
    subprocess.run([*build, "-w", tmp_path, Path(__file__).parents[1]], check=True)
    with zipfile.ZipFile(next(tmp_path.glob("zenith_features-*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    # Without `site`, the editable install is out of sight but its dependencies can be named.
    paths = [str(tmp_path / "site"), sysconfig.get_path("purelib"), sysconfig.get_path("platlib")]
    script = f"import sys; sys.path[:0] = {paths}; from zenith.cli.main import main; main()"
    command = [
        sys.executable,
        "-S",
        "-c",
        script,
        "match",
        "othello",
        "orfeo",
        "random",
        "--games",
        "2",
    ]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "in 2 games" in result.stdout, result.stderr
