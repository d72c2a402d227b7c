"""The Machine page: everything about one machine or one of its components."""

from importlib import import_module

import streamlit as st

from core.advice.results import ItemAdvice
from core.plant.records import Machine
from dashboard import navigation, session, widgets
from dashboard.widgets import plain
from report import formats
from report.i18n import N_, _

# Each view is the module of that name here, with a `show(advice)`.
VIEWS = {
    "advice": N_("Advice"),
    "reliability": N_("Reliability"),
    "effects": N_("Maintenance effect"),
    "policies": N_("Policies"),
    "inspections": N_("Inspections"),
    "condition": N_("Condition"),
    "backtest": N_("Backtest"),
    "history": N_("History"),
    "costs": N_("Costs"),
}


def show() -> None:
    if not session.plant().machines:
        st.title(_("Machine"), anchor=False)
        widgets.empty_plant()
        return
    advice = _choose_item()
    view = navigation.tabs({name: _(title) for name, title in VIEWS.items()})
    import_module(f"{__name__}.{view}").show(advice)


def _choose_item() -> ItemAdvice:
    machines = session.plant().machines
    tags = list(machines)
    if (asked := st.query_params.get("tag")) and asked not in machines:
        st.toast(plain(_("This plant has no machine {tag}.").format(tag=asked)))
        del st.query_params["tag"]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        tag = st.selectbox(
            _("Machine"),
            tags,
            format_func=lambda tag: _title(machines[tag].machine),
            **navigation.in_url("tag", tags, tags[0]),
        )
        parts = machines[tag].components
        part = None
        if parts:
            chosen = navigation.in_url("component", parts, "")
            part = st.selectbox(
                _("Component"), ["", *parts], format_func=lambda name: name or _("Whole machine"), **chosen
            )
        if not part:
            st.query_params.pop("component", None)
        navigation.link("record", _("Record"), ":material/edit_note:", tag=tag, component=part)
    with st.spinner(_("Working out the advice…")):
        advice = session.advice().find(tag, part or None)
    if advice is None:  # someone deleted it in the meantime
        st.rerun()
    st.caption(plain(_identity(advice)))
    return advice


def _title(machine: Machine) -> str:
    return f"{machine.tag} · {machine.name}" if machine.name else machine.tag


def _identity(advice: ItemAdvice) -> str:
    machine, window = advice.item.machine, advice.item.history.window
    facts = [
        machine.area,
        machine.family and _("Family {name}").format(name=machine.family),
        machine.in_service and _("in service since {date}").format(date=formats.day(machine.in_service, "medium")),
        window
        and _("observed from {start} to {end}").format(
            start=formats.day(window.start, "medium"), end=formats.day(window.end, "medium")
        ),
    ]
    line = "  ·  ".join(str(fact) for fact in facts if fact)
    return line if machine.area else line[:1].upper() + line[1:]
