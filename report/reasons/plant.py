"""Doubts about a typed record, and edits of the equipment that cannot be stored."""

from report.i18n import N_

TEXTS = {
    "record_in_future": N_("{moment} is in the future. Record only what has happened."),
    "record_repeated": N_("This is already recorded, so it was not saved a second time."),
    "record_before_service": N_("This machine only entered service on {date}. Check the date."),
    "record_after_retirement": N_("This machine was retired on {date}. Check the date and the machine."),
    "record_age_leaps": N_("The greatest age recorded for this machine is {oldest}. Check the age."),
    "record_needs_machine": N_("Choose a machine, or type the tag of a new one."),
    "record_needs_value": N_("Enter the value that was read."),
    "record_needs_age": N_("Enter the age: this machine’s history is kept by age, not by date."),
    "machine_gone": N_("Someone has just renamed or deleted {tag}. Discard your changes to see the table as it is."),
    "tag_exists": N_("There is already a machine {tag}."),
    "in_row": N_("{row}: {problem}"),
    "family_needs_name": N_("A family needs a name."),
    "family_needs_machines": N_("Choose at least one machine."),
    "component_needs_costs": N_("Choose a machine or a family, name the component, and enter at least one cost."),
}
