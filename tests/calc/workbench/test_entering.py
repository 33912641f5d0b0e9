"""Forms ask for all that the sequences read, and give back the case that they were given."""

import re

import pytest
from django.utils import translation

from calc.cases import Case
from calc.containment import HOLDS, solvers_of
from calc.entering.catalogue import INPUTS
from calc.entering.draft import Draft, option_text, unfolded
from calc.entering.form import Form
from calc.entering.pins import own_case
from calc.entering.rows import change_rows
from calc.entering.shoulders import follow_shoulders
from calc.i18n import LANGUAGES
from calc.marking import mark
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError, Fields
from calc.sheet.inputs import Group, Rows, Select
from tests.cases import EXAMPLES, changed, example, generated

NAMES = sorted(path.stem for path in EXAMPLES.glob("*.json"))
SIZES = {"d": 35, "D": 72, "B": 17, "C": 30000, "C0": 20000, "e": 0.4, "X": 0.4, "Y": 1.5}
RAISERS = [
    {"type": "groove", "r": 1, "d_root": 58},
    {"type": "splines", "d_root": 58},
    {"type": "hole", "a": 6},
]
PROPORTIONS = [{"type": "hole", "a_d": 0.1}, {"type": "splines"}, {"type": "fit"}]
# What no example has.
RARE = [
    changed({"own_bearing": {"type": "tapered", **SIZES}}, name="bearing-example-9"),
    changed({"own_bearing": {"type": "angular", "angle": 20, **SIZES}}, name="bearing-example-9"),
    changed({"own_motor": {"P": 5.5, "n": 1440, "d": 32, "l": 80}}, name="drive-crank"),
    changed({"sections.0.raisers": RAISERS, "loads.1.T": "balance"}),
    changed({"distributed": [{"name": "q", "z1": 10, "z2": 50, "qy": -3}]}),
    changed({"raisers": PROPORTIONS}, name="fatigue-manual-unpinned"),
    changed({"overhang": {"type": "gear", "d": 120, "m": 4}}, name="project-output-shaft"),
]


def through_the_page(case):
    texts = Form(Draft.of(case)).texts
    return Form(Draft.posted(case.sequence, texts, dict(case.choices), case.book)).case()


def typed(changes, case=None):
    case = case or changed()
    texts = Form(Draft.of(case)).texts | {f"given/{name}": text for name, text in changes.items()}
    return Form(Draft.posted(case.sequence, texts, {}))


def every_input(inputs, path=""):
    for one in unfolded(inputs):
        if isinstance(one, Group | Rows):
            yield from every_input(one.inputs, f"{path}{one.key}.")
        yield f"{path}{one.key}".rstrip("."), one


@pytest.mark.parametrize("name", NAMES)
def test_an_example_survives_the_form(name):
    case = Case.from_json(example(name))
    for language in LANGUAGES:
        with translation.override(language):
            again = through_the_page(case)
            assert again == case
            assert Form(Draft.of(again)).texts == Form(Draft.of(case)).texts


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_the_form_has_every_field_and_option_that_is_read(sequence, monkeypatch):
    cases = [Case.from_json(example(name)) for name in NAMES] + RARE
    cases = [case for case in cases if case.sequence == sequence]
    cases = cases + ([] if sequence in HOLDS else generated(1, 1, sequence))
    asked, opened = {}, []

    def note(fields, key, options=()):
        # The data that one sequence hands to another are not the user's.
        if any(fields._data is data for data in opened):
            path = re.sub(r"\[.*?\]", "", fields.path + key)
            asked.setdefault(path, set()).update(map(option_text, options))

    def watch(method, noting):
        original = getattr(Fields, method)

        def watched(self, key, *args):
            noting(self, key, *args)
            return original(self, key, *args)

        monkeypatch.setattr(Fields, method, watched)

    def open_also(fields, name, data):
        if not fields.path.endswith("shaft.") and any(fields._data is one for one in opened):
            opened.append(data)

    watch("__contains__", note)
    watch("option", lambda fields, key, options, *_default: note(fields, key, options))
    watch("_open", open_also)
    for case in cases:
        assert through_the_page(case).given == {k: v for k, v in case.given.items() if v != []}
        opened.append(case.given)
        solve(case)

    offered = dict(reversed(list(every_input(INPUTS[sequence]))))
    assert len(asked) > 4
    assert not asked.keys() - offered.keys()
    for path, options in asked.items():
        if options:
            assert isinstance(offered[path], Select), path
            assert options <= set(map(option_text, offered[path].options)), path


@pytest.mark.parametrize("language", ["ru", "uk"])
def test_every_label_is_translated(language):
    with translation.override(language):
        for inputs in INPUTS.values():
            for path, one in every_input(inputs):
                assert re.search("[а-яі]", str(one.label)), path
                for label in getattr(one, "options", {}).values():
                    assert not re.search("[a-z]{3}|%", str(label)), path


def test_numbers_are_read_as_on_the_worksheet():
    form = typed({"loads/0/Ft": "4,5 кН", "loads/0/Fr": "1 800,5", "loads/1/T": "Баланс"})
    wheel, coupling = form.case().given["loads"]
    assert (wheel["Ft"], wheel["Fr"], coupling["T"]) == (4500, 1800.5, "balance")


def test_each_unreadable_field_is_marked():
    form = typed({"segments/1/d": "abc", "loads/0/Ft": "3 kg", "method": "guess"})
    with pytest.raises(CaseError):
        form.case()
    names = [control.name for control in form.refused]
    assert names == ["given/segments/1/d", "given/loads/0/Ft", "given/method"]


@pytest.mark.parametrize(
    ("name", "field", "text", "refused"),
    [
        ("shaft-manual-4-1", "segments/2/d", "-1", None),
        ("shaft-manual-4-1", "loads/1/z", "900", None),
        ("shaft-manual-4-1", "loads/1/name", "wheel", None),
        ("shaft-manual-4-1", "sections/0/raisers/0/t1", "40", None),
        ("shaft-manual-4-1", "loads/1/T", "5", "loads"),
        ("bearing-example-9", "left.Fr", "100", None),
        ("drive-crank", "stages/1/", "", None),
        ("project-output-shaft", "overload", "0", None),
        ("project-output-shaft", "gear/kind", "", None),
        ("project-helical-reducer", "P_out", "300", None),
        ("tolerance-output-shaft", "surfaces/5/d", "3", None),
    ],
)
def test_a_refusal_finds_its_field(name, field, text, refused):
    form = typed({field: text}, changed(name=name))
    with pytest.raises(CaseError) as error:
        solve(form.case())
    assert form.refuse(error.value).name == f"given/{refused or field}"


def test_a_refusal_calls_other_fields_by_their_labels():
    form = typed({"omega2": "20"}, changed(name="gear-spur"))
    with pytest.raises(CaseError) as error:
        solve(form.case())
    assert "“Angular speed of the wheel, rad/s”" in form.refuse(error.value).refusal


def test_a_field_that_no_longer_applies_leaves_the_case_and_keeps_its_text():
    form = typed({"loads/0/type": "force"})
    assert form.case().given["loads"][0] == {"name": "wheel", "type": "force", "z": 84}
    assert form.texts["given/loads/0/Ft"] == "4500"


def test_rows_are_added_moved_and_removed():
    draft = Draft.of(changed())
    for verb, name in [
        ("add", "loads"),
        ("add", "loads"),
        ("remove", "loads/0"),
        ("up", "segments/4"),
    ]:
        change_rows(draft, verb, f"given/{name}")
    given = Form(draft).case().given
    assert [load["name"] for load in given["loads"]] == ["coupling", "load1", "load2"]
    assert [segment["d"] for segment in given["segments"]] == [60, 63, 71, 50, 60]


def test_a_section_stays_on_its_shoulder_even_past_an_unreadable_length():
    draft = Draft.of(changed())
    before = [section["z"] for section in draft.typed["sections"]]
    for length in ("54", "", "6", "64"):
        draft.typed["segments"][0]["length"] = length
        follow_shoulders(draft)
    moved = {"114": "124", "193": "203"}
    assert moved.keys() <= set(before)
    assert [section["z"] for section in draft.typed["sections"]] == [
        moved.get(z, z) for z in before
    ]


def test_a_students_valid_choices_become_pins():
    case = changed(name="layout-output-shaft-defaults")
    reference = mark(case, {"tau_allow": "20", "d_bearing": "7"}).solution.sheet
    own = own_case(case, reference)
    assert own.choices == {"tau_allow": 20}
    assert solve(own).sheet.values == reference.values


def test_a_pin_brings_the_choice_that_it_depends_on():
    case = Case("v-belt", example("belt-v-example-2")["given"])
    reference = mark(case, {"sigma0": "1.47"}).solution.sheet
    own = own_case(case, reference)
    assert own.choices == {"sigma0": 1.47, "section": reference.values["section"]}
    assert solve(own).sheet.values["z"] == reference.values["z"]


def test_containment():
    assert {*HOLDS, *(name for parts in HOLDS.values() for name in parts)} <= SEQUENCES.keys()
    assert solvers_of("key") == {"key", "reducer-shaft", "course-project"}
    apart = {"roll", "fatigue-shaft", "spline"}
    assert solvers_of("course-project") == SEQUENCES.keys() - apart
    assert "drive" not in solvers_of("reducer-shaft")
