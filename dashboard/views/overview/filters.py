"""Which machines the Overview covers, and on which day. All of it is kept in the URL."""

from contextlib import suppress
from datetime import date
from typing import NamedTuple

import streamlit as st

from core.advice.overview import Overview
from core.plant.records import Machine, name_key
from dashboard import navigation, session
from dashboard.widgets import plain
from report import formats
from report import overview as words
from report.i18n import _

EARLIEST = date(1900, 1, 1)
WIDTH = 170


class Filters(NamedTuple):
    area: str | None
    family: str | None
    as_of: date

    def keeps(self, machine: Machine) -> bool:
        return self.area in (None, machine.area) and self.family in (None, machine.family)


def choose() -> Filters:
    machines = [known.machine for known in session.plant().machines.values()]
    with st.container(horizontal=True, width="content"):
        return Filters(
            _one_of(_("Area"), "area", {machine.area for machine in machines}, _("All areas")),
            _one_of(_("Family"), "family", {machine.family for machine in machines}, _("All families")),
            _as_of(),
        )


def offer_other_dates(overview: Overview) -> None:
    """The way to the day on which old records end, and back."""
    if overview.as_of == session.today() and not overview.records_end:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if overview.as_of != session.today():
            st.button(_("Back to today"), icon=":material/today:", on_click=_go_to, args=(None,))
            note = _("This is the plant as it stood on {date}.").format(date=formats.day(overview.as_of))
            st.caption(note, width="content")
        if end := overview.records_end:
            label = _("View as of {date}").format(date=formats.day(end))
            st.button(label, icon=":material/history:", on_click=_go_to, args=(end,))
            if not overview.all_stale:
                st.caption(plain(words.stale_note(overview)))


def _one_of(label: str, parameter: str, found: set[str | None], everything: str) -> str | None:
    if not (names := sorted(filter(None, found), key=name_key)):
        return None
    chosen = st.selectbox(
        label,
        ["", *names],
        format_func=lambda name: name or everything,
        label_visibility="collapsed",
        width=WIDTH,
        **navigation.in_url(parameter, names, ""),
    )
    return chosen or None


def _as_of() -> date:
    as_of = today = session.today()
    with suppress(ValueError):
        as_of = max(EARLIEST, min(date.fromisoformat(st.query_params.get("as_of", "")), today))
    st.session_state["as-of"] = as_of
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        st.caption(_("As of"), width="content")
        st.date_input(
            _("As of"),
            min_value=EARLIEST,
            max_value=today,
            format="DD/MM/YYYY",
            label_visibility="collapsed",
            width=125,
            key="as-of",
            on_change=lambda: _go_to(st.session_state["as-of"]),
        )
    return as_of


def _go_to(day: date | None) -> None:
    if day in (None, session.today()):
        st.query_params.pop("as_of", None)
    else:
        st.query_params["as_of"] = str(day)
