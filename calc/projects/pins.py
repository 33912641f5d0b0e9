"""The pins of a sequence that is made of others."""

from collections.abc import Collection

from calc.i18n import _
from calc.sheet import Sheet


def refuse_stray_pins(
    sheet: Sheet, own: Collection[str], parts: Collection[str], example: str
) -> None:
    for pin in sheet.pins_here:
        if pin not in own and not pin.startswith(tuple(f"{part}." for part in parts)):
            message = _(
                "Begin the key with its part, as in %(example)s. The parts are %(parts)s. "
                "Only these need none: %(own)s."
            )
            names = {"example": example, "parts": ", ".join(parts), "own": ", ".join(own)}
            sheet.refuse(pin, message % names)
