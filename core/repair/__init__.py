"""What does maintenance do to it?"""

from core.repair.effects import RepairEffect, ServiceEffect
from core.repair.fit import fit_repair
from core.repair.spells import Spells

__all__ = ["RepairEffect", "ServiceEffect", "Spells", "fit_repair"]
