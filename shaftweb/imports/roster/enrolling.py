"""What a class list would change in a course, and making those changes, all or none.

A list never changes an account. It is matched only against this course and the instructor's other
ones: anybody can type an e-mail, so a stranger's account is never enrolled by it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256

from django.db import transaction
from django.utils.translation import gettext as _

from calc.importing.rows import Refused
from shaftweb.accounts.models import User, readable_secret
from shaftweb.courses.models import Course, Enrolment

from .reading import Roster
from .students import Student, identifying, name_key

_COPIED = {"student_id": "student_number", "email": "email", "lms_id": "lms_id"}


@dataclass
class Step:
    student: Student
    group: str = ""
    enrolment: Enrolment | None = None  # in this course
    earlier: Enrolment | None = None  # in another course of the instructor's, or an ended one
    has_namesake: bool = False

    @property
    def moves(self) -> bool:
        return self.enrolment is not None and self.enrolment.group.name != self.group

    @property
    def changes(self) -> dict[str, str]:
        """What the list leaves empty is kept, and so are zeros that a spreadsheet has dropped."""
        held = _marks(self.enrolment) if self.enrolment else {}
        return {
            name: text
            for role, name in _COPIED.items()
            if (text := getattr(self.student, role))
            and (
                held.get(role) != self.student.marks[role]
                or len(text) > len(getattr(self.enrolment, name))
            )
        }


def _marks(enrolment: Enrolment) -> dict[str, str]:
    return identifying(enrolment.student_number, enrolment.email, enrolment.lms_id)


class _Index:
    def __init__(self, enrolments: Iterable[Enrolment]) -> None:
        self._found: dict[object, list[Enrolment]] = {}
        for enrolment in enrolments:
            marks = identifying("", enrolment.student.email, "") | _marks(enrolment)
            for key in (*marks.items(), name_key(enrolment.student.name)):
                self._found.setdefault(key, []).append(enrolment)

    def marked_like(self, student: Student) -> list[Enrolment]:
        found = (one for mark in student.marks.items() for one in self._found.get(mark, ()))
        return list({enrolment.student_id: enrolment for enrolment in found}.values())

    def has_name_of(self, student: Student) -> bool:
        return name_key(student.name) in self._found

    def named_like(self, student: Student) -> list[Enrolment]:
        """Without those whom an ID or an e-mail shows to be somebody else."""
        return [
            enrolment
            for enrolment in self._found.get(name_key(student.name), ())
            if not _marks(enrolment).keys() & student.marks.keys()
        ]


def _is_like(name: str, other: str) -> bool:
    """One may lack the patronymic, or have a word spelt otherwise."""
    first, second = set(name_key(name)), set(name_key(other))
    return len(first & second) >= min(len(first), len(second), 2)


class Plan:
    """Adds its own problems to the rows of the roster."""

    def __init__(self, roster: Roster, course: Course, by: User | None, group: str = "") -> None:
        self.roster, self.course = roster, course
        self.steps = [Step(student) for student in roster.rows]
        self._groups = {one.name.casefold(): one for one in course.groups.all()}
        enrolments = Enrolment.objects.select_related("student", "group", "course")
        self._enrolled = list(enrolments.filter(course=course))
        elsewhere = enrolments.filter(course__instructors=by, student__is_instructor=False)
        elsewhere = elsewhere.exclude(student__enrolments__course=course)
        self._here, self._elsewhere = _Index(self._enrolled), _Index(elsewhere if by else ())
        left = User.objects.filter(variants__assignment__course=course, variants__is_preview=False)
        left = left.exclude(enrolments__course=course).distinct()
        self._left = _Index(Enrolment(course=course, student=u, email=u.email) for u in left)
        self._listed = {(name_key(s.name), s.group.casefold()) for s in roster.rows}
        self._match(group)

    @property
    def live(self) -> list[Step]:
        return [step for step in self.steps if step.student.repeats is None]

    @property
    def newcomers(self) -> list[Step]:
        return [step for step in self.live if step.enrolment is None]

    @property
    def new_groups(self) -> list[str]:
        names = dict.fromkeys(step.group for step in self.live if step.group)
        return [name for name in names if name.casefold() not in self._groups]

    @property
    def fingerprint(self) -> str:
        """The same for as long as the plan is."""
        facts = [
            (s.student, s.group, s.enrolment, s.earlier and s.earlier.student) for s in self.live
        ]
        return sha256(repr(facts).encode()).hexdigest()

    def _match(self, group: str) -> None:
        taken: dict[int, int] = {}  # the row that each account is matched to
        spellings = {key: one.name for key, one in self._groups.items()}
        # Those known by an ID go first, so that a namesake cannot take their place.
        for step in sorted(self.live, key=lambda step: not self._here.marked_like(step.student)):
            student = step.student
            if not student.problems:
                self._find(step, taken, group)
            if step.enrolment is None:
                step.has_namesake = self._here.has_name_of(student)
                # A student who was taken out gets their work back.
                known = self._left.marked_like(student) or self._left.named_like(student)
                known = known or self._elsewhere.marked_like(student)
                if len(known) == 1 and _is_like(known[0].student.name, student.name):
                    step.earlier = known[0]
            if (found := step.enrolment or step.earlier) is not None:
                row = taken.setdefault(found.student_id, student.row)
                if row != student.row:
                    student.problems.append(_("Row %(row)s is the same student.") % {"row": row})
            name = student.group or (step.enrolment.group.name if step.enrolment else group)
            step.group = spellings.setdefault(name.casefold(), name)
            if not name and not student.problems:
                student.problems.append(_("No group is given."))

    def _find(self, step: Step, taken: dict[int, int], group: str) -> None:
        student, here = step.student, self._here
        found = here.marked_like(student)
        if not found:
            named = [one for one in here.named_like(student) if one.student_id not in taken]
            wanted = (student.group or group).casefold()
            found = [one for one in named if one.group.name.casefold() == wanted]
            if not found and not wanted:
                found = named
            elif not found and any(not self._is_listed(one) for one in named):
                message = _(
                    "Group %(group)s has a student of this name. "
                    "Move them first, or give both namesakes an ID."
                )
                student.problems.append(message % {"group": named[0].group})
        if len(found) > 1:
            student.problems.append(_("It fits several students of the course."))
        elif found and not _is_like(found[0].student.name, student.name):
            message = _("In this course, %(name)s has this ID or e-mail.")
            student.problems.append(message % {"name": found[0].student.name})
        elif found:
            step.enrolment = found[0]

    def _is_listed(self, enrolment: Enrolment) -> bool:
        return (name_key(enrolment.student.name), enrolment.group.name.casefold()) in self._listed

    @transaction.atomic
    def carry_out(self) -> list[Enrolment]:
        """Returns the new enrolments."""
        if self.roster.problems:
            raise Refused(*self.roster.problems)
        for name in self.new_groups:
            self._groups[name.casefold()] = self.course.groups.create(name=name)
        added = []
        by_group: dict[str, list[tuple[Enrolment, Student]]] = {}
        for step in self.live:
            enrolment = step.enrolment or Enrolment(course=self.course, student=_account(step))
            if step.enrolment is None:
                added.append(enrolment)
            elif step.moves:
                enrolment.list_number = None
            for name, text in step.changes.items():
                setattr(enrolment, name, text)
            enrolment.group = self._groups[step.group.casefold()]
            by_group.setdefault(step.group, []).append((enrolment, step.student))
        for listed in by_group.values():
            _number(listed, [one for one in self._enrolled if one.group == listed[0][0].group])
            for enrolment, _student in listed:
                enrolment.save()
        return added


def _account(step: Step) -> User:
    if step.earlier is not None:
        return step.earlier.student
    user = User(name=step.student.name, email=step.student.email)
    while not user.username or User.objects.filter(username=user.username).exists():
        user.username = f"s{readable_secret(6)}"
    user.set_unusable_password()
    user.save()
    return user


def _number(listed: list[tuple[Enrolment, Student]], members: list[Enrolment]) -> None:
    """A whole list sets the numbers. A part of one adds to them."""
    written = [student.list_number for _enrolment, student in listed]
    are_usable = None not in written and len(set(written)) == len(written)
    in_file = {id(enrolment) for enrolment, _student in listed}
    if all(id(member) in in_file for member in members if member.list_number):
        for index, (enrolment, student) in enumerate(listed, 1):
            enrolment.list_number = student.list_number if are_usable else index
        return
    used = {member.list_number for member in members if member.list_number}
    for enrolment, student in listed:
        if enrolment.list_number is None:
            own = student.list_number if are_usable and student.list_number not in used else None
            enrolment.list_number = own or max(used) + 1
            used.add(enrolment.list_number)
