"""The titles of the shipped books, which their rules and tables cite."""

from calc.i18n import _

CHERNAVSKY = _("Chernavsky and others, “Course design of machine parts”, 1988")
DUNAEV_LELIKOV = _("Dunaev and Lelikov, “Design of machine units and parts”")
GOST_1284 = _("GOST 1284.3-96: V-belts by rated power")
CURRENT_CATALOGUES = _("Current catalogues of bearings and motors")
OUR_OWN = _("ShaftWeb’s own rule, where the book’s is not known")
