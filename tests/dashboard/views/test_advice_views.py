"""The Advice and Policies views."""

from datetime import date, datetime, timedelta

import pytest

from core.advice.advisor import advise
from core.advice.assumptions import LifeAssumption, PolicyAssumption
from core.life.stated import StatedLife
from core.plant import Event, Machine, Scope
from db.demo import bagger

PUMP = Scope(tag="P-1")


@pytest.fixture
def pump(store):
    """Under minimal repair, with H = (t ÷ 100)²: the best period is 100 · √(overhaul ÷ failure)."""
    with store.change("test") as change:
        since = datetime.now() - timedelta(days=30)
        change.save_machine(Machine("P-1", in_service=since.date(), repair="minimal"))
        change.add([Event("P-1", start=since + timedelta(days=20))])
        change.assume(PUMP, LifeAssumption(life=StatedLife(shape=2, scale=100)))


@pytest.fixture
def priced_pump(store, pump):
    with store.change("test") as change:
        change.set_costs(PUMP, corrective=4000, overhaul=1000)


def title(app):
    return app.header[0].value.replace("\\", "").replace("\u00a0", " ")


def field(app, label):
    return next(one for one in app.number_input if one.label.replace("\\", "").startswith(label))


def press(app, label):
    next(one for one in app.button if one.label == label).click().run()
    assert not app.exception


def test_costs_typed_in_place_lead_to_a_period(open_page, pump):
    app = open_page("machine", tag="P-1")
    assert title(app) == "Enter the costs to get a period"
    field(app, "Cost of a failure").set_value(4000)
    field(app, "Cost of an overhaul").set_value(1000)
    press(app, "Save the costs")
    assert title(app) == "Overhaul every 50 days"
    assert app.get("plotly_chart")


def test_a_trial_changes_nothing_until_it_is_saved(open_page, store, priced_pump):
    def stored_period():
        return advise(store.plant(), date.today()).find("P-1").decision.period

    app = open_page("machine", tag="P-1", view="policies")
    assert not [button for button in app.button if button.label == "Save"]
    field(app, "Cost of an overhaul").set_value(4000).run()
    assert (title(app), stored_period()) == ("Overhaul every 100 days", pytest.approx(50))
    press(app, "Back to the stored values")
    assert title(app) == "Overhaul every 50 days"
    field(app, "Longest period").set_value(40).run()
    press(app, "Save")
    assert (title(app), stored_period()) == ("Overhaul every 40 days", 40)
    assert store.plant().assumptions[PUMP][PolicyAssumption.topic]["unit"] == "day"


def test_the_bagger_gives_the_published_plan_once_its_service_life_is_lifted(open_page, store):
    with store.change("test") as change:
        bagger.add(change, date.today())
    app = open_page("machine", tag=bagger.TAG, view="policies")
    assert title(app) == "Overhaul every 25 years"
    field(app, "Service life").set_value(None).run()
    assert title(app) == "Service every 2,390 days, and overhaul after 19 services"
    assert "131" in app.warning[0].value


def test_a_machine_leads_with_the_component_that_is_due(open_page, store):
    seal = Scope(tag="P-2", component="Seal")
    with store.change("test") as change:
        change.add([Event("P-2", start=datetime.now() - timedelta(days=3), component="Seal")])
        change.assume(seal, LifeAssumption(life=StatedLife(shape=2.5, scale=1000)))
        change.set_costs(seal, corrective=5000, preventive=1000)
    app = open_page("machine", tag="P-2")
    assert title(app) == "Seal: Replace every 493 days"
    assert list(app.dataframe[0].value["Component"]) == ["Seal"]


@pytest.mark.parametrize("view", ["advice", "policies"])
def test_a_machine_without_records_says_what_is_missing_in_french(open_page, store, view):
    with store.change("test") as change:
        change.save_machine(Machine("N-1"))
    assert title(open_page("machine", tag="N-1", view=view, lang="fr")) == "Trop peu de pannes pour conseiller"
