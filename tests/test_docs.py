from pathlib import Path

from scripts.input_tables import brought_up_to_date

PAGES = {
    path.name: path.read_text(encoding="utf-8")
    for path in (Path(__file__).parent.parent / "docs").glob("*.md")
}


def test_the_tables_of_inputs_are_those_of_the_sequences():
    outdated = [name for name, page in PAGES.items() if brought_up_to_date(page) != page]
    assert not outdated, "run scripts/input_tables.py"
