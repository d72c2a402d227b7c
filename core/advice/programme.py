"""A plan that the plant has accepted: dated jobs, which are ticked off as they are done."""

from datetime import date

from core.advice.results import DueJob
from core.schema import NonNegative, Probability, Schema


class DatedJob(Schema):
    due: date
    name: str
    """The component, as its system calls it."""
    tag: str | None = None
    """None for a component that is not one of the plant's machines."""
    component: str | None = None
    title: str
    age_factor: Probability
    cost: NonNegative
    done: date | None = None

    @property
    def renews(self) -> bool:
        return self.age_factor == 0


class Programme(Schema):
    accepted: date
    until: date
    floor: Probability
    jobs: tuple[DatedJob, ...]

    def work_due(self, system: str) -> list[DueJob]:
        return [
            DueJob(
                job.due,
                job.tag or job.name,
                job.component,
                "replace" if job.renews else "service",
                job.cost,
                plan=system,
                title=job.title,
            )
            for job in self.jobs
            if job.done is None
        ]
