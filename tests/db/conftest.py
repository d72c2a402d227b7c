"""`any_store` runs a test on SQLite, then on a PostgreSQL server of its own."""

import os
import shutil
import subprocess
import tempfile
import uuid
from pathlib import Path

import pytest
from sqlalchemy import create_engine

from db.store import Store


@pytest.fixture(scope="session")
def postgres():
    """The URL of a throwaway server that listens on a socket in its own folder, with `{}` for the database."""
    initdb = shutil.which("initdb") or next(Path("/usr/lib/postgresql").glob("*/bin/initdb"), None)
    if initdb is None or os.name == "nt":
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL is not installed")
    user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        if user:
            shutil.chown(folder, user)

        def run(name, *arguments):
            command = [Path(initdb).resolve().with_name(name), "-D", f"{folder}/data", *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "-U", "wearplan", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync")
        run("pg_ctl", "-w", "-l", f"{folder}/log", "-o", f"-k {folder} -h '' -F", "start")
        yield f"postgresql+psycopg://wearplan@/{{}}?host={folder}"
        run("pg_ctl", "-m", "immediate", "stop")


@pytest.fixture(params=["sqlite", "postgresql"])
def any_store(request, tmp_path):
    target = tmp_path / "plant.db"
    if request.param == "postgresql":
        url, name = request.getfixturevalue("postgres"), f"plant_{uuid.uuid4().hex}"
        server = create_engine(url.format("postgres"), isolation_level="AUTOCOMMIT")
        with server.connect() as connection:
            connection.exec_driver_sql(f"CREATE DATABASE {name}")
        server.dispose()
        target = url.format(name)
    with Store(target) as store:
        yield store
