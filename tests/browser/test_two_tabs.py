"""No edit on the workbench is lost to a second tab, an ended sign-in or a cut network."""

import json

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from calc.cases import Case
from shaftweb.workbench.models import Design
from tests.course import PASSWORD
from tests.web.workbench.bench import url

from .conftest import open_tab
from .test_shaft_editor import control

KEY = Case("key", {"T": 200, "d": 40, "hub_length": 60})


@pytest.fixture
def design(course):
    return Design.objects.start(course.instructor, "Key", KEY, is_saved=True)


@pytest.fixture
def page(visit, course, design):
    return visit(course.instructor, url("design", design.pk), figures=False)


def stored(design):
    design.refresh_from_db()
    return design.case.given["T"], design.case.given["d"]


def enter(page, name, text):
    with page.expect_response(lambda response: response.request.method == "POST"):
        control(page, name).fill(text)


def press(page, name, role="button"):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).click()


def sign_in(page):
    page.fill("[name=username]", "instructor")
    page.fill("[name=password]", PASSWORD)
    press(page, "Sign in")


def test_a_second_tab_is_asked_what_to_keep(page, design):
    second = open_tab(page.context, page.url, figures=False)
    enter(page, "T", "300")
    press(page, "Save")
    enter(second, "d", "45")
    expect(second.locator("#outdated")).to_contain_text("changed in another tab")
    press(second, "Save")
    expect(control(second, "d")).to_have_value("45")
    assert stored(design) == (300, 40)

    press(second, "What is here")
    assert stored(design) == (200, 45)
    assert design.data["given"]["T"] == 300  # Discard the changes would bring it back

    enter(page, "T", "350")  # now the first is behind, by a change that is not saved
    press(page, "Both: save this as a new design")
    assert stored(design) == (200, 45)
    assert stored(Design.objects.get(name="Key (copy)")) == (350, 40)


def test_a_second_tab_may_give_way(page, design):
    second = open_tab(page.context, page.url, figures=False)
    enter(page, "T", "300")
    enter(second, "d", "45")
    press(second, "The other tab’s", "link")
    expect(control(second, "T")).to_have_value("300")
    expect(control(second, "d")).to_have_value("40")
    enter(second, "d", "42")
    assert stored(design) == (300, 42)


def test_an_edit_outlives_the_sign_in(page, design):
    Session.objects.all().delete()
    control(page, "T").fill("300")
    page.fill("#design-name", "Stronger")
    page.click("#save")
    expect(page.get_by_text("you are signed out")).to_be_visible()
    press(page, "Sign in", "link")
    sign_in(page)
    expect(control(page, "T")).to_have_value("300")
    press(page, "Save")
    assert stored(design) == (300, 40)
    assert (design.name, design.unsaved) == ("Stronger", None)
    assert page.evaluate("localStorage.length") == 0


def test_a_pin_outlives_a_sign_in_that_is_renewed_in_another_tab(page, design):
    page.goto(url("choices", design.pk))
    Session.objects.all().delete()
    page.locator('[id="pin:l"]').select_option("45")
    page.get_by_role("button", name="Calculate").click()
    expect(page.get_by_text("you are signed out")).to_be_visible()
    other = open_tab(page.context, page.url, figures=False)
    sign_in(other)
    expect(other.locator('[id="pin:l"]')).to_have_value("45")
    press(page, "Calculate")
    design.refresh_from_db()
    assert design.case.choices == {"l": 45}


def test_an_edit_outlives_a_cut_network_and_a_closed_tab(page, design):
    context, address = page.context, page.url
    context.set_offline(True)
    control(page, "T").fill("300")
    page.click("#save")
    expect(page.get_by_text("no connection")).to_be_visible()
    context.set_offline(False)
    expect(page.locator("#state")).to_contain_text("Unsaved changes")
    expect(page.get_by_text("no connection")).to_be_hidden()

    context.set_offline(True)
    control(page, "d").fill("45")
    page.close()
    context.set_offline(False)
    expect(control(open_tab(context, address, figures=False), "d")).to_have_value("45")
    assert stored(design) == (300, 45)


def test_a_lost_answer_is_not_taken_for_another_tab(page, design):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route(page.url, lose_the_answer, times=1)
    control(page, "T").fill("300")
    expect(page.get_by_text("no connection")).to_be_visible()
    enter(page, "d", "45")
    assert stored(design) == (300, 45)


def test_the_buttons_work_straight_after_a_download(page, design):
    page.fill("#design-name", "Renamed")
    for torque in (300, 400):
        control(page, "T").fill(str(torque))
        with page.expect_download() as download:
            page.get_by_role("button", name="Case file").click()
        assert json.loads(download.value.path().read_text())["given"]["T"] == torque
    press(page, "Save")
    expect(page.get_by_text("The design is saved.")).to_be_visible()

    enter(page, "T", "500")
    questions = []
    page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.accept()))
    press(page, "Discard the changes")
    assert len(questions) == 1
    assert stored(design) == (400, 40)
