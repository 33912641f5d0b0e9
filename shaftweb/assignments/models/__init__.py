from .assignment import Assignment, DrawingMode, Extension, ReportStyle, WorkbenchAccess
from .variant import Status, Variant, VariantQuerySet, unbegun

__all__ = [
    "Assignment",
    "DrawingMode",
    "Extension",
    "ReportStyle",
    "Status",
    "Variant",
    "VariantQuerySet",
    "WorkbenchAccess",
    "unbegun",
]
