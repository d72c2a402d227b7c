import shutil
import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from core.plant import Event
from core.reasons import InputError
from db import connection
from db.schema import metadata
from db.store import Store

NEXT = """
import sqlalchemy as sa
from alembic import op
revision, down_revision = "9999", "{last}"
def upgrade():
    op.add_column("events", sa.Column("shift", sa.Text))
    {more}
"""


def query(path, sql):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(sql).fetchall()


@pytest.fixture
def used(tmp_path):
    with Store(tmp_path / "old.db") as store, store.change("record") as change:
        change.add([Event("P-1", age=12.0)])
    return tmp_path / "old.db"


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    def install(more=""):
        last = connection._versions()[-1]
        folder = shutil.copytree(connection.MIGRATIONS, tmp_path / "migrations")
        (folder / "versions" / "9999_next.py").write_text(NEXT.format(last=last, more=more))
        monkeypatch.setattr(connection, "MIGRATIONS", folder)

    return install


def test_the_migrations_build_the_schema_that_the_code_uses(any_store):
    with any_store.engine.connect() as database:
        assert compare_metadata(MigrationContext.configure(database), metadata) == []


def test_sqlite_is_set_up_for_sharing(store):
    with store.engine.connect() as database:
        settings = [
            database.exec_driver_sql(f"PRAGMA {name}").scalar()
            for name in ("journal_mode", "foreign_keys", "busy_timeout")
        ]
    assert settings == ["wal", 1, 30_000]


def test_an_older_database_is_copied_then_migrated(used, next_release):
    next_release()
    with Store(used) as store:
        assert store.plant().machines["P-1"].events[0].age == 12
    (copy,) = used.parent.glob("old.db.*.bak")
    assert query(used, "SELECT age, shift FROM events") == [(12, None)]
    assert query(copy, "SELECT age, version_num != '9999' FROM events, alembic_version") == [(12, 1)]


def test_a_failed_migration_changes_nothing(used, next_release):
    before = query(used, "SELECT sql FROM sqlite_master")
    next_release('op.execute("SELECT nothing FROM nowhere")')
    with pytest.raises(InputError, match="database_unusable"):
        Store(used)
    assert query(used, "SELECT sql FROM sqlite_master") == before


@pytest.mark.parametrize(
    ("sql", "code"),
    [
        ("UPDATE alembic_version SET version_num = '9999'", "database_newer"),
        ("DROP TABLE alembic_version", "database_foreign"),
    ],
)
def test_a_database_that_is_not_ours_to_open_is_left_untouched(used, sql, code):
    query(used, sql)
    query(used, "PRAGMA journal_mode=DELETE")
    before = used.read_bytes()
    with pytest.raises(InputError, match=code):
        Store(used)
    assert used.read_bytes() == before


def test_what_is_no_database_gets_a_clear_error(tmp_path):
    (text := tmp_path / "orders.csv").write_text("tag,start\nP-1,2026-01-01\n" * 50)
    for target in (text, tmp_path, text / "below.db", "nosuch://user:secret@/plant"):
        with pytest.raises(InputError, match="database_unusable") as error:
            Store(target)
        assert "secret" not in str(error.value)
    assert text.read_text().startswith("tag,start")
