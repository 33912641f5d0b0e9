from importlib import import_module

import pytest

from calc import moved


@pytest.mark.parametrize("line", moved.TABLE.strip().splitlines())
def test_a_moved_name_is_the_very_thing_in_its_new_place(line):
    old, *new = line.split()
    module, _, name = old.partition(":")
    if name:
        home, _, new_name = new[0].partition(":")
        assert getattr(import_module(module), name) is getattr(import_module(home), new_name)
    else:
        names = [name for home in new for name in vars(import_module(home)) if name[0] != "_"]
        assert all(hasattr(import_module(module), name) for name in names)


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ImportError):
        from calc.entering.kinds import Nothing  # noqa: F401


def test_a_released_program_runs():
    from calc.entering.kinds import Amount

    from calc.belts.duty import read_task
    from calc.sheet import Fields

    assert Amount("d", "Diameter").key == "d"
    assert read_task(Fields({"P1": 8, "n1": 950, "i": 2})).P1.value == 8
