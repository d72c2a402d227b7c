"""The Equipment page: machines, families and costs, edited as tables."""

import streamlit as st

from dashboard import navigation
from dashboard.views.equipment import costs, families, machines
from report.i18n import _


def show() -> None:
    st.title(_("Equipment"), anchor=False)
    view = navigation.tabs({"machines": _("Machines"), "families": _("Families"), "costs": _("Costs")})
    {"machines": machines, "families": families, "costs": costs}[view].show()
