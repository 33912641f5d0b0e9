"""What a class list would change in a course, and making those changes, all or none.

A list changes an account only by an accepted correction of its name. It is matched only against
this course and the instructor's other ones: anybody can type an e-mail, so a stranger's account is
never enrolled by it.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher
from hashlib import sha256

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from calc.importing.rows import Refused, in_row, quoted
from shaftweb.accounts.models import User, readable_secret
from shaftweb.courses.models import Course, Enrolment, Group, Removal
from shaftweb.courses.removing import enrol, removed_from
from shaftweb.courses.slips import in_care_of
from shaftweb.history.models import record

from .groups import group_key
from .reading import Roster
from .roles import Role
from .students import Student, identifying, name_key

_COPIED = {"student_id": "student_number", "email": "email", "lms_id": "lms_id"}
MISSPELT = 0.88  # how alike two names are, at least, if one may be the other with a slip


@dataclass
class Step:
    student: Student
    group: str = ""
    enrolment: Enrolment | None = None  # in this course
    earlier: Enrolment | None = None  # in another course of the instructor's, or an ended one
    has_namesake: bool = False
    # Whom the row may mean, under this name or another. It is for the instructor to say.
    offer: Enrolment | None = None
    is_accepted: bool = False

    @property
    def offer_key(self) -> str:
        return f"{self.student.key}:{self.offer.student_id}" if self.offer else ""

    @property
    def offers_name(self) -> bool:
        return self.offer is not None and _corrects(self.student.name, self.offer.student.name)

    @property
    def restores(self) -> bool:
        return self.earlier is not None and self.earlier.pk is None

    def digest(self, found: Enrolment | None) -> str:
        facts = self.student, self.group, found and (found.student_id, found.student.name)
        return sha256(repr(facts).encode()).hexdigest()[:12]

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


def _has_another_id(enrolment: Enrolment, student: Student) -> bool:
    held, listed = _marks(enrolment).get(Role.STUDENT_ID), student.marks.get(Role.STUDENT_ID)
    return bool(held and listed) and held != listed


def _corrects(name: str, old: str) -> bool:
    """Another order of the words, or fewer of them, corrects nothing."""
    return not set(name_key(name)) <= set(name_key(old))


def _is_misspelt(name: str, other: str) -> bool:
    first, second = set(name_key(name)), set(name_key(other))
    if not first & second:
        return False
    if min(len(first), len(second)) > 1 and (first < second or second < first):
        return True
    matcher = SequenceMatcher(None, " ".join(name_key(name)), " ".join(name_key(other)))
    as_written = SequenceMatcher(None, name.casefold(), other.casefold())
    return any(m.quick_ratio() >= MISSPELT and m.ratio() >= MISSPELT for m in (matcher, as_written))


def _as_it_was(removal: Removal) -> Enrolment:
    kept = {name: getattr(removal, name) for name in _COPIED.values()}
    return Enrolment(course=removal.course, student=removal.student, **kept)


class Plan:
    """Adds its own problems to the rows of the roster."""

    def __init__(
        self,
        roster: Roster,
        course: Course,
        by: User | None,
        group: str = "",
        accepted: Collection[str] = (),
    ) -> None:
        """`accepted` are the keys of the offers that the instructor has ticked."""
        self.roster, self.course, self._accepted = roster, course, accepted
        self._by = by or course.instructors.order_by("pk").first()
        self._leave_out_instructors()
        self.steps = [Step(student) for student in roster.rows]
        self._groups = {one.name: one for one in course.groups.all()}
        enrolments = Enrolment.objects.select_related("student", "group", "course")
        self._enrolled = list(enrolments.filter(course=course))
        elsewhere = enrolments.filter(course__instructors=by, student__is_instructor=False)
        elsewhere = elsewhere.exclude(student__enrolments__course=course)
        self._here, self._elsewhere = _Index(self._enrolled), _Index(elsewhere if by else ())
        self._removals = {removal.student_id: removal for removal in removed_from(course)}
        self._left = _Index(map(_as_it_was, self._removals.values()))
        in_care = in_care_of(self._by).values_list("pk", flat=True) if self._by else ()
        self._in_care = set(in_care)
        self._listed = {(name_key(s.name), group_key(s.group)) for s in roster.rows}
        self._match(group)

    def _leave_out_instructors(self) -> None:
        emails = {one.email.casefold() for one in self.course.instructors.all()} - {""}
        message = _("%(text)s teaches this course, and is left out.")
        for one in self.roster.rows:
            if one.email in emails:
                note = in_row(one.place, message % {"text": quoted(one.name)})
                self.roster.notes.append(str(note))
        self.roster.rows = [one for one in self.roster.rows if one.email not in emails]

    @property
    def live(self) -> list[Step]:
        return [step for step in self.steps if step.student.repeats is None]

    @property
    def newcomers(self) -> list[Step]:
        return [step for step in self.live if step.enrolment is None]

    @property
    def new_groups(self) -> list[str]:
        names = dict.fromkeys(step.group for step in self.live if step.group)
        return [name for name in names if name not in self._groups]

    @property
    def fingerprint(self) -> str:
        """The same for as long as the plan is."""
        facts = [(s.digest(s.enrolment or s.earlier), s.is_accepted) for s in self.live]
        return sha256(repr(facts).encode()).hexdigest()

    @property
    def shown(self) -> str:
        """Each outcome that a preview of this plan shows, or offers."""
        planned = [step.digest(step.enrolment or step.earlier) for step in self.live]
        return " ".join(planned + [step.digest(step.offer) for step in self.live if step.offer])

    def is_within(self, shown: str) -> bool:
        """Leaving rows out, or accepting an offer, needs no second preview."""
        digests = set(shown.split())
        found = [step.digest(step.enrolment or step.earlier) in digests for step in self.live]
        return bool(found) and all(found)

    def _match(self, group: str) -> None:
        taken: dict[int, Student] = {}  # the row that each account is matched to
        # Those known by an ID go first, so that a namesake cannot take their place.
        for step in sorted(self.live, key=lambda step: not self._here.marked_like(step.student)):
            if not step.student.problems:
                self._find(step, taken, group)
            if step.enrolment is None:
                self._find_earlier(step, group)
            _take(step, taken)
        unlisted: dict[str, list[Enrolment]] = {}
        for one in self._enrolled:
            if one.student_id not in taken:
                unlisted.setdefault(group_key(one.group.name), []).append(one)
        spellings = {group_key(name): name for name in self._groups}
        for step in self.live:
            student = step.student
            if not (step.enrolment or step.earlier or step.offer or student.problems):
                self._find_misspelt(step, unlisted.get(group_key(student.group or group), []))
                _take(step, taken)
            name = student.group or (step.enrolment.group.name if step.enrolment else group)
            step.group = (
                name if name in self._groups else spellings.setdefault(group_key(name), name)
            )
            if not name and not student.problems:
                student.problems.append(_("No group is given."))

    def _offer(self, step: Step, found: Enrolment) -> bool:
        """Whether it is accepted. Only one who may rename a student is offered another name."""
        step.offer = found
        if step.offers_name and found.student_id not in self._in_care:
            step.offer = None
        step.is_accepted = step.offer is not None and step.offer_key in self._accepted
        return step.is_accepted

    def _find_misspelt(self, step: Step, unlisted: list[Enrolment]) -> None:
        student = step.student
        found = [
            one
            for one in unlisted
            if not _marks(one).keys() & student.marks.keys()
            and _is_misspelt(student.name, one.student.name)
        ]
        if len(found) == 1 and self._offer(step, found[0]):
            step.enrolment = found[0]

    def _find_earlier(self, step: Step, group: str) -> None:
        """A removed student gets their work back. A namesake never does."""
        student = step.student
        step.has_namesake = self._here.has_name_of(student) or self._left.has_name_of(student)
        marked = self._left.marked_like(student)
        named = [] if marked else self._left.named_like(student)
        if len(named) == 1:
            removal, wanted = self._removals[named[0].student_id], student.group or group
            # A removal by an earlier version kept no group and no ID to compare.
            is_sure = not student.marks if removal.pk is None else removal.group is None
            if removal.group is not None:
                is_sure = group_key(wanted) == group_key(removal.group.name)
            if is_sure or (step.offer is None and self._offer(step, named[0])):
                step.earlier = named[0]
                return
        if len(marked) == 1 and _has_another_id(marked[0], student):
            if step.offer is None and self._offer(step, marked[0]):
                step.earlier = marked[0]
            return
        known = marked or self._elsewhere.marked_like(student)
        if len(known) == 1 and _is_like(known[0].student.name, student.name):
            step.earlier, step.offer = known[0], None

    def _find(self, step: Step, taken: dict[int, Student], group: str) -> None:
        student, here = step.student, self._here
        found = here.marked_like(student)
        if not found:
            named = [one for one in here.named_like(student) if one.student_id not in taken]
            wanted = group_key(student.group or group)
            found = [one for one in named if group_key(one.group.name) == wanted]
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
        elif found:
            name = found[0].student.name
            is_sure = _is_like(name, student.name) and not _has_another_id(found[0], student)
            is_offered = _corrects(student.name, name) or not is_sure
            if (is_offered and self._offer(step, found[0])) or is_sure:
                step.enrolment = found[0]
            else:
                message = _("In this course, %(name)s has this ID or e-mail.")
                student.problems.append(message % {"name": name})

    def _is_listed(self, enrolment: Enrolment) -> bool:
        return (name_key(enrolment.student.name), group_key(enrolment.group.name)) in self._listed

    @transaction.atomic
    def carry_out(self) -> list[Enrolment]:
        """Returns the new enrolments."""
        if self.roster.problems:
            raise Refused(*self.roster.problems)
        for name in self.new_groups:
            self._groups[name] = self.course.groups.create(name=name)
        self._record()
        added = []
        by_group: dict[str, list[tuple[Enrolment, Student]]] = {}
        for step in self.live:
            enrolment = step.enrolment or self._admit(step, self._groups[step.group])
            if step.enrolment is None:
                added.append(enrolment)
            elif step.moves:
                enrolment.list_number = None
            for name, text in step.changes.items():
                setattr(enrolment, name, text)
            if step.is_accepted and step.offers_name:
                enrolment.student.name = step.student.name
                enrolment.student.save(update_fields=["name"])
            enrolment.group = self._groups[step.group]
            by_group.setdefault(step.group, []).append((enrolment, step.student))
        for listed in by_group.values():
            everybody = self._enrolled + added
            _number(listed, [one for one in everybody if one.group == listed[0][0].group])
            for enrolment, _student in listed:
                enrolment.save()
        return added

    def _admit(self, step: Step, group: Group) -> Enrolment:
        if step.earlier is not None:
            return enrol(step.earlier.student, group)
        return Enrolment(course=self.course, student=_account(step))

    def _record(self) -> None:
        if self._by is None:
            return
        course, by = self.course, self._by
        event = gettext_noop(
            "Imported a class list into %(groups)s. Added: %(added)s. Already there: %(known)s."
        )
        groups = ", ".join(dict.fromkeys(step.group for step in self.live))
        added = len(self.newcomers)
        record(course, by, event, groups=groups, added=added, known=len(self.live) - added)
        for step in self.live:
            name = step.student.name
            if step.offer and step.is_accepted and step.offers_name:
                event = gettext_noop("Corrected the name %(old)s to %(new)s.")
                record(course, by, event, old=step.offer.student.name, new=name)
            if step.enrolment and step.moves:
                event = gettext_noop("Moved %(name)s from group %(old)s to %(new)s.")
                record(course, by, event, name=name, old=step.enrolment.group, new=step.group)
            if step.restores:
                record(course, by, gettext_noop("Restored %(name)s by a class list."), name=name)


def _take(step: Step, taken: dict[int, Student]) -> None:
    if (found := step.enrolment or step.earlier) is not None:
        first = taken.setdefault(found.student_id, step.student)
        if first is not step.student:
            message = _("Row %(row)s is the same student.")
            step.student.problems.append(message % {"row": first.place})


def _account(step: Step) -> User:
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
