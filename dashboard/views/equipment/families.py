"""Families: which machines are alike, and the costs that they share."""

from collections import Counter

import streamlit as st

from core.plant.plant import Plant
from core.plant.scope import Scope
from core.reasons import InputError
from dashboard import session, widgets
from dashboard.views.equipment.costs import cost_cells, cost_columns
from dashboard.views.equipment.editor import Column, Edits, edit_table
from dashboard.widgets import explained, saving
from db.change import Change
from db.equipment import assign_family, family_names, rename_family
from report import labels
from report.i18n import _, ngettext


def show() -> None:
    plant = session.plant()
    if not plant.machines:
        widgets.empty_plant()
        return
    st.caption(_("Like machines in one family learn from each other’s failures, so their advice is surer."))
    names = family_names(plant)
    _assignment(plant, names)
    if not names:
        return
    widgets.heading(_("Families and their costs"))
    st.caption(_("Type over a name to rename or merge a family. Deleting a family keeps its machines."))
    sizes = Counter(known.machine.family for known in plant.machines.values())
    rows = {name: {"name": name, "size": sizes[name], **cost_cells(plant, Scope(family=name))} for name in names}
    columns = {
        "name": Column("text", st.column_config.TextColumn(_("Family"), pinned=True)),
        "size": Column("number", st.column_config.NumberColumn(_("Machines"), disabled=True)),
    }
    edit_table("families", rows, columns | cost_columns(), _write, "delete")


def _assignment(plant: Plant, names: list[str]) -> None:
    titles = {tag: labels.item_name(tag, known.machine.name) for tag, known in plant.machines.items()}
    key = f"assign-{session.in_demo()}-{st.session_state.get('families-assigned', 0)}"
    with st.form(key), st.container(horizontal=True, vertical_alignment="bottom"):
        tags = st.multiselect(
            _("Machines"),
            list(titles),
            format_func=lambda tag: titles.get(tag, tag),
            placeholder=_("Type part of a tag or a name"),
            key=f"{key}-tags",
        )
        family = st.selectbox(
            _("Family"),
            names,
            index=None,
            accept_new_options=True,
            placeholder=_("Choose, or type a new name"),
            width=280,
            key=f"{key}-family",
        )
        pressed = st.form_submit_button(_("Put them in this family"), type="primary")
    if pressed:
        with explained():
            _assign(tags, (family or "").strip())


def _assign(tags: list[str], family: str) -> None:
    if not tags:
        raise InputError("family_needs_machines")
    if not family:
        raise InputError("family_needs_name")
    message = ngettext("{count} machine is now in {family}.", "{count} machines are now in {family}.", len(tags))
    with saving("families", family, message.format(count=len(tags), family=family)) as change:
        assign_family(change, session.plant(), tags, family)
        st.session_state["families-assigned"] = st.session_state.get("families-assigned", 0) + 1


def _write(change: Change, edits: Edits[str]) -> None:
    plant = session.plant()
    names = {old: cells.pop("name", old) for old, cells in edits.changed.items()}
    for old, new in names.items():
        if new is None:
            raise InputError("family_needs_name")
        if new != old:
            rename_family(change, plant, old, new)
    for old, costs in edits.changed.items():
        change.set_costs(Scope(family=names[old]), **costs)
    for old in edits.removed:
        rename_family(change, plant, old, None)
