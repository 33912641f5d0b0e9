"""Sign-in cards: one-time codes with which a student sets a password, and who may give one out.

The code calls a card a `Slip`. Users never read that word for it: to them a slip is a mistake.

Whoever holds a code can open the account. So an instructor has one only for an account that holds
nothing beyond their own courses, both when the code is made and when it is used.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac

from shaftweb.accounts.models import READABLE, User, readable_secret

from .models import Course, Enrolment, SignInCode

VALID_FOR = timedelta(days=30)
CODE_LENGTH = 12  # 59 bits, too many to guess
# A code may be typed in the Cyrillic layout.
_TO_LATIN = str.maketrans("АВСЕНКМРТХУ", "ABCEHKMPTXY")


@dataclass(frozen=True)
class Slip:
    enrolment: Enrolment
    code: str
    expires_at: datetime


def plain_code(typed: str) -> str:
    return re.sub(r"[\s‐-―-]", "", typed).upper().translate(_TO_LATIN)


def _digest(text: str) -> str:
    # Stored codes depend on this salt, so it stays as it is even if the module moves.
    return salted_hmac("shaftweb.courses.slips", text, algorithm="sha256").hexdigest()


def in_care_of(instructor: User) -> QuerySet[User]:
    """The students whose every course, and every piece of work, is this instructor's."""
    other_courses = Course.objects.exclude(instructors=instructor)
    enrolments = Enrolment.objects.filter(student=OuterRef("pk"))
    return User.objects.filter(
        Exists(enrolments),
        ~Exists(enrolments.filter(course__in=other_courses)),
        ~Exists(other_courses.filter(assignments__variants__student=OuterRef("pk"))),
        is_instructor=False,
        is_active=True,
        courses_taught=None,
    )


@transaction.atomic
def new_slips(
    enrolments: Sequence[Enrolment], by: User, *, mailed: bool = False, seed: str = ""
) -> list[Slip]:
    """For the students in the instructor's care. A printed card voids their earlier codes.

    The codes follow from the secret `seed`, so whoever keeps it can have them from `slips_of`.
    """
    seed = seed or readable_secret(32)
    allowed = set(in_care_of(by).values_list("pk", flat=True))
    expires_at = timezone.now() + VALID_FOR
    slips = [Slip(e, _code(seed, e), expires_at) for e in enrolments if e.student_id in allowed]
    if not mailed:
        _void(slip.enrolment.student for slip in slips)
    SignInCode.objects.bulk_create(
        SignInCode(
            student=slip.enrolment.student,
            digest=_digest(plain_code(slip.code)),
            password_digest=_digest(slip.enrolment.student.password),
            by=by,
            expires_at=expires_at,
        )
        for slip in slips
    )
    return slips


def slips_of(seed: str, course: Course, by: User) -> list[Slip]:
    """Those made from this seed that still work."""
    enrolments = course.enrolments.filter(student__in=in_care_of(by))
    stored = SignInCode.objects.filter(by=by, expires_at__gt=timezone.now())
    codes = {code.digest: code for code in stored}
    slips = []
    for enrolment in enrolments.select_related("student", "group"):
        text = _code(seed, enrolment)
        code = codes.get(_digest(plain_code(text)))
        if code and code.password_digest == _digest(enrolment.student.password):
            slips.append(Slip(enrolment, text, code.expires_at))
    return slips


def _code(seed: str, enrolment: Enrolment) -> str:
    keyed = salted_hmac("sign-in code", str(enrolment.student_id), seed, algorithm="sha256")
    number, base = int.from_bytes(keyed.digest(), "big"), len(READABLE)
    letters = "".join(READABLE[number // base**place % base] for place in range(CODE_LENGTH))
    return "-".join(re.findall("....", letters.upper()))


def _void(students: Iterable[User]) -> None:
    SignInCode.objects.filter(student__in=list(students)).delete()


def holder_of(typed: str) -> User | None:
    """A code is void once the password has changed, by whatever way."""
    codes = SignInCode.objects.filter(expires_at__gt=timezone.now())
    code = codes.filter(digest=_digest(plain_code(typed))).first()
    if code is None:
        return None
    student = in_care_of(code.by).filter(pk=code.student_id).first()
    return student if student and code.password_digest == _digest(student.password) else None


@transaction.atomic
def redeem(typed: str, student: User) -> bool:
    """Saves the student's new password and e-mail, unless the code was used in the meantime."""
    User.objects.select_for_update().get(pk=student.pk)
    if holder_of(typed) != student:
        return False
    student.save(update_fields=["password", "email"])
    _void([student])
    return True
