"""A consistent copy of the database in one SQLite file, made while others keep working."""

import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import delete, insert, select
from sqlalchemy.exc import DBAPIError

from core.reasons import InputError
from db import schema
from db.connection import connect, copy_sqlite, sqlite_path
from db.store import Store

_SIDE_FILES = ("-wal", "-shm", "-journal")


def backup(store: Store, path: Path) -> None:
    """An earlier backup at `path` is replaced, and only once the new one is whole."""
    live = sqlite_path(store.engine)
    try:
        target = path.expanduser().resolve()
        _check_target(target, live)
        target.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=target.parent, prefix=".wearplan-") as folder:
            draft = Path(folder, "backup.db")
            copy_sqlite(live or _as_sqlite(store, Path(folder, "rows.db")), draft)
            draft.replace(target)
    except (OSError, sqlite3.Error, DBAPIError) as error:
        cause = getattr(error, "strerror", None) or str(getattr(error, "orig", error))
        raise InputError("file_not_written", file=str(path), cause=cause) from None


def _check_target(target: Path, live: Path | None) -> None:
    if live:
        beside = target in [Path(f"{live.resolve()}{suffix}") for suffix in _SIDE_FILES]
        if beside or (target.exists() and target.samefile(live)):
            raise InputError("backup_is_live", file=str(target))
    if target.is_dir() or (target.exists() and target.stat().st_size and not _is_backup(target)):
        raise InputError("backup_would_overwrite", file=str(target))


def _is_backup(path: Path) -> bool:
    """A plant that Wearplan has opened is in WAL mode, which its header shows. A backup is not."""
    with path.open("rb") as file:
        header = file.read(20)
    if header[:16] != b"SQLite format 3\0" or header[18:] != b"\1\1":
        return False
    with closing(sqlite3.connect(path)) as copy:
        tables = {name for (name,) in copy.execute("SELECT name FROM sqlite_master")}
    return {"alembic_version", schema.machines.name, schema.changes.name} <= tables


def _as_sqlite(store: Store, path: Path) -> Path:
    """Copy a server's tables row by row, from one snapshot."""
    engine = connect(path)
    try:
        with store.engine.connect() as source, engine.begin() as copy:
            source.execution_options(isolation_level="REPEATABLE READ", stream_results=True)
            for table in schema.metadata.sorted_tables:
                copy.execute(delete(table))
                for rows in source.execute(select(table)).mappings().partitions(10_000):
                    copy.execute(insert(table), [dict(row) for row in rows])
    finally:
        engine.dispose()
    return path
