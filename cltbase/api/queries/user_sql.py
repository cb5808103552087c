"""A user's query, run in a worker on a copy of the warehouse, so that it holds no lock on the data folder."""

from typing import Any

from cltbase.db import user_sql
from cltbase.db.warehouse import Warehouse
from cltbase.model.errors import CltbaseError

from ... import isolation

POOL = isolation.Pool(2, user_sql.MEMORY_MB)


def select_isolated(current: Warehouse, query: str) -> Any:
    """The result as an Arrow table."""
    try:
        with current.file.copy() as path:
            return isolation.call("cltbase.db.user_sql:run_select", path, query, seconds=user_sql.SECONDS, pool=POOL)
    except isolation.TookTooLong:
        raise CltbaseError(f"The query was stopped at the limit of {user_sql.SECONDS} s. Narrow it down.") from None
    except isolation.OutOfMemory:
        raise CltbaseError(f"The query needs more than the limit of {POOL.memory_mb} MB. Narrow it down.") from None
