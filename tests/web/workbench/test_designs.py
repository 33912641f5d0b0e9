"""Running, saving, pinning, exchanging and printing designs, without JavaScript."""

import pytest
from django.utils.html import strip_tags

from calc.cases import Case
from calc.entering.draft import Draft
from calc.entering.form import Form
from calc.i18n import LANGUAGES
from calc.registry import SEQUENCES, solve
from shaftweb.workbench.examples import examples
from shaftweb.workbench.models import LONGEST_NAME, UNTOUCHED_KEPT, Design
from tests.cases import EXAMPLES, changed, example
from tests.course import account, client_of, pdf_text, run_jobs

from .bench import Controls, open_example, submit, upload, url

D = "given/segments/3/d"


@pytest.fixture
def user(db):
    return client_of(account("instructor", "Instructor 01", is_instructor=True))


def test_every_example_has_its_titles():
    assert examples().keys() == {path.stem for path in EXAMPLES.glob("*.json")}
    assert all(tuple(one.titles) == LANGUAGES for one in examples().values())


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_any_sequence_runs_from_its_page(user, sequence):
    page = user.post(url("new", sequence), follow=True)
    assert page.context["run"].solution is not None
    sent_back = Draft.posted(sequence, Controls(page.text).values, {})
    assert Form(sent_back).case() == Design.objects.get().case


def test_the_worked_solution_has_formulas_numbers_and_figures(user):
    design = open_example(user, "key-end")
    page = user.get(url("solution", design.pk))
    assert "2000·675" in strip_tags(page.text)
    assert "does not meet these conditions" in page.text
    (figure,) = page.context["run"].figures
    assert url("figure", design.pk, figure.key) in page.text


def test_a_refusal_stands_beside_its_field_and_nothing_typed_is_lost(user):
    design = open_example(user)
    response = submit(user, design, {D: "<b>6o", "given/overload": "3"}, "save")
    assert f'data-refusal="{D}">Write one number' in response.text
    assert not design.is_saved
    again = user.get(url("design", design.pk)).text
    assert 'value="&lt;b&gt;6o"' in again
    assert 'name="given/overload" value="3"' in again
    assert f'data-refusal="{D}">This must be greater' in submit(user, design, {D: "0"}).text
    for page in ("choices", "solution", "methods"):
        assert "This must be greater" in user.get(url(page, design.pk)).text


def test_a_refused_step_is_called_by_its_name_and_can_still_be_pinned(user):
    design = open_example(user, "key-wheel")
    assert "Length of the key: The hub is" in submit(user, design, {"given/hub_length": "7"}).text
    assert 'name="pin:key_type"' in user.get(url("choices", design.pk)).text


def test_saving_discarding_and_saving_a_copy(user):
    design = open_example(user, "key-wheel")
    submit(user, design, {"given/d": "65", "name": " Thick\n one "}, "save")
    assert (design.name, design.has_changes) == ("Thick one", False)
    submit(user, design, {"given/d": "70"})
    assert design.has_changes
    submit(user, design, action="discard")
    submit(user, design, {"given/d": "68"}, "save-copy")
    saved = {one.name: one.case.given["d"] for one in Design.objects.all()}
    assert saved == {"Thick one": 65, "Thick one (copy)": 68}
    table = user.get(url("compare"), {"design": [one.pk for one in Design.objects.all()]}).text
    assert "<td>65</td><td>68</td>" in table


def test_rename_copy_and_delete(user):
    design = open_example(user, "key-wheel")
    user.post(url("rename", design.pk), {"name": "Ключ"})
    user.post(url("rename", design.pk), {"name": " "})
    user.post(url("copy", design.pk))
    user.post(url("delete", design.pk))
    assert [(one.name, one.data) for one in Design.objects.all()] == [("Ключ (copy)", design.data)]


def test_designs_are_never_given_the_same_name(user):
    first, second = (open_example(user, "key-wheel") for _count in range(2))
    for _count in range(2):
        user.post(url("copy", first.pk))
    endings = [one.name.removeprefix(first.name) for one in Design.objects.order_by("pk")]
    assert endings == ["", " 2", " (copy)", " (copy) 2"]
    second.rename("x" * LONGEST_NAME)
    assert Design.objects.free_name(second.owner, second.name) == "x" * (LONGEST_NAME - 2) + " 2"


def test_a_typed_name_is_kept_on_the_way_to_another_page(user):
    design = open_example(user, "key-wheel")
    submit(user, design, {"name": design.name}, "solution")
    assert not design.is_saved
    submit(user, design, {"name": "Mine"}, "solution")
    assert design.name == "Mine"


def test_only_untouched_examples_make_way(user):
    touched = open_example(user, "key-wheel")
    submit(user, touched, {"given/T": "500"})
    for _count in range(UNTOUCHED_KEPT + 3):
        open_example(user, "key-end")
    assert Design.objects.count() == UNTOUCHED_KEPT + 2
    assert Design.objects.get(pk=touched.pk).case.given["T"] == 500


def test_pinning_and_unpinning(user):
    design = open_example(user, "shaft-drive-manual-8-unpinned")

    def choose(changes, action="run"):
        return submit(user, design, changes, action, "choices")

    choose({"pin:sigma_end": "0,4 ГПа", "pin:keyway_net": "false"}, "pin:S_allow")
    assert design.case.choices == {"sigma_end": 400, "keyway_net": False, "S_allow": 2.5}
    assert 'value="two"' in choose({"pin:S_allow": "two"}, "solution").text
    assert "This must be greater" in choose({"pin:sigma_end": "-1"}).text
    choose({"pin:keyway_net": ""}, "unpin:sigma_end")
    assert design.case.choices == {"S_allow": 2.5}
    submit(user, design, action="unpin:")
    assert design.case.choices == {}


def test_a_found_notch_is_adopted_and_a_remedy_applied(user):
    design = open_example(user)
    (view,) = submit(user, design, action="adopt:shoulder3").context["shafts"]
    assert design.case.given["sections"][-1]["z"] == 140
    best, name = view.remedies[0], view.critical.section.name
    run = submit(user, design, action=f"remedy:{best.key}").context["run"]
    assert run.solution.sheet.values[f"{name}.S"] == pytest.approx(best.S)


def test_a_reducer_shaft_opens_in_the_editor(user):
    design = open_example(user, "project-output-shaft")
    page = user.post(url("as_shaft", design.pk), follow=True).context
    assert page["is_editor"]
    assert page["shafts"][0].critical.S == pytest.approx(
        solve(design.case).sheet.values["shaft.S_min"], rel=1e-5
    )


def test_a_method_that_cannot_check_the_shaft_says_why(user):
    page = user.get(url("methods", open_example(user, "shaft-drive-manual-8").pk)).text
    assert "Cannot be calculated: tabular." in page
    assert "The fillet needs a step" in page


def test_export_and_import(user):
    design = open_example(user, "shaft-manual-4-1")
    user.post(url("rename", design.pk), {"name": 'Вал "1"/2'})
    response = user.get(url("export", design.pk))
    assert "%D0%92%D0%B0%D0%BB%201%202.json" in response["Content-Disposition"]
    user.post(url("import"), upload(response.content))
    imported = Design.objects.latest("pk")
    assert (imported.name, imported.case) == ("mine", Case.from_json(example("shaft-manual-4-1")))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"{", "not valid JSON"),
        (b" " * 2_000_001, "too large"),
        ({"sequence": "crane", "given": {}}, "sequence: This must be one of"),
        (changed({"loads.0.Fr": "x"}).to_json(), "loads[wheel].Fr: This must be a number"),
        (changed({}, {"nothing": float("nan")}).to_json(), "cannot be stored"),
    ],
    ids=range(5),
)
def test_a_bad_file_is_refused(user, content, words):
    assert words in user.post(url("import"), upload(content)).text
    assert not Design.objects.exists()


def test_the_report_is_made_in_the_background_and_follows_the_design(user):
    design = open_example(user, "key-wheel")
    user.post(url("report", design.pk))
    assert "waiting its turn" in user.get(url("solution", design.pk)).text
    run_jobs()
    text = pdf_text(user.get(url("report_pdf", design.pk)).getvalue())
    assert "Key under a wheel" in text
    assert "675" in text
    submit(user, design, {"given/T": "500"})
    assert user.get(url("report_pdf", design.pk)).status_code == 302


@pytest.mark.parametrize(
    ("page", "action"),
    [*(("design", a) for a in ("run", "save", "discard", "export")), ("choices", "unpin:")],
)
def test_an_outdated_page_without_scripts_changes_nothing(course, page, action):
    design = open_example(course.teacher)
    old = Controls(course.teacher.get(url(page, design.pk)).text).values
    submit(course.teacher, design, {"given/overload": "3", "choices": '{"S_allow": 2}'})
    newer = design.data, design.unsaved
    for _again in range(2):
        answer = course.teacher.post(url(page, design.pk), old | {"action": action})
        assert "changed in another tab" in answer.text
        old = Controls(answer.text).values
    design.refresh_from_db()
    assert (design.data, design.unsaved) == newer
