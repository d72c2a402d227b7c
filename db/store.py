"""A plant's database, shared by the commands and by everyone on the dashboard."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from sqlalchemy import Connection, select, update
from sqlalchemy.exc import OperationalError

from core.plant.plant import Plant
from core.plant.records import Record
from core.reasons import InputError
from db import journal, schema
from db.change import Change
from db.connection import connect, describe
from db.reading import Loaded, read_plant, read_removed


class Store:
    def __init__(self, target: str | Path) -> None:
        """Open the database at a path or a URL, creating it empty if it does not exist."""
        self.engine = connect(target)
        self._lock = threading.Lock()
        self._loaded: Loaded = {}
        self._plant: tuple[int, Plant] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.engine.dispose()

    def revision(self) -> int:
        """A number that rises with every write, by anyone."""
        with self.engine.connect() as connection:
            return int(connection.execute(select(schema.state.c.revision)).scalar_one())

    def plant(self) -> Plant:
        """The plant as it stands. Only the machines that changed since the last call are read again."""
        with self._lock, self.engine.connect() as connection:
            if self.engine.dialect.name != "sqlite":
                connection.execution_options(isolation_level="REPEATABLE READ")
            revision = connection.execute(select(schema.state.c.revision)).scalar_one()
            if self._plant is None or self._plant[0] != revision:
                plant, self._loaded = read_plant(connection, self._loaded)
                self._plant = revision, plant
            return self._plant[1]

    def removed_records(self, tag: str) -> list[Record]:
        with self.engine.connect() as connection:
            return read_removed(connection, tag)

    def documents(self, kind: str) -> dict[str, Any]:
        """The bodies of the documents of one kind, by name."""
        table = schema.documents
        query = select(table).where(table.c.kind == kind, table.c.body.is_not(None)).order_by(table.c.name)
        with self.engine.connect() as connection:
            return {row.name: row.body for row in connection.execute(query)}

    def changes(self, kinds: Iterable[str] | None = None, limit: int = 100) -> list[journal.Entry]:
        """The latest changes, newest first."""
        with self.engine.connect() as connection:
            return journal.read_entries(connection, kinds, limit)

    @contextmanager
    def change(self, kind: str, subject: str = "") -> Iterator[Change]:
        """Write, all or nothing. `kind` and `subject` (a tag, a file name) label the change in the journal."""
        with self._writing() as (connection, revision):
            change = Change(connection, kind, subject, revision)
            yield change
            change.finish()

    def undo(self, change_id: int) -> None:
        with self._writing() as (connection, revision):
            journal.undo(connection, change_id, revision)

    @contextmanager
    def _writing(self) -> Iterator[tuple[Connection, int]]:
        raised = update(schema.state).values(revision=schema.state.c.revision + 1).returning(schema.state.c.revision)
        try:
            with self.engine.execution_options(lock=True).begin() as connection:
                yield connection, connection.execute(raised).scalar_one()
        except OperationalError as error:
            raise InputError("database_not_written", database=describe(self.engine), cause=str(error.orig)) from None
