"""What is being recorded, and on what. The choices live in the URL, so that a link or a label can preselect them."""

from collections.abc import Iterable
from dataclasses import dataclass

import streamlit as st

from core.history.timeline import is_dated
from core.plant.records import MachineRecords, name_key
from core.plant.units import DAY, DEFAULT_UNIT
from dashboard import navigation, session
from dashboard.widgets import plain
from report import labels
from report.i18n import N_, _

READING = "reading"
KINDS = {
    **{kind: labels.EVENT_TYPES[kind] for kind in ("failure", "replacement", "preventive")},
    "inspection": N_("Inspection, nothing found"),
    "alert": labels.EVENT_TYPES["alert"],
    READING: N_("Reading"),
    "other": labels.EVENT_TYPES["other"],
}


@dataclass(frozen=True)
class Subject:
    tag: str | None
    component: str | None
    kind: str
    """An event type, or `READING`."""
    quantity: str | None
    known: MachineRecords | None
    """None for a new machine."""

    @property
    def is_life(self) -> bool:
        """The tag stands for many like units, known by their lives: one more of them has ended."""
        known = self.known
        return bool(known and known.lifetimes and not known.events) and self.kind in ("failure", "replacement")

    @property
    def age_unit(self) -> str | None:
        """The unit of its ages; None if its history goes by date."""
        if not (known := self.known):
            return None
        unit = known.machine.unit or DEFAULT_UNIT
        if self.kind == READING and known.readings:
            return None if known.readings[-1].start else unit
        if known.events or known.readings or known.lifetimes:
            return unit if self.is_life or not is_dated(known) else None
        advice = session.advice().find(known.machine.tag)  # with no record yet, it counts time as its siblings do
        return advice.item.unit if advice and advice.item.unit != DAY else None


def choose() -> Subject:
    machines = session.plant().machines
    titles = {tag: labels.item_name(tag, records.machine.name) for tag, records in machines.items()}
    tag = _pick(_("Machine"), "tag", titles, _("Choose, or type a new tag"), resets=("component", "quantity"))
    known = machines.get(tag or "")
    if tag and not known:
        st.caption(plain(_("{tag} is a new machine: saving creates it.").format(tag=tag)))
    component = _pick(_("Component"), "component", _components(known), _("Whole machine"), resets=("quantity",))
    kind = _choose_kind()
    if kind == "replacement" and not component:
        st.caption(_("The whole machine will count as new. If only a part was changed, choose it above."))
    quantity = _choose_quantity(known, component) if kind == READING else None
    return Subject(tag, component, kind, quantity, known)


def _choose_kind() -> str:
    kinds = KINDS | ({"end": labels.EVENT_TYPES["end"]} if st.query_params.get("type") == "end" else {})
    chosen = st.pills(
        _("What happened"),
        list(kinds),
        format_func={kind: _(title) for kind, title in kinds.items()}.__getitem__,
        required=True,
        wrap=True,
        help=_(
            "A replacement or an overhaul leaves the item as new; a partial service does not. "
            "Other work counts for cost and downtime only."
        ),
        **navigation.in_url("type", list(kinds), "failure"),
    )
    return chosen or "failure"


def _choose_quantity(known: MachineRecords | None, component: str | None) -> str | None:
    readings = [row for row in known.readings if row.component == component] if known else []
    if readings and readings[-1].quantity and "quantity" not in st.query_params:
        st.query_params["quantity"] = readings[-1].quantity
    return _pick(_("Quantity"), "quantity", _named(row.quantity for row in readings), _("Vibration, thickness…"))


def _components(known: MachineRecords | None) -> dict[str, str]:
    """Its own, then its siblings', so that like parts are spelt alike."""
    if not known:
        return {}
    family = known.machine.family
    siblings = [other for other in session.plant().machines.values() if family and other.machine.family == family]
    return _named(name for records in (known, *siblings) for name in records.components)


def _named(names: Iterable[str | None]) -> dict[str, str]:
    return {name: name for name in names if name}


def _pick(
    label: str, parameter: str, titles: dict[str, str], placeholder: str, resets: tuple[str, ...] = ()
) -> str | None:
    """One of `titles`, or a new name. A name typed in another case is the known one."""
    key = f"record-{parameter}"
    asked = st.query_params.get(parameter, "").strip()
    spellings = {name_key(name): name for name in titles}
    chosen = st.session_state[key] = spellings.get(name_key(asked), asked) or None

    def keep() -> None:
        st.query_params[parameter] = st.session_state[key] or ""
        for other in resets:
            st.query_params.pop(other, None)

    st.selectbox(
        label,
        [*titles, chosen] if chosen and chosen not in titles else list(titles),
        index=None,
        format_func=lambda name: titles.get(name, name),
        placeholder=placeholder,
        accept_new_options=True,
        key=key,
        on_change=keep,
    )
    return chosen
