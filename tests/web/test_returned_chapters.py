from .test_chapters import decide


def test_a_returned_chapter_shows_at_home_and_on_the_task_until_it_is_in_again(course):
    course.make_project()

    def pages():
        return [course.learner.get(address).text for address in ("/", course.url("task"))]

    decide(course, "pair1", "accept")
    assert all("Returned for rework" not in page for page in pages())
    course.teacher.post(course.url("review_chapter", "pair1"), {"return": "", "comment": "<See u>"})
    home, task = pages()
    assert "Returned for rework" in home
    assert "Chapters to put right: Reducer stage 1<" in home
    assert f'<a href="{course.url("stage", "pair1.duty")}">Reducer stage 1</a>. Put it' in task
    assert "&lt;See u&gt;" in task
    course.learner.post(course.url("hand_in_chapter", "pair1"))
    assert all("Returned for rework" not in page for page in pages())
