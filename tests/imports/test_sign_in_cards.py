import re
from datetime import timedelta

from django.test import Client
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.html import strip_tags

from shaftweb.courses.models import SignInCode
from tests.course import PASSWORD, account, client_of, run_jobs

from .acting import enrol

NEW = "another-password-for-tests"


def claim(code, client=None, **more):
    data = {"code": code, "new_password1": NEW, "new_password2": NEW} | more
    return (client or Client()).post(reverse("claim"), data).status_code == 302


def reset(course, student, client=None):
    address = reverse("student_slip", args=[course.course.enrolments.get(student=student).pk])
    return next(
        (slip.code for slip in (client or course.teacher).post(address).context["slips"]), ""
    )


def enrol_elsewhere(course, student):
    other = course.outsider.courses_taught.get()
    group, _created = other.groups.get_or_create(name="X")
    return other.enrolments.create(group=group, student=student, email=student.email)


def test_a_card_sets_a_password_once(course):
    page = enrol(course, "Name,Email,Group\nA Sample,a@example.org,G")
    (slip,), client = page.context["slips"], Client()
    assert slip.code in page.text
    assert "no-store" in page["Cache-Control"]
    assert slip.code.replace("-", "") not in str(list(SignInCode.objects.values()))
    assert not claim(slip.code, new_password2="")
    assert claim(slip.code.lower().replace("-", " "), client, email="own@example.org")
    student = client.get("/").context["user"]
    assert (student.name, student.email) == ("A Sample", "own@example.org")
    assert student.check_password(NEW)
    assert not claim(slip.code)


def test_a_guesser_of_codes_is_stopped_and_those_who_follow_their_links_are_not(course):
    address, code, guesser = reverse("claim"), reset(course, course.student), Client()
    tried = [guesser.get(address, {"code": guess}).status_code for guess in (*"ABCDEFGH", code)]
    assert tried == [200] * 8 + [429]
    assert not claim(code, guesser)
    assert {Client().get(address, {"code": "used"}).status_code for _browser in range(9)} == {200}
    assert claim(code)


def test_a_reset_and_what_voids_its_code(course):
    first, second = reset(course, course.student), reset(course, course.student)
    assert not claim(first)
    SignInCode.objects.update(expires_at=timezone.now())
    assert not claim(second)
    code = reset(course, course.student)
    course.student.set_password(PASSWORD)
    course.student.save()
    assert not claim(code)
    code = reset(course, course.student, client_of(course.colleague))
    course.course.instructors.remove(course.colleague)
    assert not claim(code)
    learner = client_of(course.student)
    assert claim(reset(course, course.student))
    assert learner.get("/").status_code == 302


def test_a_reset_never_opens_another_course(course):
    code = reset(course, course.student)
    elsewhere = enrol_elsewhere(course, course.student)
    assert not claim(code)
    assert not reset(course, course.student)
    data = {"name": "Renamed", "group": course.group.pk, "email": "mine@example.org"}
    own = course.group.enrolments.get(student=course.student)
    assert course.teacher.post(reverse("enrolment", args=[own.pk]), data).status_code == 302
    course.student.refresh_from_db()
    assert (course.student.name, course.student.email) == ("Student 01", "")
    assignment = elsewhere.course.assignments.create(title="T", sequence="shaft")
    assignment.variants.create(student=course.student, number=1, data={})
    elsewhere.delete()
    assert not reset(course, course.student)


def test_a_roster_reaches_no_stranger_and_no_instructor(course):
    stranger = account("stranger", "Student 08", email="s@example.org")
    enrol_elsewhere(course, stranger)
    teacher = account("teacher", "Instructor 04", email="t@example.org", is_instructor=True)
    course.group.enrolments.create(course=course.course, student=teacher)
    text = "Name,Email,Group\nStudent 08,s@example.org,ME-1\nInstructor 04 X,t@example.org,ME-1"
    (slip,) = enrol(course, text).context["slips"]
    assert claim(slip.code)
    assert not reset(course, teacher)
    for user, name in ((stranger, "Student 08"), (teacher, "Instructor 04")):
        user.refresh_from_db()
        assert (user.name, user.check_password(PASSWORD), user.enrolments.count()) == (
            name,
            True,
            1,
        )


def test_ones_own_student_keeps_the_account_next_term(course):
    course.group.enrolments.filter(student=course.student).update(student_number="0011")
    course.course = course.instructor.courses_taught.create(title="Next term")
    assert enrol(course, "Name,ID,Group\nStudent 01,0011,G").status_code == 302
    assert course.course.enrolments.get().student == course.student


def test_links_are_mailed_where_mail_is_set_up(course, settings, mailoutbox):
    settings.SENDS_MAIL = False
    enrol(course, "Name,Email\nA Sample,a@example.org\nB Sample,", group="ME-1")
    run_jobs()
    assert not mailoutbox
    settings.SENDS_MAIL = True
    slips = course.teacher.post(reverse("group_slips", args=[course.group.pk])).context["slips"]
    run_jobs()
    (mail,) = mailoutbox
    assert (len(slips), mail.to) == (2, ["a@example.org"])
    link, code = re.search(r"(http\S+code=(\S+))", mail.body).groups()
    assert "A Sample" in Client().get(link).text
    assert claim(code)
    assert not claim(slips[0].code)


def test_no_page_calls_a_card_a_slip(course):
    cards = enrol(course, "Name,Group\nStudent 09,ME-1")
    seat = course.group.enrolments.get(student=course.student)
    for page in (
        cards,
        Client().get(reverse("login")),
        Client().get(reverse("claim")),
        course.teacher.get(reverse("group", args=[course.group.pk])),
        course.teacher.get(reverse("enrolment", args=[seat.pk])),
    ):
        questions = re.findall('data-confirm="(.*?)"', page.text)
        words = " ".join([strip_tags(page.text), *questions]).lower()
        assert "sign-in card" in words
        assert "slip" not in words


def test_a_card_that_a_release_printed_still_works(course):
    def digest(text):
        return salted_hmac("shaftweb.courses.slips", text, algorithm="sha256").hexdigest()

    SignInCode.objects.create(
        student=course.student,
        digest=digest("ABCDEFGHJKMN"),
        password_digest=digest(course.student.password),
        by=course.instructor,
        expires_at=timezone.now() + timedelta(days=1),
    )
    assert claim("ABCD-EFGH-JKMN")


def test_cards_survive_a_reload_and_a_switch_of_language_and_are_not_stored(course):
    client = client_of(course.instructor)
    added = {"students": "Яковенко Ян\nЄвтух Ія\nАбрамов Лев"}
    group = reverse("group", args=[course.group.pk])
    address = client.post(group, added, headers={"Accept": "text/html"}).url

    def shown(client=client, address=address):
        return {s.enrolment.student.name: s.code for s in client.get(address).context["slips"]}

    codes = shown()
    assert list(codes) == ["Абрамов Лев", "Євтух Ія", "Яковенко Ян"]
    page = client.post(reverse("set_language"), {"language": "uk", "next": address}, follow=True)
    assert 'lang="uk">' in page.text
    assert "no-store" in page["Cache-Control"]
    assert all(code in page.text for code in codes.values())
    stored = str([list(SignInCode.objects.values()), dict(client.session)]).replace("-", "")
    batch = re.search(r"batch=(\w+)", address)[1]
    assert not any(secret.replace("-", "") in stored for secret in (batch, *codes.values()))
    assert shown(address=address.replace(batch, "another")) == {}
    assert shown(client_of(course.colleague)) == shown(client_of(course.instructor)) == {}
    assert claim(codes.pop("Євтух Ія"))
    assert shown() == codes
    client.post(reverse("group_slips", args=[course.group.pk]))
    assert shown() == {}
    assert client.get(address).context["are_some_gone"]
