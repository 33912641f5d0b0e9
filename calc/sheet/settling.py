"""What is put right once a book has been applied to a whole sheet, and what it is refused for."""

import math
from collections.abc import Callable, Collection, Iterable
from functools import partial

from calc.i18n import Label, _

from .amending import Amender, Fault, data_of, outwards
from .book import EACH_SCOPE, RuleError
from .expression import Quantity, is_number
from .formulas import with_nearest
from .sheet import Sheet
from .steps import Kind, Step, steps_in

# Another route to a value still holds if it comes this near, as 0.1·d³ does to π·d³/32.
ROUTES_AGREE = 0.025


def fatal_faults(sheet: Sheet) -> list[Fault]:
    """A rule for each scope leaves ours in place where a scope has no such name at all.

    A section without torque has no S_tau, for one.
    """
    amender = sheet.amender
    if amender is None:
        return []

    def is_passed_over(fault: Fault) -> bool:
        keys = (prefix + fault.name for prefix in outwards(fault.step.scope.prefix, fault.inside))
        is_known = amender.book.is_vetted or fault.rule in amender.applied
        is_absent = bool(fault.name) and not any(key in sheet.steps for key in keys)
        return fault.rule.step.startswith(EACH_SCOPE) and is_known and is_absent

    return [fault for fault in amender.faults if not is_passed_over(fault)]


def refusal_of(fault: Fault, sheet: Sheet) -> RuleError:
    return fault.rule.refusal(_about_the_name(fault, sheet) if fault.name else fault.cause)


def names_before(sheet: Sheet, step: Step, inside: str) -> dict[str, Quantity]:
    """All that a formula of this step may name, the nearest scope first.

    `inside` is the step's prefix within the rule's sequence.
    """
    assert sheet.amender is not None
    names: dict[str, Quantity] = {}
    every = {**sheet.steps, **sheet.cut_steps}
    limit = step.index if step.index >= 0 else math.inf
    prefixes = outwards(step.scope.prefix, inside)
    for depth, prefix in enumerate(prefixes):
        for key, earlier in every.items():
            is_usable = earlier.term.name and earlier.kind is not Kind.CHECK
            if is_usable and earlier.index < limit and key.startswith(prefix):
                names.setdefault(key.removeprefix(prefix), earlier)
        for fields, path in data_of(sheet.amender.givens, prefixes[depth:]):
            for name in fields.data_names() if fields.since <= limit else ():
                if name.startswith(path) and (datum := fields.datum(name)) is not None:
                    names.setdefault(name.removeprefix(path), datum)
    return names


def _about_the_name(fault: Fault, sheet: Sheet) -> Label:
    assert sheet.amender is not None
    name, step = fault.name, fault.step
    prefixes = outwards(step.scope.prefix, fault.inside)
    keys = [prefix + name for prefix in prefixes]
    unwritten = {other.step.key for other in sheet.amender.faults}
    data = (fields.datum(path + name) for fields, path in data_of(sheet.amender.givens, prefixes))
    is_later_datum = any(datum is not None for datum in data)
    if is_later_datum or any(key in sheet.steps or key in unwritten for key in keys):
        if step.key in keys or _leads_back(fault, sheet, keys):
            message = _("“%(name)s” is worked from this step, so the formulas make a circle.")
        else:
            message = _("“%(name)s” is found later. A formula may use only earlier steps.")
        return message % {"name": name}
    unknown = _("There is no earlier step and no number of the task named “%(name)s”.")
    return with_nearest(unknown % {"name": name}, name, names_before(sheet, step, fault.inside))


def _leads_back(fault: Fault, sheet: Sheet, keys: Collection[str]) -> bool:
    assert sheet.amender is not None
    wanted = {
        other.step.key: [
            prefix + other.name for prefix in outwards(other.step.scope.prefix, other.inside)
        ]
        for other in sheet.amender.faults
    }
    pending, seen = list(keys), set()
    while pending:
        if (key := pending.pop()) == fault.step.key:
            return True
        if key not in seen:
            seen.add(key)
            pending += wanted.get(key, ())
            pending += [s.key for s in sheet.steps[key].inputs] if key in sheet.steps else []
    return False


def settle(sheet: Sheet, amender: Amender, results: Callable[[], Iterable[str]]) -> None:
    """`results` gives the keys of the steps that are wanted for their own sake."""
    steps = list(sheet.steps.values())
    replaced = [step for step in steps if step.is_replaced]
    if not replaced:
        return
    for step in replaced:  # a sequence that reuses a step may have added these afterwards
        step.slips = step.routes = step.limits = None
    for step in steps:
        if step.twin is not None and not _is_still_a_copy(step, step.twin):
            step.twin = None
        if step.routes:
            right = step.expression
            step.routes = {r: partial(_if_it_holds, way, right) for r, way in step.routes.items()}
    # One that the book's own formulas use is in doubt again if they are cut off in turn.
    kept = steps_in(*(step.expression for step in replaced))
    if doubtful := set(steps_in(*amender.dropped)).difference(kept):
        sheet.cut_off(_unused(steps, doubtful, results))


def _is_still_a_copy(step: Step, twin: Quantity) -> bool:
    if twin is step.expression:
        return True
    if isinstance(twin, Step) and twin.kind is Kind.FORMULA and twin.value == step.value:
        return True
    own = set(steps_in(twin)).difference(steps_in(step.expression))
    if any(other.is_replaced and other.kind is not Kind.FORMULA for other in own):
        return False  # a student may take another value for it
    if not is_number(twin.value) or not is_number(step.value):
        return bool(twin.value == step.value)
    return math.isclose(twin.value, step.value, rel_tol=1e-6, abs_tol=1e-9)


def _if_it_holds(route: Callable[[], Quantity], right: Quantity) -> Quantity:
    other = route()
    if not is_number(right.value) or not is_number(other.value):
        return other if other.value == right.value else right
    is_affected = any(step.is_replaced for step in steps_in(other, right))
    holds = math.isclose(other.value, right.value, rel_tol=ROUTES_AGREE, abs_tol=1e-9)
    is_exact = math.isclose(other.value, right.value, rel_tol=1e-3, abs_tol=1e-9)
    return other if is_exact or (holds and not is_affected) else right


def _unused(
    steps: list[Step], doubtful: set[Step], results: Callable[[], Iterable[str]]
) -> list[Step]:
    """From the last step back, since cutting one off may leave those before it unused."""
    used: set[Step] = set()
    unused, wanted = [], None
    for step in reversed(steps):
        if step in doubtful:
            doubtful.remove(step)
            if _may_go(step):
                wanted = set(results()) if wanted is None else wanted
                if step.key not in wanted:
                    unused.append(step)
                    doubtful.update(set(step.inputs) - used)
                    continue
        if step.term.name:  # bookkeeping uses nothing
            used.update(inputs := step.inputs)
            doubtful.difference_update(inputs)
        if not doubtful:
            break
    return unused


def _may_go(step: Step) -> bool:
    how = step.amendment
    is_the_books = how is not None and (how.asked or (how.places and not how.places.is_shipped))
    return not is_the_books and not step.is_data and step.kind is not Kind.CONVENTION
