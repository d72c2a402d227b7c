"""How reliable is a line of machines, and how much can it deliver?"""

from core.system.description import System
from core.system.reliability import SystemLife

__all__ = ["System", "SystemLife"]
