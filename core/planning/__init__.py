"""Which action on which date holds a system's reliability floor at the least cost?"""

from core.planning.planner import find_plan
from core.planning.problem import Action, Problem, Terms

__all__ = ["Action", "Problem", "Terms", "find_plan"]
