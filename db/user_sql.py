"""A user's own query: one SELECT, with no access to files. It runs in a process that can be killed."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import duckdb

from cltbase.model.errors import CltbaseError

from .column_hints import column_hint
from .warehouse_file import attach

MOST_ROWS = 100_000
SECONDS = 10
# For the whole process.
MEMORY_MB = 512
# Of that, the libraries take about 120. DuckDB's own limit is soft, and leaves the result out.
_DUCKDB_MB = 256
RESULT_MB = 128
EXAMPLES = {
    "Rolling shear strengths": """SELECT trade_name, issued, strength_class, condition, value_min, value_max
FROM properties JOIN latest_documents USING (document_id)
WHERE property = 'f_r_k'
ORDER BY trade_name, issued""",
    "Thin lay-ups, strong in shear": """SELECT product_id, designation, layers_mm, thickness_mm, f_v_k
FROM layups JOIN latest_documents USING (document_id)
WHERE thickness_mm <= 120 AND f_v_k >= 3
ORDER BY f_v_k DESC""",
    "What is not assessed": """SELECT trade_name, issued, string_agg(property, ', ' ORDER BY property) AS not_assessed
FROM properties JOIN latest_documents USING (document_id)
WHERE status = 'not_assessed'
GROUP BY ALL""",
}
_USUAL = re.compile(r"(VARCHAR|BOOLEAN|DOUBLE|FLOAT|U?(TINY|SMALL|BIG)INT|U?INTEGER)(\[\])?|DATE|TIMESTAMP")


def run_select(path: Path, query: str, heartbeat: Callable[[int, int], None]) -> Any:
    """The result as an Arrow table."""
    heartbeat(1, 1)
    try:
        with attach(path, memory_limit=f"{_DUCKDB_MB}MiB", threads="2") as connection:
            connection.execute(
                "SET temp_directory = ''; SET enable_external_access = false; SET lock_configuration = true"
            )
            statements = connection.extract_statements(query)
            if len(statements) != 1 or statements[0].type != duckdb.StatementType.SELECT:
                raise CltbaseError("Give exactly one SELECT. To change a fact, use `cltbase correct`.")
            return _bounded(_plain(connection.sql(query).limit(MOST_ROWS + 1)).to_arrow_table())
    except duckdb.OutOfMemoryException:
        raise MemoryError from None
    except duckdb.PermissionException:
        raise CltbaseError("A query cannot read or write files. Query the warehouse's tables instead.") from None
    except duckdb.Error as error:
        message = " ".join(str(error).split("\n\n")[0].split())
        raise CltbaseError(f"The query failed. {column_hint(query, message) or message}") from None


def _bounded(result: Any) -> Any:
    if result.num_rows > MOST_ROWS or result.nbytes > RESULT_MB * 2**20:
        raise CltbaseError(
            f"The result is over the limit of {MOST_ROWS:,} rows or {RESULT_MB} MB. Add a LIMIT or a WHERE."
        )
    return result


def _plain(result: duckdb.DuckDBPyRelation) -> duckdb.DuckDBPyRelation:
    """With distinct column names, and as numbers or text what a frame or a file could not hold."""
    names: list[str] = []
    parts = []
    for position, (name, kind) in enumerate(zip(result.columns, map(str, result.types), strict=True), 1):
        names.append(f"{name}_{position}" if name in names else name)
        number = re.fullmatch(r"U?HUGEINT|DECIMAL.*\)", kind)
        cast = "" if _USUAL.fullmatch(kind) else "::DOUBLE" if number else "::VARCHAR"
        parts.append(f'#{position}{cast} AS "{names[-1].replace(chr(34), chr(34) * 2)}"')
    return result.project(", ".join(parts))
