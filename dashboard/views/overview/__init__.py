"""The Overview page: what is due, what is at risk, and where the money goes."""

from collections.abc import Sequence

import streamlit as st

from core.advice.overview import overview_of
from core.advice.results import ItemAdvice
from dashboard import navigation, session, widgets
from dashboard.views.overview import advice, ahead, filters, performance, setup
from dashboard.widgets import plain
from db.plans import planned_jobs
from db.settings import read_settings
from report import overview as words
from report.i18n import _


def show() -> None:
    name = read_settings(session.store()).name
    st.title(plain(" · ".join(filter(None, (_("Overview"), name)))), anchor=False)
    if not session.plant().machines:
        if planned_jobs(session.store()):  # of a system whose components are all stated
            _summary([], filters.Filters(None, None, session.today()))
        else:
            widgets.empty_plant()
        return
    with st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute"):
        view = navigation.tabs({"summary": _("Summary"), "advice": _("All advice"), "backtest": _("Backtest")})
        chosen = filters.choose()
    with st.spinner(_("Working out the advice…")):
        items = [advice for advice in session.advice(chosen.as_of).items if chosen.keeps(advice.item.machine)]
    if not items:
        widgets.headline(_("No machine is in both this area and this family"), tone="neutral")
    elif view == "summary":
        _summary(items, chosen)
    elif view == "advice":
        advice.show(items)
    else:
        from dashboard.backtest import show_plant

        show_plant(items)


def _summary(items: Sequence[ItemAdvice], chosen: filters.Filters) -> None:
    tags = {advice.item.tag for advice in items}
    planned = [job for job in planned_jobs(session.store()) if job.tag in tags or not (chosen.area or chosen.family)]
    overview = overview_of(items, chosen.as_of, planned)
    widgets.headline(
        words.title(overview, items),
        *words.lines(overview, items),
        tone="attention" if overview.overdue else "neutral" if overview.all_stale else "act",
    )
    filters.offer_other_dates(overview)
    setup.show(items, chosen.family)
    ahead.show(overview, items)
    performance.show(items, overview)
