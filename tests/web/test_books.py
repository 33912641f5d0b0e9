"""Choosing, saving, copying, exporting and importing a course's books."""

import json
from random import Random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calc.authoring.soundness import touched_sequences
from calc.books import SHIPPED, read_book
from calc.cases import Case
from calc.importing.template import sample_rows
from calc.recipe import Lots
from calc.registry import solve
from calc.sheet import CaseError
from calc.variants import full_recipe
from shaftweb.assignments.models import Variant
from shaftweb.assignments.ready_made import draft
from shaftweb.books.drafts import StaleDraft, change_draft, discard_draft, new_textbook
from shaftweb.books.models import Textbook
from shaftweb.editions import save_edition
from shaftweb.imports.models import VariantTable
from shaftweb.issuing import issue
from tests.course import client_of
from tests.imports.acting import send

from .test_editions import AREA, KEY, RIGHT, WHOLE_LENGTH, rule

# No project holds splines, so a book about them alone is quick to try.
CITED = {"title": "Guide", "rules": [rule("sigma_crush", "spline", source="p. 44")]}
HOPELESS = {"title": "Guide", "rules": [rule("sigma_crush", "spline", formula="1000000 * T")]}
FACTORS = {"title": "Factors", "rows": [{"z": 1, "K": 1.1, "a": 2}, {"z": 2, "K": 1.25, "a": 3}]}
EXAMPLE = {"title": "Пример 1", "sequence": "key", "given": KEY, "choices": {}, "printed": RIGHT}


@pytest.fixture
def textbook(course):
    return new_textbook(course.course, course.instructor, {"title": "Guide"}, is_main=True)


def assignment_of(course, sequence, **settings):
    assignment = draft(course, sequence)
    vars(assignment).update(settings)
    assignment.save()
    return assignment


def shelf(course):
    return reverse("course-books", args=[course.course.pk])


def upload(content):
    content = content if isinstance(content, bytes) else json.dumps(content).encode()
    return SimpleUploadedFile("book.json", content)


def test_a_new_course_is_asked_for_its_book(course):
    address, data = reverse("new_course"), {"title": "New", "time_zone": "UTC"}
    assert course.teacher.get(address).text.count("Partly recalled") == len(SHIPPED)
    assert course.teacher.post(address, data | {"book": "nobody"}).status_code == 200
    course.teacher.post(address, data)
    assert not Textbook.objects.exists()
    page = course.teacher.post(address, data | {"book": "chernavsky"}, follow=True)
    textbook = page.context["textbook"]
    assert textbook.latest.book.base is SHIPPED["chernavsky"]
    assert "partly recalled" in page.text
    assert reverse("book-examples", args=[textbook.pk]) in page.text


def test_saving_twice_makes_one_edition_and_a_stale_tab_none(course, textbook):
    other_tab = Textbook.objects.get()
    change_draft(textbook, 0, CITED)
    assert "unsaved changes" in course.teacher.get(reverse("course", args=[course.course.pk])).text
    with pytest.raises(StaleDraft):
        change_draft(other_tab, 0, {})
    with pytest.raises(StaleDraft):
        save_edition(other_tab, course.colleague, 0)
    edition = save_edition(textbook, course.instructor, 1)
    assert save_edition(textbook, course.instructor, 1) == edition
    assert (edition.number, edition.book.to_json()) == (2, CITED)
    with pytest.raises(TypeError):
        edition.save()


def test_a_book_without_a_sound_variant_is_refused_and_its_draft_kept(course, textbook):
    change_draft(textbook, 0, HOPELESS)
    with pytest.raises(CaseError, match=r"no sound variant of “.*[Ss]plin.*”\. \w+"):
        save_edition(textbook, course.instructor, 1)
    textbook.refresh_from_db()
    assert (textbook.latest.number, json.loads(textbook.draft)) == (1, HOPELESS)
    discard_draft(textbook)
    assert not textbook.has_unsaved_changes


@pytest.mark.parametrize("is_imported", [False, True])
def test_an_assignments_own_data_are_tried(course, textbook, is_imported):
    pinned = "" if is_imported else "T = 77"
    assignment = assignment_of(course.course, "spline", title="Hubs", common_given=pinned)
    if is_imported:
        given = assignment.calculation.draw_variant(usual_lots(assignment)) | {"T": 77}
        VariantTable.store(assignment, {1: {("given", key): v for key, v in given.items()}})
    only_there = rule("sigma_crush", "spline", formula="if(abs(T - 77) < 0.01, 1000000, 1)")
    change_draft(textbook, 0, {"rules": [only_there]})
    with pytest.raises(CaseError, match="the assignment “Hubs”"):
        save_edition(textbook, course.instructor, 1)
    assignment.takes_no_book = True
    assignment.save()
    assert save_edition(textbook, course.instructor, 1).number == 2


def usual_lots(assignment):
    return Lots(Random(0), full_recipe(assignment.calculation, {}))


def test_a_book_touches_the_projects_that_hold_what_it_changes():
    def touched(data):
        return [sequence.name for sequence in touched_sequences(read_book(data))]

    assert touched({}) == []
    assert touched({"rules": AREA}) == ["key", "reducer-shaft", "course-project"]
    by_table = touched({"tables": {"bearing-catalogue": {"rows": []}}})
    assert {"bearing", "course-project"} <= set(by_table)
    assert "v-belt" not in by_table


def test_two_courses_mark_the_same_answers_by_their_own_books(course):
    other = course.outsider.courses_taught.get()
    other.enrolments.create(group=other.groups.create(name="A"), student=course.student)
    work = {}
    for one, rules in ((course.course, WHOLE_LENGTH), (other, AREA)):
        textbook = new_textbook(one, course.instructor, {"rules": rules}, is_main=True)
        issue(assignment := assignment_of(one, "key"), Random(0), course.student)
        variant = assignment.variants.get()
        assert (variant.edition, "book" in variant.data) == (textbook.latest, False)
        assignment.variants.update(data={"sequence": "key", "given": KEY})
        work[variant.pk] = "wrong" if rules is WHOLE_LENGTH else "correct"
    for course.pk, verdict in [*work.items()] * 2:
        fields = course.check("keys", RIGHT)
        assert (fields["tau_shear"].verdict, "A" in fields) == (verdict, verdict == "correct")


def settings_of(course, assignment, **changes):
    address = reverse("edit_assignment", args=[assignment.pk])
    form = course.teacher.get(address).context["form"]
    data = {}
    for name in form.fields.keys() - {"book"}:
        value = form[name].value()
        if name.startswith("recipe_") and isinstance(value, list):
            data |= {f"{name}_{index}": end for index, end in enumerate(value)}
        elif value is not None:
            data[name] = value
    page = course.teacher.post(address, data | changes)
    assignment.refresh_from_db()
    return page


def test_an_assignment_may_take_another_book_or_none(course, textbook):
    other = new_textbook(course.course, course.instructor, {"title": "Other", "rules": AREA})
    foreign = new_textbook(course.outsider.courses_taught.get(), course.outsider, {})
    assignment = assignment_of(course.course, "key")
    assert assignment.edition == textbook.latest
    assert settings_of(course, assignment, book=foreign.pk).status_code == 200
    assert settings_of(course, assignment, book=other.pk).status_code == 302
    assert settings_of(course, assignment).status_code == 302  # as a released page posts it
    assert assignment.edition == other.latest
    course.teacher.post(reverse("preview", args=[assignment.pk]))
    assert "A" in solve(assignment.variants.get().case).sheet.steps
    settings_of(course, assignment, book="none")
    assert assignment.book is None
    course.teacher.post(reverse("delete-book", args=[other.pk]))
    assert list(course.course.textbooks.all()) == [textbook]


def test_a_course_cannot_take_a_book_that_spoils_an_assignment(course):
    hopeless = new_textbook(course.course, course.instructor, HOPELESS)
    assignment_of(course.course, "spline", title="Hubs")
    page = course.teacher.post(reverse("follow-book", args=[hopeless.pk]), follow=True)
    assert "Hubs" in str(*page.context["messages"])
    assert Textbook.of(course.course) is None


def test_a_table_of_variants_may_name_the_books_own_steel(course):
    steel = {"grade": "X1", "name_ru": "X1", "steel_class": "carbon", "HB_min": 200}
    steel |= {"sigma_u_MPa": 700, "sigma_y_MPa": 500, "tau_y_MPa": 280, "psi_tau": 0.09}
    steel |= {"sigma_end_MPa": 330, "tau_end_MPa": 190}
    assignment = assignment_of(course.course, "reducer-shaft", common_given="")
    address = reverse("variant_table", args=[assignment.pk])
    rows = [row[1:2] + row[3:4] for row in sample_rows("reducer-shaft")[1:]]
    rows = [*(row for row in rows if not row[0].startswith("material")), ("material.grade", "X1")]
    text = "\n".join(f"{key}\t{cell}" for key, cell in [("Variant", 1), *rows])
    assert "X1" in str(*send(course.teacher, address, text).context["problems"])
    data = {"tables": {"steel-grades": {"rows": [steel]}}}
    new_textbook(course.course, course.instructor, data, is_main=True)
    page = send(course.teacher, address, text)
    assert page.context["problems"] == []
    course.teacher.post(address, {"upload": page.context["upload"].pk, "confirm": ""})
    issue(assignment, Random(0), course.student)
    sheet = solve(Variant.objects.get(assignment=assignment).case).sheet
    assert 700 in [step.value for key, step in sheet.steps.items() if key.endswith("sigma_u")]


def test_a_copy_of_a_course_has_books_of_its_own(course, textbook):
    other = new_textbook(course.course, course.instructor, CITED)
    other.examples.create(**EXAMPLE)
    change_draft(other, 0, HOPELESS)
    assignment_of(course.course, "spline", textbook_id=other.pk)
    client_of(course.colleague).post(
        reverse("copy_course", args=[course.course.pk]), {"title": "N"}
    )
    twin = course.colleague.courses_taught.get(title="N")
    main, second = twin.textbooks.all()
    assert (main.is_main, second.draft, second.latest.text) == (
        True,
        other.draft,
        other.latest.text,
    )
    assert second.examples.get().printed == RIGHT
    # The first was issued by our own method, and its copy starts afresh.
    assert [one.edition for one in twin.assignments.all()] == [main.latest, second.latest]


def test_only_ones_own_books_are_offered_for_copying(course, textbook):
    foreign = new_textbook(course.outsider.courses_taught.get(), course.outsider, CITED)
    assert course.teacher.post(shelf(course), {"source": f"copy-{foreign.pk}"}).status_code == 200
    assert "Give the book a title" in course.teacher.post(shelf(course), {"source": "empty"}).text
    course.teacher.post(shelf(course), {"source": f"copy-{textbook.pk}", "title": "<b>Mine</b>"})
    course.teacher.post(shelf(course), {"source": "gost-1284"})
    titles = ["Guide", "<b>Mine</b>", str(SHIPPED["gost-1284"].title)]
    assert list(map(str, course.course.textbooks.all())) == titles
    assert "<b>" not in course.teacher.get(shelf(course)).text


def test_an_exported_book_fits_a_case_and_comes_back_whole(course):
    original = new_textbook(course.course, course.instructor, CITED | {"tables": {"f": FACTORS}})
    original.examples.create(**EXAMPLE)
    address = reverse("edition-file", args=[original.pk, 1])
    alone = json.loads(course.teacher.get(address).getvalue())
    assert (
        Case.from_json({"sequence": "key", "given": KEY, "book": alone}).book
        == original.latest.book
    )
    content = course.teacher.get(address + "?examples").getvalue()
    course.teacher.post(shelf(course), {"file": upload(content.decode().encode("utf-16"))})
    copy = course.course.textbooks.last()
    assert (copy.pk != original.pk, copy.latest.text) == (True, original.latest.text)
    into_draft = {"file": upload(content), "revision": copy.revision}
    assert course.teacher.post(reverse("book-editions", args=[copy.pk]), into_draft).url
    assert list(copy.examples.values(*EXAMPLE)) == [EXAMPLE]


def test_an_unsound_file_becomes_a_draft_to_mend(course):
    page = course.teacher.post(shelf(course), {"file": upload(HOPELESS)}, follow=True)
    assert "no sound variant" in page.text
    textbook = Textbook.objects.get()
    assert (textbook.latest.book.rules, textbook.draft_book.to_json()) == ((), HOPELESS)


def test_replacing_the_draft_spares_unsaved_changes_and_other_tabs(course, textbook):
    address = reverse("book-editions", args=[textbook.pk])
    change_draft(textbook, 0, CITED)
    for data in ({"revision": 1}, {"revision": 0, "discard": "on"}):
        course.teacher.post(address, data | {"edition": 1})
        assert Textbook.objects.get().has_unsaved_changes
    course.teacher.post(address, {"revision": 1, "discard": "on", "edition": 1})
    assert not Textbook.objects.get().has_unsaved_changes


def test_a_bad_file_is_refused_with_its_cause(course):
    causes = [
        (b'{"title": "A",\n "rules": [,]}', "line 2"),
        ('{"title": "Пособие"}'.encode("cp1251"), "UTF-8"),
        (b'{"rules": [], "rules": []}', "given twice"),
        (b"PK\x03\x04", "spreadsheet"),
        (b"[" * 100_000, "holds no book"),
        (b'{"title": "\\ud800"}', "not valid text"),
        ({"sequence": "key", "given": KEY}, "holds no book"),
        ({"rulez": []}, "rules"),
        ({"rules": [rule("tau_sheer", formula="1")]}, "Rule 1"),
        ({"book": {}, "examples": [EXAMPLE | {"sequence": "lathe"}]}, "Worked example 1"),
        ({"book": {}, "examples": [EXAMPLE | {"given": {"T": float("nan")}}]}, "nor a number"),
    ]
    for content, cause in causes:
        form = course.teacher.post(shelf(course), {"file": upload(content)}).context["form"]
        assert cause in form.errors["file"][0]
    assert not Textbook.objects.exists()


def test_what_is_done_with_a_book_goes_into_the_history(course):
    textbook = new_textbook(course.course, course.instructor, {"title": "Guide"})
    rule = {"in": ["key"], "step": "sigma_allow", "between": [90, 130]}
    change_draft(textbook, 0, {"title": "Guide", "rules": [rule]})
    save_edition(textbook, course.instructor, 1)
    for route, pk in (("follow-book", textbook.pk), ("follow-no-book", course.course.pk)):
        course.teacher.post(reverse(route, args=[pk]))
        course.teacher.post(reverse(route, args=[pk]))
    course.teacher.post(reverse("delete-book", args=[textbook.pk]))
    assert [str(event) for event in course.course.events.all()][:4] == [
        "Deleted the book “Guide”.",
        "Returned the course to ShaftWeb’s own method.",
        "Made the course follow the book “Guide”.",
        "Saved edition 2 of the book “Guide”.",
    ]
    assert (
        "Deleted the book"
        in course.teacher.get(reverse("course_history", args=[course.course.pk])).text
    )
