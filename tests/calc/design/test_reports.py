"""The PDF of each shaft sequence reads as words, in the reader's language."""

import re
from dataclasses import replace

import pytest
from django.utils import translation

from calc.registry import solve
from shaftweb.reports.document import Cover, solved_document
from shaftweb.reports.pdf import render_pdf
from tests.course import pdf_text

from .cases import case_of

FRAME = {"en": ["Task", "Conclusions"], "ru": ["Задание", "Выводы"], "uk": ["Завдання", "Висновки"]}


def shortened(document, most_groups=None):
    """Lines come again for every point and section, and are slow to set. One of each will do."""
    firsts = {}

    def first_of_each(lines):
        return [line for line in lines if firsts.setdefault(line.step.term, line) is line]

    stages = [
        replace(
            stage,
            groups=[(title, first_of_each(lines)) for title, lines in stage.groups[:most_groups]],
        )
        for stage in document.stages
    ]
    return replace(document, stages=stages)


@pytest.mark.parametrize(
    ("sequence", "language", "words"),
    [
        ("shaft-layout", "ru", ["Диаметры", "Заплечики", "Длины", "51,3"]),
        ("key", "uk", ["Шпонки", "74,4"]),
        ("bearing", "en", ["Choice of the bearing", "Life of the bearings", "36207", "2303"]),
        ("shaft-tolerances", "ru", ["Посадки и шероховатость", "Форма и расположение", "0,021"]),
        ("reducer-shaft", "uk", ["Діаметри", "Опір утомі", "Довговічність підшипників", "51,3"]),
        ("fatigue-shaft", "en", ["Support reactions", "Asymmetric cycle", "43.7"]),
        ("roll", "ru", ["Статическая прочность", "Прогиб и разность прогибов", "302,1"]),
    ],
)
def test_a_report_holds_its_headings_and_no_raw_keys(sequence, language, words):
    solution = solve(case_of(sequence))
    with translation.override(language):
        title = str(solution.sequence.title)
        document = solved_document(solution, Cover(title))
        document = shortened(document, 1 if sequence == "reducer-shaft" else None)
        text = pdf_text(render_pdf(document, "plain"))
    expected = [title, *FRAME[language], *words]
    assert [word for word in expected if word.casefold() not in text.casefold()] == []
    assert re.findall(r"\w+_[\w{]+|%\(\w+\)|\b(?:None|True|False|nan)\b", text) == []
    assert [key for key in solution.sheet.steps if re.match(r"\w{2,}\.", key) and key in text] == []
    if language != "en":
        assert re.findall(r"\b[a-z]{5,}\b", text) == []
