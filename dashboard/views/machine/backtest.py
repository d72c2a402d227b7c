"""Would the model have foreseen this item's latest failures?"""

from dashboard.backtest import show_item as show

__all__ = ["show"]
