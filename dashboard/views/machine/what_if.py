"""The costs, policy and limits of an item as inputs that start from the stored values, and can be saved."""

from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from core.advice.assumptions import PolicyAssumption
from core.advice.model import Model
from core.advice.problems import default_policy, terms_of
from core.history.item import Item
from core.plant.checks import LARGEST
from core.plant.costs import ItemCosts
from core.plant.scope import Scope
from core.policy.policies import REPLACING, PolicyName
from core.policy.problem import DEFAULT_MAX_CYCLES
from core.schema import parse
from dashboard import session, widgets
from dashboard.inputs import money_input, scope_input, scopes_for
from dashboard.widgets import explained, plain, saving
from report import formats, labels, policy
from report.figures.style import in_unit
from report.i18n import _, pgettext


class Trial(NamedTuple):
    costs: ItemCosts
    terms: PolicyAssumption
    changed: bool


def what_if(item: Item, model: Model) -> Trial:
    stored = terms_of(item)
    # New stored values, or a reset, start the inputs afresh.
    state = (session.in_demo(), item.scope, item.costs, stored, item.machine, st.session_state.get("what-if-resets"))
    key = f"what-if-{state}"
    widgets.heading(_("What if…"), _("Try other values: the page follows at once. Nothing is stored until you save."))
    chosen = _policy_inputs(item, model, stored, key)
    costs = _cost_inputs(item, model, chosen["policy"], key)
    item = replace(item, costs=replace(item.costs, **costs))
    name = chosen["policy"] or default_policy(item, model.effects)
    values = stored.model_dump() | chosen | _practice_inputs(item, stored, name, key)
    with st.expander(_("Limits"), expanded=bool(stored.max_life or stored.max_period or stored.min_reliability)):
        values |= _limit_inputs(item, stored, name, key)
    if item.hours_per_unit:
        with st.expander(_("Time stopped"), expanded=chosen["objective"] == "availability"):
            values |= _duration_inputs(stored, name, key)
    terms = parse(PolicyAssumption, values)
    retermed = terms.model_dump() != stored.model_dump()
    if costs or retermed:
        _offer_to_save(item, costs, terms if retermed else None, key)
    return Trial(item.costs, terms, bool(costs) or retermed)


def _policy_inputs(item: Item, model: Model, stored: PolicyAssumption, key: str) -> dict[str, Any]:
    effects = model.effects
    ruled_out = {
        "block_no_repair": not item.hours_per_unit,
        "overhaul": not effects.repair.imperfect,
        "imperfect": not effects.service.partial,
    }
    names = {
        name: _(title) for name, title in policy.POLICIES.items() if name == stored.policy or not ruled_out.get(name)
    }
    titles = {"": _("As the records suggest")} | {str(name): title for name, title in names.items()}
    name = st.selectbox(
        pgettext("maintenance", "Policy"),
        list(titles),
        list(titles).index(stored.policy or ""),
        format_func=titles.__getitem__,
        help="\n".join(f"- **{title}** · {_(policy.POLICY_HELP[name])}" for name, title in names.items()),
        key=f"{key}-policy",
    )
    aims = {"cost": _("Lowest cost"), "availability": _("Highest availability")}
    objective: str = stored.objective
    if item.hours_per_unit or objective != "cost":
        first = list(aims).index(objective)
        objective = st.radio(_("Aim"), list(aims), first, aims.__getitem__, horizontal=True, key=f"{key}-aim")
    return {"policy": name or None, "objective": objective}


def _cost_inputs(item: Item, model: Model, chosen: PolicyName | None, key: str) -> dict[str, Any]:
    """The costs that were changed. A field that is cleared keeps the stored cost."""
    replacing = (chosen or default_policy(item, model.effects)) in REPLACING
    changed = {}
    for name in ("corrective", "preventive", "downtime" if replacing else "overhaul"):
        if name == "downtime" and not item.hours_per_unit:
            continue
        stored = getattr(item.costs, name)
        shown = stored and round(stored, 2)
        typed = money_input(_(labels.COSTS[name]), _(labels.COST_HELP[name]), shown, f"{key}-{name}")
        if typed is not None and typed != shown:
            changed[name] = typed
    return changed


def _practice_inputs(item: Item, stored: PolicyAssumption, name: PolicyName, key: str) -> dict[str, Any]:
    machines = item.machine.current_period if item.component is None else None
    meaning = _("How often the planned job is done today, to compare with.")
    period = _length(in_unit(_("Today’s period"), item.unit), meaning, stored.current_period or machines, f"{key}-now")
    values: dict[str, Any] = {"current_period": None if period == machines and not stored.current_period else period}
    if name == "imperfect":
        meaning = _("How many partial services come between two overhauls today.")
        values["current_cycles"] = _cycles(_("Services between overhauls today"), meaning, stored.current_cycles, key)
    return values


def _limit_inputs(item: Item, stored: PolicyAssumption, name: PolicyName, key: str) -> dict[str, Any]:
    life, longest = in_unit(_("Service life"), item.unit), in_unit(_("Longest period"), item.unit)
    values: dict[str, Any] = {
        "max_life": _length(life, _("The age by which it is renewed in any case."), stored.max_life, f"{key}-life"),
        "max_period": _length(longest, _("Set by a rule or by the maker."), stored.max_period, f"{key}-longest"),
    }
    meaning = policy.comparison_help()[_("Reliability over a period")]
    values["min_reliability"] = _share(_("Minimum reliability (%)"), meaning, stored.min_reliability, f"{key}-floor")
    if name == "imperfect":
        meaning = _("Left blank, up to {count} are tried.").format(count=formats.number(DEFAULT_MAX_CYCLES - 1))
        values["max_cycles"] = _cycles(_("Most services between overhauls"), meaning, stored.max_cycles, f"{key}-most")
    if item.pace:
        meaning = _("How much less a cost counts for each year that it is put off.")
        rate = _share(_("Discount rate (% a year)"), meaning, stored.yearly_discount or None, f"{key}-discount")
        values["yearly_discount"] = rate or 0.0
    return values


def _duration_inputs(stored: PolicyAssumption, name: PolicyName, key: str) -> dict[str, Any]:
    titles = {"corrective_hours": _("Hours for a failure"), "preventive_hours": _("Hours for a preventive job")}
    if name not in REPLACING:
        titles["overhaul_hours"] = _("Hours for an overhaul")
    meaning = _("How long the machine is stopped. For a failure, a blank takes the mean of the records.")
    return {field: _length(title, meaning, getattr(stored, field), f"{key}-{field}") for field, title in titles.items()}


def _number(title: str, meaning: str, value: float | None, key: str, most: float) -> float | None:
    """Zero is a blank. It starts empty and is then filled, for a field with a default cannot be cleared."""
    st.session_state.setdefault(key, None if value is None else float(value))
    most = max(most, value or 0.0)
    return st.number_input(plain(title), 0.0, most, None, 1.0, "%g", help=meaning, key=key) or None


def _length(title: str, meaning: str, value: float | None, key: str) -> float | None:
    return _number(title, meaning, value, key, LARGEST)


def _share(title: str, meaning: str, value: float | None, key: str) -> float | None:
    shown = value and round(100 * value, 8)
    typed = _number(title, meaning, shown, key, 99.999)
    return value if typed == shown else typed and typed / 100


def _cycles(title: str, meaning: str, cycles: int | None, key: str) -> int | None:
    """People count the services; K counts the overhaul too."""
    st.session_state.setdefault(f"{key}-cycles", cycles and cycles - 1)
    services = st.number_input(title, 0, 99, None, help=meaning, key=f"{key}-cycles")
    return None if services is None else services + 1


def _offer_to_save(item: Item, costs: dict[str, Any], terms: PolicyAssumption | None, key: str) -> None:
    scope = scope_input(_("Applies to"), scopes_for(item, plant=False), f"{key}-scope")
    with st.container(horizontal=True):
        save = st.button(_("Save"), type="primary", key=f"{key}-save")
        st.button(_("Back to the stored values"), on_click=_reset, key=f"{key}-reset")
    if save:
        with explained():
            _save(item, scope, costs, terms)


def _reset() -> None:
    st.session_state["what-if-resets"] = st.session_state.get("what-if-resets", 0) + 1


def _save(item: Item, scope: Scope, costs: dict[str, Any], terms: PolicyAssumption | None) -> None:
    # The nearest value wins, so the item's own would hide what is saved for its family.
    shared = scope != item.scope
    with saving("assumption" if terms else "costs", labels.scope_name(scope)) as change:
        if costs and shared:
            change.set_costs(item.scope, **dict.fromkeys(costs))
        if costs:
            change.set_costs(scope, **costs)
        if terms and shared:
            change.set_topic(item.scope, PolicyAssumption.topic, None)
        if terms:
            change.assume(scope, terms)
