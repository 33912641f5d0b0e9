"""One term in Chromium, in which the instructor makes each mistake and mends it."""

from .mending import class_lists, grades, issuing, people, signing_in


def test_each_mistake_of_a_term_is_mended(course, visit):
    page = visit(course.instructor, figures=False)
    for part in (class_lists, signing_in, issuing, grades, people):
        part.make_and_mend(course, page, visit)
