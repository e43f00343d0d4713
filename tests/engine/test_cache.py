import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import pairs_with, source
from zenith.checking import check
from zenith.engine import cache
from zenith.engine.cache import cached, evict
from zenith.play import game as games
from zenith.play.perft import perft
from zenith.theory.source import Source
from zenith.theory.theory import Theory


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ZENITH_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "rules"


def remembered(value, text="text", kind="kind"):
    return cached(kind, text, list[int], lambda: [value])[0]


def test_an_entry_is_kept_by_its_kind_its_text_and_the_build(monkeypatch):
    assert [remembered(1), remembered(2), remembered(3, "t"), remembered(4, kind="k")] == [
        1,
        1,
        3,
        4,
    ]
    monkeypatch.setattr(cache, "_build", lambda: "another")
    assert remembered(5) == 5


@pytest.mark.parametrize(
    "damage",
    [lambda b: b"", lambda b: b[:-1], lambda b: b + b"0", lambda b: b[:-3] + b"\1" + b[-2:]],
)
def test_a_damaged_entry_is_replaced(folder, damage):
    remembered(1)
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert [remembered(2), remembered(3)] == [2, 2]


def test_one_entry_cannot_pass_for_another(folder):
    remembered(1, "a"), remembered(2, "b")
    first, second = folder.iterdir()
    texts = first.read_bytes(), second.read_bytes()
    second.write_bytes(texts[0]), first.write_bytes(texts[1])
    assert [remembered(3, "a"), remembered(4, "b")] == [3, 4]


def test_a_folder_that_others_can_write_to_is_not_used(folder):
    remembered(1)
    folder.chmod(0o777)
    assert remembered(2) == 2


def test_a_cache_that_cannot_be_made_is_no_error(folder):
    folder.parent.write_text("a file")
    assert [remembered(1), remembered(2)] == [1, 2]


def test_writers_and_readers_at_once_see_only_whole_entries(folder):
    def use(number):
        for entry in folder.glob("[0-9a-f]*") if number % 3 else ():
            entry.unlink(missing_ok=True)
        return cached("kind", "text", list[int], lambda: list(range(20_000)))

    with ThreadPoolExecutor(4) as pool:
        assert all(each == list(range(20_000)) for each in pool.map(use, range(60)))
    assert len(list(folder.iterdir())) <= 1


def test_the_least_recently_used_files_are_evicted(tmp_path):
    for age, name in enumerate("abcd"):
        (tmp_path / name).write_text("12345")
        os.utime(tmp_path / name, (0, 100 - age))
    evict(tmp_path, "?", 3)
    assert sorted(path.name for path in tmp_path.glob("?")) == ["a", "b", "c"]
    evict(tmp_path, "?", 3, 9)
    assert [path.name for path in tmp_path.glob("?")] == ["a"]


def test_a_checked_theory_is_neither_compiled_nor_played_again_under_any_name(monkeypatch):
    check.checked_game(source("pairs"))
    monkeypatch.setattr(games, "compile_rules", None)
    monkeypatch.setattr(check, "play_faults", None)
    assert perft(check.checked_game(Source("copy.pl", source("pairs").text)), 4) == 280
    with pytest.raises(TypeError):
        check.checked_game(pairs_with("% Changed."))


def test_facts_that_a_directive_asserts_are_part_of_the_key(monkeypatch):
    directive = ":- getenv('CELLS', A), atom_number(A, N), assertz(size(N))."
    theory = pairs_with(f"{directive}\ncell(C) :- size(N), between(1, N, C).")
    for cells in (4, 5):
        monkeypatch.setenv("CELLS", str(cells))
        assert perft(games.make_game(Theory(theory)), 1) == cells
