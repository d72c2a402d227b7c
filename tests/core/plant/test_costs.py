import pytest

from core.plant import CostSheet, Event, Machine, Scope

ROWS = [
    Machine("A", family="F"),
    Event("A", age=10.0, cost=100.0, downtime_hours=2.0, component="seal"),
    Event("A", age=20.0, cost=300.0, downtime_hours=4.0, component="seal"),
]
PLANT, FAMILY, MACHINE = Scope(), Scope(family="F"), Scope(tag="A")
LIKE_PARTS, PART = Scope(family="F", component="seal"), Scope(tag="A", component="seal")


def test_the_nearest_cost_wins(items_from):
    order = [PART, LIKE_PARTS, MACHINE, FAMILY, PLANT]
    for nearest in range(len(order)):
        costs = {scope: CostSheet(preventive=float(rank)) for rank, scope in enumerate(order) if rank >= nearest}
        found = items_from(ROWS, costs=costs)["A", "seal"].costs
        assert (found.preventive, found.origin["preventive"]) == (nearest, order[nearest])


@pytest.mark.parametrize(
    ("costs", "expected"),
    [
        ({}, (200, "records")),
        ({PLANT: CostSheet(downtime=50.0, labour_rate=10.0)}, (200 + 3 * 60, "records")),
        ({PLANT: CostSheet(corrective=999.0, downtime=50.0)}, (999, "stated")),
        ({PLANT: CostSheet(corrective=999.0), MACHINE: CostSheet(from_records=True)}, (200, "records")),
        ({PLANT: CostSheet(corrective=999.0, downtime=50.0), FAMILY: CostSheet(parts=70.0)}, (70 + 3 * 50, "built")),
        ({FAMILY: CostSheet(parts=70.0, labour_rate=10.0, repair_hours=8.0, downtime=50.0)}, (70 + 8 * 60, "built")),
    ],
)
def test_a_corrective_cost_is_stated_built_or_taken_from_the_records(items_from, costs, expected):
    found = items_from(ROWS, costs=costs)["A", "seal"].costs
    assert (found.corrective, found.basis) == expected


def test_records_without_costs_give_none(items_from):
    assert items_from([Event("A", age=1.0, cost=0.0, downtime_hours=3.0)])["A"].costs.corrective is None
