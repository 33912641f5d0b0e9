"""The technical requirements (GOST 2.316)."""

from collections.abc import Iterator

from calc.drawing.lettering import number
from calc.i18n import Label, _

from .main_view import usual_radius
from .outline import Shape

# The fatigue check takes every fillet and groove at this roughness.
FILLET_RA = 0.8
THREAD_RA = 3.2


def technical_requirements(shape: Shape, cutter_runs_out: bool) -> Iterator[Label]:
    part, treatment = shape.part, shape.part.treatment
    slots = [segment.keyway for segment in part.segments if segment.keyway is not None]
    has_grooves = any(corner.groove for corner in shape.corners)
    if treatment.whole:
        wording = (
            _("%(hardness)s, except where marked."),
            _("%(hardness)s, except at the places marked."),
        )[len(treatment.zones) > 1]
        yield wording % {"hardness": treatment.whole} if treatment.zones else f"{treatment.whole}."
    if has_grooves or any(slot.depth for slot in slots):
        yield _("*Size to be produced by the tool.")
    if radius := usual_radius(shape):
        yield _("Unspecified radii %(radius)s mm.") % {"radius": number(radius)}
    # Until the seats have theirs, it would prompt the answer.
    seats = [s for s in part.segments if s.name.startswith(("bearing", "wheel", "end"))]
    if all(seat.Ra for seat in seats):
        finish = _("Fillets and grooves Ra %(Ra)s.") if has_grooves else _("Fillets Ra %(Ra)s.")
        yield finish % {"Ra": number(FILLET_RA)}
    if cutter_runs_out:
        yield _("The gear cutter may run out into the neighbouring steps.")
    if any(slot.form == "flat" for slot in slots):
        yield _("The keyway cutter may run out beyond a flat-ended keyway.")
    if any(segment.pitch for segment in part.segments):
        yield _("Threads Ra %(Ra)s, with run-outs to GOST 10549-80.") % {"Ra": number(THREAD_RA)}
    yield _("General tolerances to GOST 30893.1: H14, h14, ±IT14/2.")
