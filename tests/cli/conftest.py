import sys
from pathlib import Path

import pytest

from tests.support import AFTER_F5, START
from zenith.cli.main import main


@pytest.fixture
def zenith(monkeypatch, capsys, tmp_path):
    """Runs a command in a folder that has `states.obf`, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    Path("states.obf").write_text(f"{START}\n{AFTER_F5}\n")

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["zenith", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        return exit_.value.code, *capsys.readouterr()

    return command
