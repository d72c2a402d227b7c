"""Why a system cannot be read, bound to the plant or solved."""

from report.i18n import N_

TEXTS = {
    "structure_form": N_("{found} is not a structure. Give a name, or an object with one of these keys: {kinds}."),
    "structure_cycle": N_("A group cannot contain itself, and these form a cycle: {groups}."),
    "structure_too_deep": N_("The structure is nested more than {limit} levels deep."),
    "structure_too_large": N_("The structure is too large: its groups may have {limit} members in all."),
    "k_exceeds_inputs": N_("A group cannot need {k} members when it has only {inputs}."),
    "standby_too_long": N_("A standby group may have at most {limit} members."),
    "standby_shares": N_(
        "{component} is in one branch of a standby group and is also used elsewhere, so it cannot be told when it "
        "runs. If every branch needs it, put it in series with the group."
    ),
    "table_too_wide": N_("A probability table may have at most {limit} inputs."),
    "table_row_unknown": N_("“{row}” is not a row of this table: a row is {inputs} digits, each 1 (works) or 0."),
    "table_incomplete": N_("The probability table is incomplete. Rows missing: {rows}."),
    "component_source": N_("give it exactly one of “life”, “probability” and “states”."),
    "capacity_and_states": N_("each of its states has a capacity, so it cannot have one of its own."),
    "state_probability_missing": N_("each state needs a probability, unless transition rates are given."),
    "probabilities_sum": N_("the probabilities must sum to 1, not {total}."),
    "shares_sum": N_("the shares must sum to 1, not {total}."),
    "rates_shape": N_("the rates need one row and one column for each state."),
    "rates_sign": N_(
        "in row {row} of the rates, none may be negative, and the diagonal must be 0 or minus the sum of the others."
    ),
    "name_used_twice": N_("The name {name} is used twice. Each component and each group needs its own."),
    "component_unknown": N_("The structure names {name}, which is neither a component nor a group."),
    "capacity_missing": N_("These components need a capacity: {components}."),
    "too_many_terms": N_(
        "This structure has too many combinations of capacities (the limit is {limit} at a time, {total} in all). "
        "Round the capacities, or share fewer components."
    ),
    "sharing_too_wide": N_("At most {limit} units in parallel can share their load."),
    "sharing_twice": N_("{component} stands in two parallel groups, but can share the load of only one."),
    "system_unknown": N_("There is no system named {name}. It may have been renamed or deleted."),
    "system_name": N_("Give the system a name of at most {limit} characters."),
    "system_name_taken": N_("Another system is already named {name}."),
    "system_machine_gone": N_(
        "{machine} is no longer in the plant: it was deleted or renamed. Edit the system to choose another machine."
    ),
    "system_machine_unmodelled": N_(
        "{machine} has no life law yet. Record its failures, or state a law on its page or in the system."
    ),
    "system_machine_unit": N_(
        "{machine} counts its age in “{own}”, which cannot be converted to the system’s “{unit}”. "
        "Change the system’s unit, or state a law for this component."
    ),
}
