"""Tables whose files name their own recalled and restored cells."""

from calc.sheet.grids import cell_text


def assert_marks_follow_the_file(table):
    for row in table.rows:
        for column in table.headings:
            for sign, listing in (("‡", "unverified"), ("†", "restored")):
                named = (row.get(listing) or "").split()
                is_marked = cell_text(table, row, column).endswith(sign)
                assert is_marked == (column in named or "all" in named), (row, column)
    is_recalled = any(flag.sign == "‡" for flag in table.flags)
    assert ("‡" in str(table.source)) == is_recalled
