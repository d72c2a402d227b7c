import pytest

from db.importing import Options, Source, import_files
from db.importing.files import read_batches


def _source(content, name="file.csv"):
    return Source(name, content.encode() if isinstance(content, str) else content)


@pytest.fixture
def read():
    """`read(text or bytes, **options)` understands one file, without a database."""

    def one(content, **options):
        (batch,) = read_batches([_source(content)], Options(**options))
        return batch

    return one


@pytest.fixture
def load(store):
    """`load(text, **options)` imports one file into `store`, and returns its report."""

    def one(content, name="file.csv", **options):
        (report,) = import_files(store, [_source(content, name)], Options(**options)).files
        assert report.merged >= 0
        return report

    return one


@pytest.fixture
def events(store):
    return lambda: [event for records in store.plant().machines.values() for event in records.events]
