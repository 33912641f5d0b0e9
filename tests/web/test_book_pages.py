"""A book's pages: its outline, the form of a step, worked examples, and its differences."""

import json
from html import unescape

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from shaftweb.books.drafts import change_draft, new_textbook
from tests.course import client_of
from tests.textbook import GIVEN, PRINTED, ROOTS

MARKUP = '<i x="1">'
SPUR = "spur-gear"
READ_BY_NOTHING = {"method": "read", "table": "gear-form-factor", "column:gear-form-factor": "Y_F"}


class Desk:
    """An instructor with a book of their own."""

    def __init__(self, course):
        self.course, self.client = course, course.teacher
        self.textbook = new_textbook(course.course, course.instructor, {})

    def url(self, route, *args):
        return reverse(route, args=(self.textbook.pk, *args))

    def read(self, route, *args):
        text = unescape(strip_tags(self.client.get(self.url(route, *args)).text))
        return " ".join(text.split())

    def open(self, key, sequence=SPUR, route="book-step"):
        """Returns a way to send the form as it stood when it was opened."""
        address = self.url(route, sequence, key)
        page = self.client.get(address).context
        fields = {**page["typed"], "shown": page["shown"], "state": page["state"]}
        return lambda **typed: self.client.post(address, fields | {"action": "save"} | typed)

    def edit(self, key, sequence=SPUR, /, **typed):
        return self.open(key, sequence)(**typed)

    def add(self, before, sequence=SPUR, /, **typed):
        return self.open(before, sequence, "book-new-step")(**typed)

    @property
    def rules(self):
        self.textbook.refresh_from_db()
        return self.textbook.draft_book.to_json().get("rules", [])

    def settle(self, button):
        self.textbook.refresh_from_db()
        data = {button: "", "revision": self.textbook.revision}
        return self.client.post(self.url("book-draft"), data, follow=True)

    def example(self, **fields):
        fields = {"sequence": SPUR, "given": GIVEN, "printed": PRINTED} | fields
        return self.textbook.examples.create(**fields)


@pytest.fixture
def desk(course):
    return Desk(course)


def rule(step, sequences=(SPUR,), **members):
    return {"in": list(sequences), "step": step, **members}


@pytest.mark.parametrize(
    ("key", "typed", "expected"),
    [
        ("S_F", {"low": "1,5", "default": "1,75"}, rule("S_F", between=[1.5, 2.3], default=1.75)),
        ("b1", {"high": "b2 + 7,5"}, rule("b1", between=["b2", "b2 + 7.5"])),
        ("psi_ba", {"method": "one_of", "values": "0,25; 0,4"}, rule("psi_ba", one_of=[0.25, 0.4])),
        ("eta", {"method": "fixed", "fixed": "0,96"}, rule("eta", fixed=0.96)),
        ("sizing", {"fixed": "pinion-diameter"}, rule("sizing", fixed="pinion-diameter")),
        ("da2", {"formula": "d# + 2.2 * m"}, rule("da#", formula="d# + 2.2 * m")),
        ("da2", {"formula": "d# + 3", "which": "da2"}, rule("da2", formula="d2 + 3")),
        (
            "check:ratio",
            {"formula": "ratio_error ≤ 4"},
            rule("check:ratio", formula="ratio_error ≤ 4"),
        ),
        ("v", {"symbol": "V_omega", "asked": "no"}, rule("v", symbol="V_{ω}", asked=False)),
        (
            "v",
            {"source": "p. 7", "also:open-gear": "on"},
            rule("v", (SPUR, "open-gear"), source="p. 7"),
        ),
    ],
)
def test_only_what_is_changed_becomes_a_rule(desk, key, typed, expected):
    assert desk.edit(key, **typed).status_code == 302
    assert desk.rules == [expected]
    desk.edit(key, action="put-back")
    assert desk.rules == []


def test_a_name_in_one_language_leaves_the_others(desk):
    desk.edit("u", name_ru="Число")
    (name,) = (one["name"] for one in desk.rules)
    assert (name["en"], name["ru"]) == ("Nominal gear ratio", "Число")


def test_a_step_of_each_bearing_is_changed_once_and_one_may_differ(desk):
    desk.edit("left.P", "bearing", formula="1.1 * Fr", which="all")
    desk.edit("right.P", "bearing", formula="1.2 * Fr", which="right.P")
    assert [(one["step"], one["formula"]) for one in desk.rules] == [
        ("*.P", "1.1 * Fr"),
        ("right.P", "1.2 * Fr"),
    ]


def test_a_sibling_that_is_unticked_keeps_its_rule(desk):
    desk.edit("S_F", low="1.5", **{"also:helical-gear": "on"})
    desk.edit("S_F", low="1.4", **{"also:helical-gear": ""})
    bounds = {name: one["between"] for one in desk.rules for name in one["in"]}
    assert bounds == {SPUR: [1.4, 2.3], "helical-gear": [1.5, 2.3]}


def test_a_reading_is_guessed_from_the_columns_and_previewed_without_javascript(desk):
    rows = [{"v": 0, "K": 1}, {"v": 20, "K": 2}]
    change_draft(desk.textbook, 0, {"tables": {"speeds": {"title": "By speed", "rows": rows}}})
    send = desk.open("K_Hv")
    page = send(action="refresh", method="read", table="speeds").context
    (effect,), after = page["preview"].effects, page["preview"].after
    assert effect.step.value == pytest.approx(1 + after.sample.steps["v"].value / 20)
    assert desk.rules == []
    send(**page["typed"] | {"action": "save"})
    assert desk.rules == [rule("K_Hv", read={"table": "speeds", "column": "K", "by": {"v": "v"}})]


@pytest.mark.parametrize(
    ("key", "typed", "field", "words"),
    [
        ("v", {"formula": "omega1 * (d1"}, "formula", "not closed"),
        ("v", {"formula": ""}, "formula", "required"),
        ("v", {"formula": "omga1 * d1"}, "formula", "nearest known name is “omega1”"),
        ("omega2", {"formula": "omega1 / 0"}, "formula", "cannot be calculated"),
        ("v", {"formula": "Y_F1"}, "formula", "found later"),
        ("v", {"formula": "__import__('os')"}, "formula", "no function"),
        ("v", {"formula": "1+" * 400 + "1"}, "formula", "at most 500"),
        ("v", {"formula": "d1 > 2"}, "formula", "comparison"),
        ("v", {"method": "read"}, "table", "required"),
        ("v", READ_BY_NOTHING, "table", "Several rows"),
        ("v", {"source": "x" * 301}, "source", "at most 300"),
        ("S_F", {"low": "3"}, "low", "smaller bound first"),
        ("S_F", {"high": "nothing"}, "high", "“nothing”"),
        ("S_F", {"default": "9"}, "default", "between 1.8 and 2.3"),
        ("m", {"values": "1,2,3"}, "values", "semicolons"),
        ("sizing", {"fixed": "other"}, "fixed", "required"),
    ],
)
def test_a_refusal_stands_at_its_field_and_the_text_stays(desk, key, typed, field, words):
    page = desk.edit(key, **typed).context
    assert words in page["refusals"][field]
    assert typed.items() <= page["typed"].items()
    assert desk.rules == []


def test_a_formula_must_suit_every_variant(desk):
    refused = desk.edit("core_hrc1", which="core_hrc1", high="hardness1 + reversing * missing")
    assert "“missing”" in refused.context["refusals"]["high"]
    nitrided = desk.example(printed={"material1": "40KhNMA-nitrided"})
    address = desk.url("book-step", SPUR, "K_FC") + f"?example={nitrided.pk}"
    page = desk.client.get(address).context
    fields = page["typed"] | {"shown": page["shown"], "state": page["state"], "action": "save"}
    refused = desk.client.post(address, fields | {"formula": "core_hrc1 / 28"})
    assert "in some variants" in refused.context["refusals"]["formula"]
    assert desk.rules == []


def test_a_stale_tab_overwrites_nothing_unasked(desk):
    first, second, elsewhere = desk.open("S_F"), desk.open("S_F"), desk.open("eta")
    first(low="1.5", source="p. 44")
    assert elsewhere(low="0.95").status_code == 302
    page = second(low="1.6").context
    assert "another tab" in page["refusals"][""]
    assert desk.rules[0]["between"] == [1.5, 2.3]
    second(low="1.6", state=page["state"])
    assert desk.rules[0] == rule("S_F", between=[1.6, 2.3], source="p. 44")


def test_a_new_step_is_added_used_and_removed(desk):
    typed = {"symbol": "Y_epsilon", "formula": "0.9", "unit": ""}
    assert "name_en" in desk.add("sigma_F2", **typed).context["refusals"]
    assert "key" in desk.add("sigma_F2", name_en="A", **typed | {"symbol": "v"}).context["refusals"]
    desk.add("sigma_F2", name_en="Overlap", **typed)
    assert desk.rules == [
        rule("Y_epsilon", formula="0.9", before="sigma_F1", symbol="Y_{ε}", name={"en": "Overlap"})
    ]
    desk.add("Y_epsilon", symbol="k", name_en="Spare", formula="2")
    desk.edit("sigma_F1", formula="Y_epsilon * Y_F# * Ft1 / (b2 * m)")
    refusal = desk.edit("Y_epsilon", action="put-back").context["refusals"][""]
    assert refusal == "This step cannot be removed, because these use it: Bending stress."
    desk.edit("sigma_F1", action="put-back")
    stale = desk.open("Y_epsilon")
    desk.edit("Y_epsilon", action="put-back")
    assert [(one["step"], one["before"]) for one in desk.rules] == [("k", "sigma_F1")]
    assert stale(formula="0.8").url == desk.url("book-sequence", SPUR)
    assert len(desk.rules) == 1


def test_the_outline_and_the_differences_read_like_a_textbook(desk):
    desk.edit("K_Fv", formula="1.3", source="p. 9")
    desk.edit("sigma_HP", "helical-gear", formula="min(sigma_HP1, sigma_HP2)")
    change = {"tables": {"gear-form-factor": {"rows": [{"zv": 80, "Y_F": 3.73}]}}}
    data = {"rules": desk.rules} | change
    change_draft(desk.textbook, desk.textbook.revision, data)
    outline = desk.read("book-sequence", "helical-gear")
    assert "Averaged allowable contact stress no longer used" in outline
    assert "Allowable contact stress of the pair changed" in outline
    assert "Core hardness" in outline
    for route in ("book-differences", "book-changes"):
        listed = desk.read(route)
        assert "KFv = 1.3" in listed
        assert "p. 9 instead of KFv = 1 + 0.4·max" in listed
        assert "80, YF: 3.6 → 3.73" in listed

    assert "Edition 2 is saved" in desk.settle("save").text
    desk.edit("K_Fv", formula="1.25")
    desk.settle("save")
    third = desk.read("edition-changes", 3)
    assert "KFv = 1.25" in third
    assert "instead of KFv = 1.3" in third
    assert "3.73" not in third
    desk.edit("K_Fv", action="put-back")
    desk.settle("discard")
    assert desk.rules[0]["formula"] == "1.25"


def test_a_stale_page_neither_saves_nor_discards_the_draft(desk):
    desk.edit("S_F", low="1.5")
    for button in ("save", "discard"):
        page = desk.client.post(desk.url("book-draft"), {button: "", "revision": 0}, follow=True)
        assert "another tab" in page.text
    assert desk.rules
    assert desk.textbook.latest.number == 1


def test_a_recalled_rule_is_marked_until_it_is_given_a_source(desk):
    change_draft(desk.textbook, 0, {"based_on": "chernavsky"})
    assert "partly recalled" in desk.read("book")
    assert desk.url("book-examples") in desk.client.get(desk.url("book-sequence", "key")).text

    def recalled():
        outline = desk.client.get(desk.url("book-sequence", "key")).context["outline"]
        return [line.step for line in outline.lines if line.rules and line.step.is_recalled]

    step = recalled()[0]
    assert f"{step.term.name} ‡" in desk.read("book-sequence", "key")
    desk.edit(step.key, "key", source="p. 12")
    assert step.key not in [other.key for other in recalled()]


def test_the_data_of_an_example_are_refused_at_their_fields_and_saved_once(desk):
    address = desk.url("book-new-example", SPUR)
    typed = {f"given/{key}": value for key, value in GIVEN.items()} | {"action": "save"}
    for field, text in (("given/P1", "seven"), ("given/u", "40"), ("given/life", "")):
        form = desk.client.post(address, typed | {field: text}).context["form"]
        assert [(control.name, control.typed) for control in form.refused] == [(field, text)]
    for _press in range(2):
        desk.client.post(address, typed | {"given/omega1": "78,5 рад/с"})
    assert desk.textbook.examples.get().given == GIVEN


def test_two_tabs_keep_each_others_printed_values_and_a_misprint_is_set_aside(desk):
    example = desk.example(printed={"T1": "89,2", "v": "3"})
    address, shown = reverse("book-example", args=[example.pk]), json.dumps(example.printed)
    both = {"shown": shown, "printed:T1": "89,2", "printed:v": "3", "printed:omega2": ""}
    desk.client.post(address, both | {"printed:omega2": "34,1", "action": "aside:omega2"})
    page = desk.client.post(address, both | {"printed:v": "", "printed:P2": "x\0"}, follow=True)
    example.refresh_from_db()
    assert example.printed == {"T1": "89,2", "omega2": "34,1", "P2": "x"}
    assert example.misprints == ["omega2"]
    assert "Write one number" in page.text
    assert not page.context["comparison"].agrees


def test_an_example_is_compared_again_after_each_change(desk):
    desk.example()
    assert f"Disagreements: {len(ROOTS)}" in desk.read("book")
    desk.edit("sigma_F01", formula="1.75 * hardness#")
    assert f"Disagreements: {len(ROOTS) - 2}" in desk.read("book")


def test_an_example_of_another_book_is_not_opened(desk):
    other = desk.course.outsider.courses_taught.get()
    foreign = new_textbook(other, desk.course.outsider, {}).examples.create(
        title="Theirs", sequence=SPUR, given=GIVEN, printed=PRINTED
    )
    address = desk.url("book-step", SPUR, "v") + f"?example={foreign.pk}"
    assert "Theirs" not in client_of(desk.course.colleague).get(address).text


def test_users_text_stays_text(desk):
    words = dict.fromkeys(("name_en", "source", "unit"), MARKUP) | {"symbol": f"K_{{{MARKUP}}}"}
    assert desk.add("v", key="K", formula="2", **words).status_code == 302
    desk.edit("v", formula="K * d1 / 50")
    example = desk.example(title=MARKUP, printed={"K": "3", "v": MARKUP, MARKUP: MARKUP})
    desk.client.post(desk.url("book-draft"), {"title": MARKUP})
    addresses = [desk.url(route) for route in ("book", "book-changes", "book-examples")]
    addresses += [desk.url("book-sequence", SPUR), desk.url("book-step", SPUR, "K")]
    addresses += [desk.url("book-step", SPUR, "v") + f"?example={example.pk}"]
    addresses += [reverse(r, args=[example.pk]) for r in ("book-example", "book-example-data")]
    for page in (*map(desk.client.get, addresses), desk.edit("v", formula=f"</textarea>{MARKUP}")):
        assert "&lt;i x" in page.text
        assert "<i x" not in page.text
