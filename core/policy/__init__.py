"""How often?"""

from core.policy.cycle import Costs
from core.policy.policies import Policy
from core.policy.problem import Limits, Problem
from core.policy.search import Optimum, optimise

__all__ = ["Costs", "Limits", "Optimum", "Policy", "Problem", "optimise"]
