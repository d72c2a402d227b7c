"""The examples, and real exports where they are at hand."""

from collections import Counter
from pathlib import Path

import pytest

from db.importing import import_files

EXAMPLES = sorted((Path(__file__).parents[3] / "examples").glob("*.csv"))


def test_the_examples_import_whole(store):
    reports = import_files(store, EXAMPLES, strict=True).files
    assert {report.understood.kind for report in reports} == {"events", "lifetimes", "readings", "equipment"}
    assert all(report.stored and not report.skipped for report in reports)


def test_a_french_cmms_export_with_a_row_for_each_part(shared, load, events):
    data = (shared / "data/cnc_shop_work_orders.csv").read_bytes()
    header, *rows = data.splitlines(keepends=True)
    older = load(header + b"".join(rows[700:]))
    report = load(data)
    assert (report.rows, report.merged, report.already_present, report.updated) == (1942, 46, older.stored, 0)
    assert len(events()) == 1896
    assert sum(job.downtime_hours for job in events()) == pytest.approx(18_974.57, abs=0.005)
    assert sum(job.cost for job in events()) == pytest.approx(179_097.74, abs=0.005)


def test_a_sap_export_with_a_broken_row(shared, load, events):
    report = load((shared / "data/excavator_work_orders.csv").read_bytes())
    assert (report.rows, report.merged, [entry.line for entry in report.skipped]) == (5485, 358, [3454])
    assert set(Counter(job.type for job in events())) == {"failure", "preventive", "other"}


def test_two_halves_of_an_unsorted_export_lose_no_cost(shared, read, load, events):
    data = (shared / "data/excavator_work_orders.csv").read_bytes()
    header, *rows = data.splitlines(keepends=True)
    for half in (rows[::2], rows[1::2]):
        load(header + b"".join(half))
    assert sum(job.cost or 0 for job in events()) == pytest.approx(sum(job.cost or 0 for job in read(data).records))


@pytest.mark.parametrize(
    ("name", "kind", "rows"),
    [
        ("truck_engines", "events", 260),
        ("bearing_cages", "lifetimes", 25),
        ("power_transformers", "lifetimes", 1650),
        ("laser_readings", "readings", 255),
    ],
)
def test_files_with_our_own_headers(shared, read, name, kind, rows):
    batch = read((shared / f"data/{name}.csv").read_bytes())
    assert (batch.understood.kind, len(batch.records), batch.warnings) == (kind, rows, [])
