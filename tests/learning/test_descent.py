import json

import numpy as np
import pytest

from zenith.learning import _sums
from zenith.learning.descent import Descent
from zenith.learning.instances import Pairs, Returns
from zenith.learning.linear import LinearModel
from zenith.learning.models import model_from_data, model_to_data
from zenith.learning.rows import blank_rows
from zenith.learning.tabled import TabledModel

KNOTS = [0.0, 10.0, 30.0]


def random_model(rng, knots=KNOTS):
    """Two views, three counts, and tables of four and of five entries."""
    shape = 2, max(len(knots), 1)
    linear = LinearModel(
        rng.normal(size=(*shape, 3)).tolist(), rng.normal(size=shape).tolist(), knots
    )
    tables = [blank_rows(2, size) for size in (4, 5)]
    for table in tables:
        table[..., : shape[1]] = rng.normal(size=(2, table.shape[1], shape[1]))
    return linear, tables, TabledModel.of(linear, tables, phased=True)


def random_values(rng, count=200):
    columns = [*rng.integers(20, size=(3, count)), *rng.integers(9, size=(2, count))]
    return np.column_stack([*columns, rng.integers(-5, 40, count)]).astype(np.float32)


@pytest.mark.parametrize("knots", [KNOTS, [], [0.0, 5.0, 9.0, 15.0, 20.0, 30.0]])
def test_a_sum_is_the_linear_model_s_and_the_entries(knots):
    rng = np.random.default_rng(0)
    (linear, tables, model), values = random_model(rng, knots), random_values(rng)
    views, rows = rng.integers(2, size=len(values)), np.concatenate(tables, axis=1)
    added = [
        sum(np.interp(v[-1], knots or [0], rows[view, int(e), : len(knots) or 1]) for e in v[3:5])
        for v, view in zip(values, views, strict=True)
    ]
    assert model.sums(values, views) == pytest.approx(linear.sums(values, views) + added, abs=1e-4)


def test_a_model_is_stored_exactly():
    *_, model = random_model(np.random.default_rng(0))
    assert model_from_data(json.loads(json.dumps(model_to_data(model)))) == model


def test_standardising_the_counts_changes_no_sum():
    rng = np.random.default_rng(0)
    (*_, model), values = random_model(rng), random_values(rng)
    views = rng.integers(2, size=len(values))
    again = Descent(model, values).model()
    assert again.sums(values, views) == pytest.approx(model.sums(values, views), abs=1e-4)


def learnt(batch):
    """A model of one count and a table of four entries, after some batches."""
    rng = np.random.default_rng(0)
    start = TabledModel.of(LinearModel([[[0.0]]], [[0.0]]), [blank_rows(1, 4)], phased=False)
    descent = Descent(start, batch(rng)[0])
    for _ in range(20):
        descent.learn(*batch(rng), rng)
    return descent.model()


def test_a_table_learns_what_no_weighted_sum_of_its_cells_could():
    def truth(values):
        return 0.05 * values[:, 0] + np.array([0.4, -0.4, -0.4, 0.4])[values[:, 1].astype(int)]

    def batch(rng):
        values, zeros = rng.integers(4, size=(2000, 2)).astype(np.float32), np.zeros(2000, int)
        results = np.where(rng.uniform(-1, 1, 2000) < np.tanh(truth(values)), 1.0, -1.0)
        return values, Returns(values, zeros, zeros, zeros, results, zeros - 1, zeros > 0, zeros)

    values = np.indices((4, 4)).reshape(2, -1).T.astype(np.float32)
    assert learnt(batch).sums(values, np.zeros(16, int)) == pytest.approx(truth(values), abs=0.05)


def test_decisions_teach_the_chances_of_being_chosen():
    chances = np.array([0.1, 0.2, 0.3, 0.4])
    siblings = np.array([[0, entry] for entry in range(4)], np.float32)

    def batch(rng):
        chosen = rng.choice(4, 1000, p=chances) + 4 * np.arange(1000)
        worse, values = np.setdiff1d(np.arange(4000), chosen), np.tile(siblings, (1000, 1))
        return values, Pairs(values, np.zeros(4000, int), chosen.repeat(3), worse)

    odds = np.exp(2 * learnt(batch).sums(siblings, np.zeros(4, int)))
    assert odds / odds.sum() == pytest.approx(chances, abs=0.02)


def descend(view=0, counts=1, lookups=1, bounds=(0, 1), entry=0, phase=0, targets=1):
    rows, sums = blank_rows(1, 3), np.zeros(1, np.float32)
    batch = rows, np.array([1, entry], np.float32), np.array([phase], np.float32), np.array([view])
    instances = np.array(bounds), np.ones(targets, np.float32)
    _sums.descend(*batch, sums, 1, counts, lookups, *instances, 0.1, 0.1)
    return rows[0, :, 0]


@pytest.mark.parametrize(
    "wrong",
    [
        {"view": 1},
        {"view": -1},
        {"counts": 3},
        {"counts": -1},
        {"lookups": 2},
        {"bounds": (0, 2)},
        {"bounds": (1, 1)},
        {"bounds": (-1, 1)},
        {"targets": 2},
    ],
)
def test_c_refuses_to_leave_its_arrays(wrong):
    assert (descend() > 0).all()
    with pytest.raises(ValueError, match="do not fit"):
        descend(**wrong)


@pytest.mark.parametrize("number", [-1, 1, 1e30, np.nan])
def test_a_number_that_is_no_entry_or_no_phase_touches_no_entry(number):
    assert descend(entry=number)[2] == descend(phase=number)[2] * (number != 1) == 0
