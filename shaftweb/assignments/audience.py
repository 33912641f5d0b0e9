"""Who gains an issued assignment, and who loses sight of it, when its groups are changed."""

from collections import Counter
from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from shaftweb.accounts.models import User
from shaftweb.courses.models import Enrolment, Group
from shaftweb.history.models import record

from .models import Assignment
from .stakes import Stakes
from .terms import Terms


def by_group(enrolments: Iterable[Enrolment]) -> str:
    counts = Counter(enrolment.group.name for enrolment in enrolments)
    return ", ".join(f"{name} ({count})" for name, count in counts.items())


class Regrouping:
    """Make it before the new groups are saved."""

    def __init__(self, assignment: Assignment, groups: Iterable[Group]) -> None:
        self.assignment, self.groups = assignment, list(groups)
        self.is_change = assignment.is_issued and set(self.groups) != set(assignment.groups.all())
        before = list(assignment.enrolments()) if self.is_change else []
        after = list(assignment.enrolments_in(self.groups)) if self.is_change else []
        self.joining = [one for one in after if one not in before]
        self.leaving = [one for one in before if one not in after]

    @property
    def facts(self) -> object:
        return [[one.pk for one in side] for side in (self.joining, self.leaving)]

    @property
    def consequences(self) -> list[str]:
        if not self.is_change:
            return []
        assignment, lines = self.assignment, []
        issued = assignment.variants.issued()
        if not self.groups:
            lines.append(
                _(
                    "No group is ticked, so it is for the whole course. To hide it from "
                    "everybody, withdraw it instead."
                )
            )
        if self.leaving:
            stakes = Stakes.of(issued.filter(student__in=[e.student_id for e in self.leaving]))
            hidden = _(
                "Will no longer see it: %(groups)s. Their work and grades are kept, and come back "
                "if you tick the group again."
            )
            lines += [hidden % {"groups": by_group(self.leaving)}, stakes.students, *stakes.work]
        served = set(issued.values_list("student", flat=True))
        if back := [one for one in self.joining if one.student_id in served]:
            again = _("Will have the variants and the work that they had: %(groups)s.")
            lines.append(again % {"groups": by_group(back)})
        if new := [one for one in self.joining if one.student_id not in served]:
            if assignment.is_running and not Terms(assignment).is_closed():
                when = _(
                    "Will get variants on opening their home page, or when you press Issue: "
                    "%(groups)s."
                )
            else:
                when = _("Will get variants only when you press Issue: %(groups)s.")
            lines.append(when % {"groups": by_group(new)})
        return lines

    def carry_out(self, by: User) -> None:
        if not self.is_change:
            return
        assignment = self.assignment
        # A removed student may be restored to a group that has been unticked meanwhile.
        enrolled = assignment.course.enrolments.values("student")
        assignment.variants.issued().exclude(student__in=enrolled).update(was_unticked=True)
        for enrolments, is_out in ((self.leaving, True), (self.joining, False)):
            students = [one.student_id for one in enrolments]
            assignment.variants.issued().filter(student__in=students).update(was_unticked=is_out)
        if self.groups:
            done = gettext_noop("Set “%(title)s” to these groups: %(groups)s.")
        else:
            done = gettext_noop("Set “%(title)s” to the whole course.")
        names = ", ".join(map(str, self.groups))
        record(assignment.course, by, done, title=assignment, groups=names)
