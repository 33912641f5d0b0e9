"""Each kind of page on a phone: accessible, no wider than the screen, and within the policy."""

from contextlib import suppress
from urllib.parse import urlsplit

from axe_playwright_python.base import AXE_SCRIPT
from django.template.loader import render_to_string
from django.urls import Resolver404, get_resolver, resolve

from shaftweb.operations.policy import PAGE_POLICY
from shaftweb.workbench import urls as workbench

from .conftest import PHONE
from .tour import ALIKE, NOT_PAGES, tour

FETCH = """async ([address, data]) => {
    const csrfmiddlewaretoken = document.cookie.match(/csrftoken=([^;]+)/)[1];
    const post = { method: "POST", body: new URLSearchParams({ csrfmiddlewaretoken, ...data }) };
    const response = await fetch(address, data ? post : {});
    const policy = response.headers.get("Content-Security-Policy");
    return [response.url, response.status, policy, await response.text()];
}"""
# A page is written over the last one, under the same policy, and its scripts run. Going to it
# would cost three times as much, since axe would have to be compiled anew.
FAULTS = """async (html) => {
    const faults = [];
    document.open();
    const refuse = (event) => faults.push(`breaks ${event.violatedDirective}`);
    addEventListener("securitypolicyviolation", refuse);
    await new Promise((loaded) => {
        addEventListener("load", loaded);
        document.write(html);
        document.close();
    });
    for (const details of document.querySelectorAll("main details")) details.open = true;
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    const { scrollWidth, clientWidth } = document.documentElement;
    if (scrollWidth > clientWidth) faults.push(`is ${scrollWidth} px wide`);
    // What only repeats is not judged again.
    const repeats = "option:nth-child(n + 4), .grid tr:nth-child(n + 4)";
    for (const repeat of document.querySelectorAll(repeats)) repeat.remove();
    const header = document.querySelector("header.top");
    if (window.hasJudgedHeader) header?.remove();
    window.hasJudgedHeader ||= Boolean(header);
    const rules = { region: { enabled: false } }; // slow, and never serious
    const { violations } = await axe.run({ rules, resultTypes: ["violations"], preload: false });
    for (const { id, impact, nodes } of violations) {
        if (["serious", "critical"].includes(impact)) faults.push(`${id}: ${nodes[0].html}`);
    }
    return faults;
}"""
FLAWED = '<!doctype html><input style="color: red" size="99">'


def test_no_kind_of_page_has_a_serious_fault(visit, course):
    people = {"visitor": None, "student": course.student, "instructor": course.instructor}
    tabs = {role: visit(user, figures=False, locale="uk", **PHONE) for role, user in people.items()}
    for tab in tabs.values():
        tab.evaluate(AXE_SCRIPT)
    planted = " ".join(tabs["visitor"].evaluate(FAULTS, FLAWED))
    assert all(fault in planted for fault in ("breaks style-src", "px wide", "label: <input"))

    faults, seen = tabs["visitor"].evaluate(FAULTS, render_to_string("500.html")), set()
    for stop in tour(course):
        url, status, policy, html = tabs[stop.role].evaluate(FETCH, [stop.address, stop.post])
        assert (status, policy) == (stop.status, PAGE_POLICY), stop
        faults += [f"{url} {fault}" for fault in tabs[stop.role].evaluate(FAULTS, html)]
        with suppress(Resolver404):
            seen.add(resolve(urlsplit(url).path).view_name)
    assert not faults, "\n".join(faults)

    routes = {name for name in get_resolver().reverse_dict if isinstance(name, str)}
    routes |= {f"workbench:{pattern.name}" for pattern in workbench.urlpatterns}
    assert routes - seen == NOT_PAGES | ALIKE
