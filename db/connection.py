"""Opens a database: refuses what is not ours, and brings an older one up to date after a safety copy."""

import os
import sqlite3
import threading
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from core.reasons import InputError

MIGRATIONS = Path(__file__).with_name("migrations")
BUSY_TIMEOUT_MS = 30_000
_MIGRATING = threading.Lock()  # Alembic keeps the migration in progress in a global


def home() -> Path:
    """The folder of the user's own plant and of the demo."""
    from platformdirs import user_data_path

    return Path(os.environ.get("WEARPLAN_HOME") or user_data_path("wearplan", appauthor=False))


def default_database() -> Path:
    return home() / "wearplan.db"


def connect(target: str | Path) -> Engine:
    """`target` is the path of a SQLite file, or a database URL."""
    try:
        url = make_url(str(target)) if "://" in str(target) else URL.create("sqlite", database=str(target))
        if url.drivername in ("postgres", "postgresql"):
            url = url.set(drivername="postgresql+psycopg")
        engine = _sqlite(url) if url.get_backend_name() == "sqlite" else create_engine(url, pool_pre_ping=True)
    except ModuleNotFoundError as error:
        raise InputError("database_driver", driver=error.name) from None
    except (ArgumentError, OSError, ValueError) as error:
        raise InputError("database_unusable", database=str(target).rpartition("@")[2], cause=str(error)) from None
    try:
        _bring_up_to_date(engine)
    except (DBAPIError, sqlite3.Error, OSError) as error:
        engine.dispose()
        cause = str(getattr(error, "orig", error)).splitlines()[0]
        raise InputError("database_unusable", database=describe(engine), cause=cause) from None
    except InputError:
        engine.dispose()
        raise
    return engine


def describe(engine: Engine) -> str:
    """The path or the URL, without its password."""
    return str(sqlite_path(engine) or engine.url.render_as_string(hide_password=True))


def sqlite_path(engine: Engine) -> Path | None:
    return Path(engine.url.database) if engine.dialect.name == "sqlite" and engine.url.database else None


def copy_sqlite(source: Path, target: Path) -> None:
    """A consistent copy in one file, whoever is writing to the source."""
    with closing(sqlite3.connect(source)) as live, closing(sqlite3.connect(target)) as copy:
        live.backup(copy)
        copy.execute("PRAGMA journal_mode=DELETE")


def _sqlite(url: URL) -> Engine:
    if not url.database or url.database == ":memory:":
        raise ValueError("a file is needed")
    path = Path(url.database).expanduser().absolute()
    path.parent.mkdir(parents=True, exist_ok=True)
    engine = create_engine(url.set(database=str(path)))

    @event.listens_for(engine, "connect")
    def configure(driver: sqlite3.Connection, _record: Any) -> None:
        # The driver's own transactions leave out reads and schema changes.
        driver.isolation_level = None
        driver.execute(f"PRAGMA busy_timeout={BUSY_TIMEOUT_MS}")
        driver.execute("PRAGMA foreign_keys=ON")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options().get("lock") else "BEGIN")

    return engine


def _versions() -> list[str]:
    # Read from the file names: importing Alembic would slow down every command.
    return sorted(path.name.partition("_")[0] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))


def _version_of(engine: Engine) -> str | None:
    with engine.connect() as connection:
        tables = inspect(connection).get_table_names()
        if "alembic_version" in tables:
            version: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
            return version
    if tables and sqlite_path(engine):
        raise InputError("database_foreign", database=describe(engine))
    return None


def _bring_up_to_date(engine: Engine) -> None:
    known, version, path = _versions(), _version_of(engine), sqlite_path(engine)
    if version is not None and version not in known:
        raise InputError("database_newer", database=describe(engine), found=version, known=known[-1])
    if path:
        # Only now, for it writes to the file; and outside a transaction, as SQLite requires.
        with closing(engine.raw_connection()) as driver:
            driver.cursor().execute("PRAGMA journal_mode=WAL")
    if version == known[-1]:
        return
    if version and path:
        copy_sqlite(path, path.with_name(f"{path.name}.{version}.{datetime.now():%Y%m%d-%H%M%S}.bak"))

    from alembic import command
    from alembic.config import Config

    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with _MIGRATING, engine.execution_options(lock=True).begin() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
