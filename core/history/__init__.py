"""What happened to each item, and over which time it was watched."""

from core.history.families import families_of, items_of
from core.history.history import History
from core.history.item import Item

__all__ = ["History", "Item", "families_of", "items_of"]
