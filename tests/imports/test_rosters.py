import pytest

from calc.importing.rows import Refused
from shaftweb.imports.roster.reading import read_roster
from shaftweb.imports.roster.roles import Role

from .saving import FORMS, as_xlsx, cells_of, sample

SAMPLES = {
    "roster-moodle": [
        ("Первый Тест", "s1@example.org", "", "ТМ-21"),
        ("Ґудзь-Друга Тест", "s2@example.org", "", "ТМ-21"),
        ("Third Sample", "s3@example.org", "", "ТМ-22"),
    ],
    "roster-excel-cp1251": [
        ("Первый Тест Тестович", "", "00123", "ТМ-21"),
        ("Вторая Проба Тестовна", "", "00140", "ТМ-21"),
        ("Третий Тест", "", "00207", "ТМ-21"),
    ],
    "roster-canvas": [
        ("First Sample", "s1@example.org", "00123", "ME-1"),
        ("Second Sample", "s2@example.org", "00140", "ME-1"),
    ],
}


def read(content, **options):
    roster = read_roster(content.encode() if isinstance(content, str) else content, **options)
    if roster.problems:
        raise Refused(*roster.problems)
    return [(s.name, s.email, s.student_id, s.group) for s in roster.students]


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_however_they_are_saved(name):
    assert read(sample(name)) == SAMPLES[name]
    for form, save in FORMS.items():
        assert read(save(cells_of(name))) == SAMPLES[name], form


@pytest.mark.parametrize(
    "text",
    [
        "FULL NAME,E-MAIL,STUDENT ID,GROUP\nFirst Sample,S1@Example.org,007,A-1",
        "Имя,Фамилия,Индивидуальный номер,Адрес электронной почты,Группы\n"
        "Sample,First,007,s1@example.org,A-1",
        "Ім’я;Прізвище;Ідентифікаційний номер;Електронна пошта;Групи\n"
        "Sample;First;007;s1@example.org;A-1",
        "№ з/п;П.І.Б. студента;№ залікової книжки;Ел. пошта;Група\n"
        "1;First Sample;007;s1@example.org;A-1",
        '№ п/п;"Фамилия, имя,\nотчество";№ зач. кн.;Почта;Уч. группа;Зачёт\n'
        "1.;First Sample;007;s1@example.org;A-1;да",
        "First name,Surname,ID number,Institution,Email address,Group,Course total (Real)\n"
        "Sample,First,007,U,s1@example.org,A-1,-",
        "username,firstname,lastname,email,idnumber,group1\nu,Sample,First,s1@example.org,007,A-1",
        "Identifier,Full name,ID number,Email address,Group\n"
        "Participant 4,First Sample,007,s1@example.org,A-1",
        "LastName,FirstName,ID,SIS User ID,SIS Login ID,Section,Shaft (1)\n,,,,,,Manual Posting\n"
        "Points Possible,,,,,,10\nFirst,Sample,11,007,s1@example.org,A-1,\n"
        "Student,Test,12,,0a1b2c3d4e5f,A-1,",
        "Student Name,Student ID,Student SIS ID,Email,Section Name\n"
        "First Sample,11,007,s1@example.org,A-1",
        "Студент,ID,ID пользователя SIS,ID входа SIS,Раздел\n  Возможные баллы,,,,\n"
        '"First, Sample",11,007,s1@example.org,A-1\n"Студент, Тестовый",12,,,A-1',
        'Name,Surname,ID,Email,Class\nSample,First,="007",s1@example.org,A-1',
        "1\tFirst\tSample\t007\ts1@example.org\tA-1",
        "s1@example.org;A-1;First Sample;007",
        "Name   Email   ID   Group\nFirst Sample   s1@example.org   007   A-1",
        "Name;Email;ID;Group\n1;2;3;4\nFirst Sample;s1@example.org;'007;A-1\nName;Email;ID;Group\n"
        "First Sample;s1@example.org;007;A-1\nTotal: 1",
        "№;ФИО;;Шифр;Группа;Email\n;Фамилия;Имя;;;\n1;First;Sample;007;A-1;s1@example.org\n2;;;;;",
    ],
)
def test_shapes_of_one_student(text):
    assert read(text) == [("First Sample", "s1@example.org", "007", "A-1")]


@pytest.mark.parametrize(
    "text",
    [
        "First Sample\nSecond Sample",
        "SIS User ID,ID,Student\n,,Mögliche Punkte\n,11,First Sample\n,12,Second Sample",
        "Список группы ТМ-21\n\n1. First Sample\n2) Second Sample",
        "Student\nFirst, Sample\nSecond, Sample",
        "First, Sample\nSecond, Sample",
        "№;Имя\n1;First Sample\n2;Second Sample",
        "1;First Sample\n2;Second Sample",
        "Student,ID,Section\nPoints Possible,,\nFirst Sample,11,\nSecond Sample,12,",
    ],
)
def test_a_count_or_canvas_s_own_number_is_no_id(text):
    assert read(text) == [("First Sample", "", "", ""), ("Second Sample", "", "", "")]


def test_groups_under_headings_and_namesakes():
    text = "Группа А-1\n№;ФИО\n1;Тест Тест\nГруппа А-2\n№;ФИО\n1;Тест Тест"
    assert [student[3] for student in read(text)] == ["А-1", "А-2"]
    assert len(read("Name,ID\nFirst Sample,101\nFirst Sample,102")) == 2
    assert read("ФИО;Группа\nТест Тест;бТМО-21".encode("cp1251"))[0][3] == "бТМО-21"
    assert read("Номер;ФИО\n00123;Тест Тест")[0][2] == "00123"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Name,Email\nA Sample,a@example.org\nB Sample,b@", "Row 3: “b@” is not an e-mail"),
        ("Name,ID\nA Sample,1\n,2", "Row 3: The name is missing"),
        ("Name,ID\nA Sample,01\nB Sample,1", "Row 3: Row 2 has the same “Student ID”"),
        ("Name,Group\nA Sample,G\nA Sample,G", "Row 3: Row 2 has the same name"),
        ('Name;ID\nA Sample;"1,23457E+11"', "Row 2: A spreadsheet has changed the ID"),
        ("Name,ID\nFirst, Sample,7", "Row 2: It has more cells"),
        ('Name,ID\n"A Sample,1\nB Sample,2', "Row 2: A quotation mark"),
        ("Name,ID\n#REF!,1", "Row 2: Full name: “#REF!” is an error"),
        ("Name,ID\n?????? ????,1", "Row 2: .* is not a name"),
        ("Name,Group,Group\nA Sample,G1,G2", "Only one of these columns"),
        ("A Sample;00123;55501\nB Sample;00124;55502", "Only one of these columns"),
        ("Nachname;First name\nFirst;Sample", "not clear what column 1"),
        ("Email,ID\na@example.org,1", "No column holds the students’ names"),
        ("Name;Kennung\nA Sample;00123", "not clear what column 2"),
        ("Machine Design\nA Sample,101\nB Sample,102", "Row 1: This may be a title"),
        ("Name\nA Sample\nB Sample\nMade automatically", "Row 4: This may be a title"),
        ("No;Name\n1;A Sample\nSigned;B Sample", "Row 3: This may be a title"),
        ("Name,ID\n", "no students"),
        (" \n\n", "empty"),
        ("Name\nJosé Müller".encode("cp1252"), "Row 2: .* encoding"),
        *(("ФИО\nПервый Тест".encode(page), "encoding") for page in ("cp866", "koi8-r")),
        ("Name\nПервый Тест".encode("mac-cyrillic"), "encoding"),
        ("Name\nПервый Тест".encode().decode("cp1251"), "encoding"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged"),
        (b"%PDF-1.7\n", "not a table"),
    ],
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(Refused, match=cause):
        read(content)


def test_columns_can_be_reassigned_and_rows_left_out():
    text = "A Sample;00123;55501\nB Sample;00124;55502"
    assert read(text, roles={2: Role.STUDENT_ID}, without=[1]) == [("B Sample", "", "55502", "")]


def test_a_workbook_is_read_as_it_is_shown():
    def dress(sheet):
        sheet["B2"].number_format = "00000"
        sheet["B3"].number_format = r"00\-000"
        sheet.merge_cells("C2:C3")
        sheet.parent.create_sheet("Notes", 0).append(["Bring calculators"])

    rows = [["Name", "ID", "Group"], ["A Sample", 123, 21.0], ["B Sample", 1140]]
    assert read(as_xlsx(rows, dress)) == [
        ("A Sample", "", "00123", "21"),
        ("B Sample", "", "01-140", "21"),
    ]


def test_a_workbook_s_doubts():
    with pytest.raises(Refused, match="Row 2: Student ID: A formula has no value"):
        read(as_xlsx([["Name", "ID"], ["A Sample", "=1+1"]]))
    two = as_xlsx([["Name"], ["A Sample"]], lambda sheet: sheet.parent.copy_worksheet(sheet))
    with pytest.raises(Refused, match=r"Choose one sheet.*“Sheet Copy”"):
        read(two)
    assert len(read(two, sheet="Sheet Copy")) == 1


@pytest.mark.parametrize(
    "row",
    [
        'Date,,,,"Sep 14, 2026"',
        "Points,,,,100",
        "Баллы,,,,100",
        "Group average,,,,7.00",
        "Overall,average,,,7.00",
        "Среднее по группе,,,,7",
        "Загальне середнє,,,,7",
        "Lecturer,Sample,t@example.org,Instructor,",
        'Lecturer,Sample,t@example.org,"Non-editing teacher, Manager",',
        "Gone,Sample,g@example.org,Dropped,",
        "Gone,Sample,g@example.org,отчислена 12.10,",
    ],
)
def test_a_row_that_is_no_student_is_left_out_with_a_remark(row):
    text = f"Last Name,First Name,Email,Role,Shaft\n{row}\nMean,Date,m@example.org,Student,8"
    text += '\nTeacher,Sample,,"Student, Tutor",6'
    assert [student[0] for student in read(text)] == ["Mean Date", "Teacher Sample"]
    (note,) = read_roster(text.encode()).notes
    assert note.startswith("Row 2")


@pytest.mark.parametrize(
    "text",
    [
        "№;ФИО\n;ТМ-21\n1;А Тест\n2;Б Тест\n;ТМ-22\n1;В Тест\n2;Г Тест",
        "ТМ-21\n№;ФИО\n1;А Тест\n2;Б Тест\nТМ-22\n№;ФИО\n1;В Тест\n2;Г Тест",
        "ТМ-21\n1. А Тест\n2. Б Тест\n\nТМ-22\n1. В Тест\n2. Г Тест",
        "Группа;№;ФИО\nТМ-21;1;А Тест\n;2;Б Тест\nТМ-22;1;В Тест\n;2;Г Тест",
        "Группа;№;ФИО\nТМ-21;1;А Тест\nTM-21;2;Б Тест\nТМ-22;1;В Тест\nтм – 22;2;Г Тест",
    ],
)
def test_ways_to_name_two_groups(text):
    roster = read_roster(text.encode())
    assert roster.problems == []
    found = [(s.group, s.list_number) for s in roster.students]
    assert found == [("ТМ-21", 1), ("ТМ-21", 2), ("ТМ-22", 1), ("ТМ-22", 2)]


def test_what_only_resembles_a_group_s_line_or_a_merged_cell():
    assert len(read("Name\nA Sample\nTest 1\nB Sample")) == 3
    with pytest.raises(Refused, match="Row 3: The name is missing"):
        read("ID,Name\nAB101,A Sample\nAB102,\nAB103,B Sample")
    groups = [s[3] for s in read("Name,Group\nA Sample,1-21\nB Sample,12-1\nC Sample,")]
    assert groups == ["1-21", "12-1", ""]
    merged = "Group,Name\nA-1,A Sample\n,B Sample\nA-2,C Sample\n,D Sample"
    assert [s[3] for s in read(merged, without=[4])] == ["A-1", "A-1", "A-2"]


def test_labels_in_another_language_and_a_group_s_line_with_a_remark():
    text = "Last Name,First Name,Email,Shaft\nPunkte,,,100\nAlpha,Sample,a@example.org,80"
    assert [student[0] for student in read(text)] == ["Alpha Sample"]
    with pytest.raises(Refused, match="Row 3: This may be a title"):
        read("№;ФИО;Форма\n1;А Тест;\n;ТМ-22;бюджет\n1;Б Тест;")


def test_long_sections_are_shortened_and_kept_apart():
    section = "Mechanical Engineering 3410, section {}, Machine Design and Analysis (Fall 2026)"
    rows = [f"{name} Sample;{section.format(n)}" for name, n in ("A1", "B2", "C1")]
    first, second, third = (s[3] for s in read("\n".join(["Student;Section", *rows])))
    assert first == third != second
    assert len(first) <= 50
    assert read(f"Student;Section\n{rows[1]}")[0][3] == second


@pytest.mark.parametrize("text", ["21.янв", "Jan-21", "3-Feb", "05.бер", "21.01.2026", "1/21/2026"])
def test_a_date_is_no_id(text):
    with pytest.raises(Refused, match=r"^Row 2: Student ID: .* into a date[^\n]*$"):
        read(f"Name;ID\nA Sample;{text}\nB Sample;21-14\nC Sample;MAR-21\nD Sample;21.03.114")


def test_webwork_and_brightspace():
    webwork = "# Field order: student_id,last_name,first_name,status,section,user_id\n"
    webwork += "00123,Alpha,Sample,C,1,s1\n00150,Gamma,Sample,D,1,s3"
    assert read(webwork) == [("Alpha Sample", "", "00123", "1")]
    assert "status: D" in read_roster(webwork.encode()).notes[0]
    d2l = "OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n#00123,#s1,Alpha,S,#"
    assert read(d2l) == [("Alpha S", "", "00123", "")]
