"""How reliable is a line of machines, and how much can it deliver?"""

from core.system.description import System

__all__ = ["System"]
