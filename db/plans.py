"""Accepted plans. A system has at most one, stored under its name."""

from core.advice.programme import Programme
from core.advice.results import DueJob
from core.schema import parse
from db.store import Store

PROGRAMME = "plan"


def read_programmes(store: Store) -> dict[str, Programme]:
    return {system: parse(Programme, body) for system, body in store.documents(PROGRAMME).items()}


def planned_jobs(store: Store) -> list[DueJob]:
    """The jobs of every accepted plan that are still to do, soonest first."""
    jobs = [job for system, programme in read_programmes(store).items() for job in programme.work_due(system)]
    return sorted(jobs, key=lambda job: job.due)
