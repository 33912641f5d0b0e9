"""The rows of a class list that are no students of it: totals, teachers, those who have left."""

import re
from collections.abc import Mapping

from django.utils.translation import gettext as _

from calc.importing.rows import Row, in_row, quoted

from .columns import Column
from .roles import NAME_PARTS, Role, plain

_AVERAGE = r"(?:averages?|mean|median|средн(?:ее|ий|яя)|середн(?:є|ій|я)|медиана|медіана)"
_OF = r"(?:overall|group|class|course|grade|score|общ\w+|загальн\w+|по|в|у|за|для|груп\w+"
_OF += r"|курс\w*|клас\w+|балл?|оценка|оцінка|значен\w+)"
# Whole names only, since a student may be called Mean or Date.
_LABEL = re.compile(
    rf"(?:{_OF} )*{_AVERAGE}(?: {_OF})*|(?:due )?date|(?:max\w* |total )?points|range|maximum"
    r"|minimum|totals?|дата|срок сдачи|термін|(?:макс\w* )?(?:баллы|бали|балл?)|диапазон|діапазон"
    r"|максимум|минимум|мінімум|итого|всего|усього|всього|разом"
)
_STANDING = re.compile(
    r"(?:\w+ )?(?:roles?|status|type|position|remarks?|notes?|comments?|рол[ьиі]|статус|состояние"
    r"|стан|должность|посада|примечани[ея]|примітк[аи])(?: name)?"
)
_STAFF = (
    r"(?:non editing |co |lead |course |senior |старший )?"
    r"(?:(?:editing)?teacher|instructor|lecturer|professor|faculty|staff|tutor|grader|observer|ta"
    r"|(?:teaching )?assistant|designer|builder|manager|admin\w*|owner|guest|преподаватель|учитель"
    r"|ассистент|доцент|профессор|управляющий|наблюдатель|викладач|вчитель|асистент|професор"
    r"|менеджер|спостерігач|адм[иі]н[иі]стратор|куратор|тьютор)(?: ?enrollment| без прав\w* \w+)?"
)
_GONE = (
    r"drop(?:ped)?|withdrawn?|withdrew|expelled|suspended|inactive|unenrolled|deleted"
    r"|(?:отчислен|відрахован|выбыл|вибу[вл]|заблокирован|заблокован|призупинен)\w*(?: .*)?"
    r"|(?:в |у )?академ\w*(?: ?(?:отпуск|відпуст)\w*)?"
)
_NO_STUDENT = re.compile(f"{_STAFF}|{_GONE}")


def is_label(cells: Mapping[Role, str]) -> bool:
    """Such as Classroom's “Points” and Moodle's “Overall average”."""
    name = " ".join(cells.get(role, "") for role in (Role.NAME, *NAME_PARTS))
    return "@" not in cells.get(Role.EMAIL, "") and bool(_LABEL.fullmatch(plain(name)))


def rows_of_figures(rows: list[Row], columns: list[Column]) -> set[int]:
    """Such rows in any language: half a name and some figures, around those with e-mails."""
    at = {column.role: column.index for column in columns}
    if not {Role.SURNAME, Role.FIRST_NAME, Role.EMAIL} <= at.keys():
        return set()
    mailed = [row.number for row in rows if row[at[Role.EMAIL]]]
    read = {column.index for column in columns if column.role is not Role.SKIP}
    return {
        row.number
        for row in rows
        if 2 * len(mailed) >= len(rows)
        and not mailed[0] <= row.number <= mailed[-1]
        and len(read & row.filled.keys()) == 1
        and min(row.filled) == min(at[Role.SURNAME], at[Role.FIRST_NAME])
        and any(re.search(r"\d", cell) for index, cell in row.filled.items() if index not in read)
    }


def lists_no_students(sheet: str) -> bool:
    """Such as “Отчисленные” or “Teachers”."""
    return bool(_NO_STUDENT.fullmatch(plain(sheet).removesuffix("s")))


def standing_columns(columns: list[Column]) -> list[Column]:
    """Those that may say that a person is no student."""
    skipped = (column for column in columns if column.role is Role.SKIP)
    return [one for one in skipped if not one.heading or _STANDING.fullmatch(plain(one.heading))]


def why_no_student(row: Row, columns: list[Column]) -> str:
    for column in columns:
        cell = row[column.index]
        is_dropped = cell == "D" and plain(column.heading) == "status"  # WeBWorK's
        if is_dropped or all(_NO_STUDENT.fullmatch(plain(one)) for one in cell.split(",")):
            message = _("%(text)s is left out, as the list says %(cause)s.")
            cause = quoted(f"{column.heading}: {cell}" if column.heading else cell)
            return str(in_row(row.number, message % {"text": row.quote, "cause": cause}))
    return ""
