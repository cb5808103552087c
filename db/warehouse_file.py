"""The DuckDB file: how it is built, and how one version of it is read whatever becomes of it since."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import duckdb

from cltbase.model.errors import CltbaseError
from cltbase.model.issues import latest_issues
from cltbase.model.records import TABLES, Facts
from cltbase.model.tables import Kind

if TYPE_CHECKING:
    import polars as pl

_TYPES: dict[Kind, str] = {
    "text": "VARCHAR",
    "number": "DOUBLE",
    "integer": "BIGINT",
    "boolean": "BOOLEAN",
    "date": "DATE",
    "numbers": "DOUBLE[]",
    "texts": "VARCHAR[]",
}
# DuckDB 1.4 can open it. A build that fails is thrown away, so it needs no log to recover from.
_NEW_FILE = "STORAGE_VERSION 'v1.4.0', BLOCK_SIZE 16384, RECOVERY_MODE no_wal_writes"
# A view of `documents` with each product's latest issue
LATEST = "latest_documents"
_OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


def literal(text: str) -> str:
    """For ATTACH, COMMENT and a view, which take no parameters, and for SQL that a user is shown."""
    return "'" + text.replace("'", "''") + "'"


def attach(path: Path, options: str = "READ_ONLY", **config: str) -> duckdb.DuckDBPyConnection:
    """A fresh in-memory connection, because connect(path) serves the old file while any old connection lives."""
    connection = duckdb.connect(":memory:", config={**_OFFLINE, **config})
    connection.execute(f"ATTACH {literal(str(path))} AS warehouse ({options}); USE warehouse")
    return connection


@contextmanager
def _scratch_file() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="cltbase-", ignore_cleanup_errors=True) as folder:
        yield Path(folder) / "warehouse.duckdb"


def build(facts: Facts, bulk: Mapping[str, "pl.DataFrame"], fingerprint: str) -> bytes:
    """The content of a new file. `fingerprint` stands for what it was built from.

    `bulk` has the rows of the clauses and printed values that `facts` lacks.
    """
    with _scratch_file() as path:
        try:
            # The tables are so small that handing them between threads takes longer than writing them.
            with attach(path, _NEW_FILE, threads="1") as connection:
                _fill(connection, facts, bulk, fingerprint)
        except (duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
            raise OSError(str(error).splitlines()[0]) from None
        return path.read_bytes()


def _fill(
    connection: duckdb.DuckDBPyConnection, facts: Facts, bulk: Mapping[str, "pl.DataFrame"], fingerprint: str
) -> None:
    from cltbase.model.frames import table_frame

    connection.begin()
    for name, table in TABLES.items():
        columns = ", ".join(f'"{c.name}" {_TYPES[c.kind]}{" NOT NULL" * c.required}' for c in table.columns)
        statements = [f"CREATE TABLE {name} ({columns})", f"COMMENT ON TABLE {name} IS {literal(table.meaning)}"]
        statements += [f'COMMENT ON COLUMN {name}."{c.name}" IS {literal(c.meaning)}' for c in table.columns]
        connection.execute(";".join(statements))
        rows = table_frame(name, facts.table(name))
        rows = rows.vstack(bulk[name]).rechunk() if name in bulk else rows
        connection.register("incoming", rows.to_arrow())
        connection.execute(f"INSERT INTO {name} SELECT * FROM incoming")
    latest = ", ".join(literal(row.document_id) for row in latest_issues(facts).values()) or "NULL"
    connection.execute(f"CREATE VIEW {LATEST} AS SELECT * FROM documents WHERE document_id IN ({latest})")
    connection.execute(
        f"CREATE SCHEMA internal; CREATE TABLE internal.build AS SELECT {literal(fingerprint)} AS fingerprint"
    )
    connection.commit()
    connection.execute("CHECKPOINT warehouse")


def log_of(path: Path) -> Path:
    """Where DuckDB keeps the changes that a program has made, until that closes the file."""
    return path.with_name(f"{path.name}.wal")


def _identity(state: os.stat_result) -> tuple[int, int, int]:
    return state.st_ino, state.st_size, state.st_mtime_ns


@dataclass(frozen=True)
class WarehouseFile:
    """The content is held, because the file at `path` may be replaced, changed or locked at any time."""

    content: bytes = field(repr=False)
    path: Path | None = None
    identity: tuple[int, int, int] | None = None

    @classmethod
    def read(cls, path: Path) -> "WarehouseFile":
        with path.open("rb") as file:
            identity = _identity(os.fstat(file.fileno()))
            return cls(file.read(), path, identity)

    @contextmanager
    def copy(self) -> Iterator[Path]:
        with ExitStack() as stack:
            try:
                path = stack.enter_context(_scratch_file())
                path.write_bytes(self.content)
            except OSError as error:
                raise CltbaseError(f"Cannot write a temporary file: {error.strerror}. Free some space.") from None
            yield path

    @contextmanager
    def connection(self) -> Iterator[duckdb.DuckDBPyConnection]:
        with ExitStack() as stack:
            yield stack.enter_context(self._attach_in_place() or attach(stack.enter_context(self.copy())))

    def _attach_in_place(self) -> duckdb.DuckDBPyConnection | None:
        # DuckDB takes what follows a ? for the parameters of an address.
        if not self.path or "?" in str(self.path):
            return None
        with suppress(duckdb.Error, OSError, UnicodeError):
            connection = attach(self.path)
            if _identity(self.path.stat()) == self.identity and not log_of(self.path).exists():
                return connection
            connection.close()
        return None

    def fingerprint(self) -> str | None:
        """None if it is damaged, or no warehouse."""
        with suppress(duckdb.Error), self.connection() as connection:
            found = connection.execute("SELECT fingerprint FROM internal.build").fetchone()
            return str(found[0]) if found else None
        return None
