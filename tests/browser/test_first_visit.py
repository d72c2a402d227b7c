import re

from playwright.sync_api import expect

from db.store import Store


def test_the_demo_opens_with_advice_and_one_click_leaves_it(serve, page):
    page.goto(serve())
    expect(page.get_by_text("Its histories are simulated.")).to_be_visible()
    expect(page.get_by_role("heading", name=re.compile("overdue"))).to_be_visible()
    expect(page.get_by_text("Following the advice saves about")).to_be_visible()

    page.get_by_text("Français").click()
    expect(page.get_by_role("heading", name=re.compile("en retard"))).to_be_visible()
    page.get_by_text("Mon usine").click()
    expect(page.get_by_role("heading", name="Pas encore de machine")).to_be_visible()
    expect(page.get_by_text("Ses historiques sont simulés.")).to_be_hidden()


def test_a_failure_is_recorded_on_a_phone_in_french_far_from_the_server(serve, chromium, tmp_path):
    url = serve(tmp_path / "plant.db")
    phone = {"viewport": {"width": 390, "height": 844}, "locale": "fr-FR", "timezone_id": "Pacific/Kiritimati"}
    with chromium.new_context(**phone) as context:
        context.set_default_timeout(60_000)
        page = context.new_page()
        page.goto(f"{url}/record")
        page.get_by_role("combobox", name="Machine").fill("P-7")
        page.get_by_role("option", name="P-7").click()
        expect(page.get_by_text("est une nouvelle machine")).to_be_visible()
        page.get_by_label("Heures d’arrêt").press_sequentially("1,5")
        page.get_by_role("button", name="Enregistrer", exact=True).dblclick()

        expect(page.get_by_role("heading", name="Conseil pour P-7")).to_be_visible()
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
        visitors_day = page.evaluate("new Date().getDate()")
    with Store(tmp_path / "plant.db") as store:
        (saved,) = store.plant().machines["P-7"].events
    assert (saved.type, saved.downtime_hours, saved.start.day) == ("failure", 1.5, visitors_day)
