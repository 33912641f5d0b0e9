"""A mark in words, for a page or a report. Nothing here holds a number of the answer."""

from html import escape

from calc.i18n import _
from calc.sheet import Step
from calc.sheet.book_wording import allowed_html, sentence
from calc.sheet.symbols import markup_html, symbol_html

from .marks import Mark, Verdict

MOST_CAUSES_NAMED = 3


def explanation_html(mark: Mark) -> str:
    if mark.slip is not None or not mark.causes:
        slip = "" if mark.slip is None else mark.slip.explanation
        advice = _by_the_book(mark) or markup_html(mark.advice)
        return " ".join(filter(None, (markup_html(slip), advice)))
    names = ", ".join(_named(step, mark.step) for step in mark.causes[:MOST_CAUSES_NAMED])
    if (more := len(mark.causes) - MOST_CAUSES_NAMED) > 0:
        names = escape(str(_("%(entries)s and %(more)s more"))) % {"entries": names, "more": more}
    carried = mark.verdict is Verdict.CARRIED
    message = _("Right, given your %(entries)s.") if carried else _("First put right %(entries)s.")
    return escape(str(message)) % {"entries": names}


def _by_the_book(mark: Mark) -> str:
    """For a choice that is beyond the book's bounds, or is not on its list."""
    step = mark.step
    if mark.verdict is not Verdict.WRONG or step.domain is None or not step.is_replaced:
        return ""
    if step.domain.value.allows(mark.value) or not (allowed := allowed_html(step)):
        return ""
    return sentence(
        _("The book does not allow this value. It allows: %(allowed)s."), allowed=allowed
    )


def _named(cause: Step, step: Step) -> str:
    name = symbol_html(cause) or escape(str(_("“%(name)s”") % {"name": cause.term.name}))
    title = str(cause.scope.title)
    is_clear = "#" in str(cause.term.symbol) or title in ("", str(step.scope.title))
    part = "" if cause.scope.part == step.scope.part else str(cause.scope.part_title)
    place = ". ".join(filter(None, (part, "" if is_clear else title)))
    return f"{name} ({escape(place)})" if place else name
