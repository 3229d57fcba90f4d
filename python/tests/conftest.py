import itertools

import pytest
from pysat.card import CardEnc
from pysat.formula import CNF, IDPool


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shifts():
    """Three workers take a day each. There are six ways."""
    pool, cnf = IDPool(), CNF()
    grid = [[pool.id((worker, day)) for day in ("mon", "tue", "wed")] for worker in ("ann", "bob", "cy")]
    for line in itertools.chain(grid, zip(*grid)):
        cnf.extend(CardEnc.equals(list(line), 1, vpool=pool))
    return cnf, pool
