import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import cltbase
from cltbase import CltbaseError, isolation
from cltbase.api.queries import user_sql as user_queries
from tests.support.paths import ROOT

ENDLESS = "SELECT count(*) FROM range(1000000000000) WHERE hash(range) % 7 = 3"


@pytest.fixture
def pool(monkeypatch):
    """Its workers can import tests.support.work."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    small = isolation.Pool(2, 200)
    yield small
    small.close()


def soon(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not (met := condition()) and time.monotonic() < deadline:
        time.sleep(0.02)
    return met


def test_a_query_is_held_to_its_stated_memory_though_duckdb_does_not_count_it():
    # DuckDB's own limit leaves the result out: these 2 GB would all be built.
    with pytest.raises(CltbaseError, match="more than the limit of 512 MB"):
        cltbase.sql("SELECT repeat('x', 20000) FROM range(100000)")
    assert cltbase.sql("SELECT range, repeat('x', 500) FROM range(100000)").height == 100_000
    assert all(psutil.Process(worker.pid).memory_info().rss < 512 * 2**20 for worker in user_queries.POOL.idle)


@pytest.mark.parametrize("function", ["hoard", "hoard_unrefused"])
def test_a_worker_ends_at_its_memory_limit(pool, function):
    taken = []
    with pytest.raises(isolation.OutOfMemory, match="limit of 200 MB"):
        isolation.call(
            f"tests.support.work:{function}", seconds=20, on_heartbeat=lambda mb, _: taken.append(mb), pool=pool
        )
    assert 100 < taken[-1] <= 200


def test_no_more_workers_run_than_the_pool_allows(pool):
    with ThreadPoolExecutor(6) as threads:
        calls = [threads.submit(isolation.call, "tests.support.work:own_id", seconds=20, pool=pool) for _ in range(6)]
    assert len({call.result() for call in calls}) == 2


def test_a_worker_ends_with_its_parent_in_mid_query(tmp_path, data):
    script = f"""
from pathlib import Path
from cltbase import isolation
path, query = Path({str(data / "warehouse.duckdb")!r}), {ENDLESS!r}
isolation.call("cltbase.db.user_sql:run_select", path, query, seconds=600, on_heartbeat=lambda *_: print(flush=True))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, cwd=tmp_path) as parent:
        parent.stdout.readline()
        worker = psutil.Process(parent.pid).children(recursive=True)[-1]
        parent.kill()

    def ended():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    if not soon(ended):
        worker.kill()
        pytest.fail("The worker outlived its parent.")


def test_a_query_cannot_log_to_a_file(tmp_path):
    with pytest.raises(CltbaseError, match="locked"):
        cltbase.sql(f"SELECT * FROM enable_logging(storage = 'file', storage_path = '{tmp_path / 'log.csv'}')")
    assert not list(tmp_path.iterdir())
