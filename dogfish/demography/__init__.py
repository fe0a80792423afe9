"""Matrix population models: growth rates, elasticities, harvests and risk."""

from dogfish.demography.leslie import Leslie
from dogfish.demography.table import LifeTable, life_table

__all__ = ["Leslie", "LifeTable", "life_table"]
