"""Quantities, steps and tables: what a calculation is written with."""

from .domains import POSITIVE, Interval, OneOf, between
from .errors import CaseError, Notice
from .expression import (
    PI,
    ZERO,
    Datum,
    Number,
    Quantity,
    apply,
    cbrt,
    cos,
    either,
    hypot,
    largest,
    lg,
    ln,
    sin,
    smallest,
    sqrt,
    total,
)
from .given import Fields
from .sheet import Sheet
from .steps import Kind, Origin, Route, Slip, Slips, Stage, Step, Term
from .tables import Reading, Table
from .working import Working

__all__ = [
    "PI",
    "POSITIVE",
    "ZERO",
    "CaseError",
    "Datum",
    "Fields",
    "Interval",
    "Kind",
    "Notice",
    "Number",
    "OneOf",
    "Origin",
    "Quantity",
    "Reading",
    "Route",
    "Sheet",
    "Slip",
    "Slips",
    "Stage",
    "Step",
    "Table",
    "Term",
    "Working",
    "apply",
    "between",
    "cbrt",
    "cos",
    "either",
    "hypot",
    "largest",
    "lg",
    "ln",
    "sin",
    "smallest",
    "sqrt",
    "total",
]
