"""The lightest reducer shaft of standard sizes that passes every required check."""

from .limits import Limit
from .optimum import Optimum, optimise, shaft_mass

__all__ = ["Limit", "Optimum", "optimise", "shaft_mass"]
