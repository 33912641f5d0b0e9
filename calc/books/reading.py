"""The members of a book's JSON, each checked for its form. calc/vetting.py checks their names."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

from calc.i18n import LANGUAGES, Label, Text, Translations, _
from calc.sheet import CaseError, Fields, units
from calc.sheet.book import Bounds, Fixed, Lookup, Method, Rule, RuleError, Series
from calc.sheet.book_tables import TableChange, TableError
from calc.sheet.expression import Number, Quantity, is_nan, is_number
from calc.sheet.formulas import MEMBER, Formula, FormulaError, parse, with_nearest
from calc.sheet.given import checked_number
from calc.sheet.sources import partly_recalled

MOST_RULES = 1000
MOST_TABLES = 200
MOST_ROWS = 3000
MOST_COLUMNS = 40
LONGEST_SERIES = 200
LONGEST_TEXT = 300
LONGEST_SYMBOL = 60

METHODS = ("formula", "between", "one_of", "read", "fixed")
WORDS = ("symbol", "name", "unit", "asked", "source")
RULE_MEMBERS = ("in", "step", *METHODS, "default", "before", *WORDS)
TABLE_MEMBERS = ("rows", "only", "title", "source")
# Only a shipped book has these, which hold translated text of ours or name our own words.
SHIPPED_RULE_MEMBERS = ("note", "when")
SHIPPED_TABLE_MEMBERS = ("note", "headings", "labels", "across")
RECALLED = "memory"  # in the `flag` of a shipped row

_KEY = re.compile(r"(check:)?(\*\.)?([^\s.*:]{1,60}\.){0,6}[^\W\d][\w#]{0,59}")
_TABLE_NAME = re.compile(r"\w[\w-]{0,59}")
_UNITS = [unit for unit in vars(units).values() if isinstance(unit, units.Unit)]


def read_text(field: str, value: Any, longest: int = LONGEST_TEXT) -> Label:
    """A text, or a text for each language."""
    if isinstance(value, Text):
        return value
    if isinstance(value, Mapping) and value and set(value) <= set(LANGUAGES):
        return Translations({code: _plain(field, text, longest) for code, text in value.items()})
    return _plain(field, value, longest)


def _plain(field: str, value: Any, longest: int) -> str:
    if is_number(value):
        value = f"{value:.12g}"
    if not isinstance(value, str) or len(value) > longest:
        message = _("This must be text of at most %(most)s characters.")
        raise CaseError(field, message % {"most": longest})
    # Control characters and lone surrogates would break a PDF or the database.
    return " ".join("".join(c for c in value if c.isprintable() or c.isspace()).split())


def refuse_unknown_members(data: Mapping[str, Any], known: Sequence[str], path: str = "") -> None:
    for member in data:
        if member not in known:
            unknown = _("There is no member “%(name)s”.") % {"name": member}
            raise CaseError(path or member, with_nearest(unknown, member, known))


def read_rules(data: Any, title: Label, *, is_shipped: bool = False) -> tuple[Rule, ...]:
    if not isinstance(data, list | tuple) or len(data) > MOST_RULES:
        message = _("Give a list of at most %(limit)s items.")
        raise CaseError("book.rules", message % {"limit": MOST_RULES})
    rules = []
    for number, one in enumerate(data, 1):
        step = one.get("step") if isinstance(one, Mapping) else None
        try:
            rules.append(_read_rule(number, one, title, is_shipped))
        except CaseError as error:
            cause = Text("%(member)s: %(cause)s", {"member": error.field, "cause": error.message})
            shown = step if isinstance(step, str) and _KEY.fullmatch(step) else ""
            refusal = RuleError(number, shown, cause if error.field else error.message)
            refusal.member, refusal.cause = error.field, error.message
            raise refusal from None
    return tuple(rules)


def _refuse(member: str, message: Label) -> NoReturn:
    raise CaseError(member, message)


def _read_rule(number: int, data: Any, title: Label, is_shipped: bool) -> Rule:
    if not isinstance(data, Mapping):
        _refuse("", _("This must be an object with named fields."))
    refuse_unknown_members(data, (*RULE_MEMBERS, *(SHIPPED_RULE_MEMBERS if is_shipped else ())))
    fields = Fields(data)
    sequences = fields.raw("in")
    sequences = [sequences] if isinstance(sequences, str) else sequences
    is_a_list = isinstance(sequences, list | tuple) and sequences
    if not is_a_list or not all(isinstance(name, str) for name in sequences):
        _refuse("in", _("List the sequences that the rule holds for."))

    def text(member: str, longest: int = LONGEST_TEXT) -> Label | None:
        return read_text(member, data[member], longest) if member in fields else None

    rule = Rule(
        number,
        tuple(dict.fromkeys(sequences)),
        _read_key(fields, "step"),
        _read_method(fields),
        _read_key(fields, "before") if "before" in fields else "",
        text("symbol", LONGEST_SYMBOL),
        text("name") or None,  # a step without a name would be hidden
        _read_unit(data["unit"]) if "unit" in fields else None,
        fields.option("asked", (True, False)) if "asked" in fields else None,
        text("source") or None,
        text("note"),
        title,
        is_shipped,
        {n: w if isinstance(w, tuple) else (w,) for n, w in data.get("when", {}).items()},
    )
    if rule.method is None and (rule.before or not any(member in fields for member in WORDS)):
        _refuse("", _("Give exactly one of formula, between, one_of, read and fixed."))
    if rule.before and rule.step.startswith("check:"):
        _refuse("step", _("A new step is a number, and cannot be a check."))
    if MEMBER not in rule.step and any(MEMBER in n for f in rule.formulas for n in f.names):
        _refuse("", _("# may stand in a formula only if the step’s own key has it."))
    return rule


def _read_key(fields: Fields, member: str) -> str:
    key = fields.raw(member)
    if not isinstance(key, str) or not _KEY.fullmatch(key):
        _refuse(member, _("A key begins with a letter, and holds letters, digits and _."))
    return key


def _read_unit(value: Any) -> units.Unit:
    """One of ours if it is spelt so, for then a student may type any unit of its kind."""
    if isinstance(value, units.Unit):
        return value
    label = read_text("unit", value, LONGEST_SYMBOL)
    spellings = label.by_language.values() if isinstance(label, Translations) else [str(label)]
    if not any(spellings):
        return units.NONE
    ours = (unit for unit in _UNITS if any(unit.factor(text) == 1 for text in spellings))
    return next(ours, None) or units.Unit(label, {text.replace(" ", ""): 1 for text in spellings})


def _read_method(fields: Fields) -> Method | None:
    present = [member for member in METHODS if member in fields]
    if len(present) > 1:
        _refuse("", _("Give exactly one of formula, between, one_of, read and fixed."))
    if "default" in fields and present not in (["between"], ["one_of"]):
        _refuse("default", _("A default goes only with between or one_of."))
    if not present:
        return None
    (member,) = present
    value = fields.raw(member)
    if member == "formula":
        return _read_formula(member, value, may_compare=True)
    if member == "fixed":
        if isinstance(value, bool):
            return Fixed(value)
        is_a_word = isinstance(value, str)
        return Fixed(
            _plain(member, value, LONGEST_TEXT) if is_a_word else checked_number(member, value)
        )
    if member == "read":
        return _read_lookup(fields.child(member))
    default = _read_formula("default", fields.raw("default")) if "default" in fields else None
    return _read_bounds(value, default) if member == "between" else _read_series(value, default)


def _read_formula(member: str, value: Any, *, may_compare: bool = False) -> Formula:
    text = value if isinstance(value, str) else f"{checked_number(member, value)!r}"
    try:
        formula = parse(text.removesuffix(".0") if is_number(value) else text)
    except FormulaError as error:
        _refuse(member, error.message)
    if formula.is_a_condition and not may_compare:
        _refuse(member, _("A comparison may stand only at the start of “if”."))
    return formula


def _constant(formula: Formula | None) -> float | None:
    def named(name: str) -> Quantity:
        return Number(0.0)

    if formula is None or formula.names:
        return None
    value = formula.build(named).value
    return None if is_nan(value) else float(value)


def _read_bounds(value: Any, default: Formula | None) -> Method:
    if not isinstance(value, list | tuple) or len(value) != 2:
        _refuse("between", _("Give two numbers: from and to."))
    bounds = Bounds(_read_formula("between", value[0]), _read_formula("between", value[1]), default)
    low, high, usual = map(_constant, (bounds.low, bounds.high, default))
    if low is None or high is None:
        return bounds
    if low > high:
        _refuse("between", _("Give the smaller bound first."))
    if usual is not None and not low <= usual <= high:
        _refuse(
            "default", _("This must lie between %(low)s and %(high)s.") % {"low": low, "high": high}
        )
    return Fixed(low) if low == high else bounds


def _read_series(value: Any, default: Formula | None) -> Method:
    if not isinstance(value, list | tuple) or not 1 <= len(value) <= LONGEST_SERIES:
        _refuse("one_of", _("Give a list of 1 to %(limit)s numbers.") % {"limit": LONGEST_SERIES})
    values = tuple(sorted({checked_number("one_of", number) for number in value}))
    if (usual := _constant(default)) is not None and usual not in values:
        listed = ", ".join(f"{number:g}" for number in values)
        _refuse("default", _("This must be one of: %(options)s.") % {"options": listed})
    return Fixed(values[0]) if len(values) == 1 else Series(values, default)


def _read_lookup(fields: Fields) -> Lookup:
    table, column = (_plain(f"read.{m}", fields.raw(m), LONGEST_TEXT) for m in ("table", "column"))
    by = fields.raw("by", {})
    if not isinstance(by, Mapping) or len(by) > MOST_COLUMNS:
        fields.refuse("by", _("This must be an object with named fields."))
    unread = dict.fromkeys(name.removeprefix(fields.path) for name in fields.unread())
    refuse_unknown_members(unread, ("table", "column", "by"), "read")
    return Lookup(table, column, {c: _read_formula(f"read.by.{c}", f) for c, f in by.items()})


def read_tables(data: Any, title: Label, *, is_shipped: bool = False) -> dict[str, TableChange]:
    if not isinstance(data, Mapping) or len(data) > MOST_TABLES:
        raise CaseError("book.tables", _("This must be an object with named fields."))
    changes = {}
    for name, table in data.items():
        if not _TABLE_NAME.fullmatch(name):
            message = _("A table’s name holds up to 60 letters, digits and hyphens.")
            raise CaseError("book.tables", message)
        try:
            changes[name] = _read_table(name, table, title, is_shipped)
        except TableError:
            raise
        except CaseError as error:
            raise TableError(name, error.message, column=error.field) from None
    return changes


def _read_table(name: str, data: Any, title: Label, is_shipped: bool) -> TableChange:
    if not isinstance(data, Mapping):
        _refuse("", _("This must be an object with named fields."))
    refuse_unknown_members(data, (*TABLE_MEMBERS, *(SHIPPED_TABLE_MEMBERS if is_shipped else ())))
    fields = Fields(data)
    given = fields.raw("rows", ())
    if not isinstance(given, list | tuple) or len(given) > MOST_ROWS:
        _refuse("rows", _("Give a list of at most %(limit)s items.") % {"limit": MOST_ROWS})
    rows = [_read_row(name, number, row) for number, row in enumerate(given, 1)]
    if len({column for row in rows for column in row}) > MOST_COLUMNS:
        _refuse("rows", _("A table may have at most %(limit)s columns.") % {"limit": MOST_COLUMNS})
    source = read_text("source", fields.raw("source", title)) or title
    recalled = {}
    for index, row in enumerate(rows if is_shipped else ()):
        if flag := row.pop("flag", ""):
            recalled[index] = list(row) if flag == RECALLED else flag.split()
    is_unmarked = recalled and "source" not in fields
    return TableChange(
        rows,
        partly_recalled(source) if is_unmarked else source,
        fields.option("only", (True, False), False),
        read_text("title", fields.raw("title", "")),
        data.get("note"),
        data.get("headings", {}),
        data.get("labels", {}),
        recalled,
        data.get("across", ""),
    )


def _read_row(table: str, number: int, row: Any) -> dict[str, Any]:
    if not isinstance(row, Mapping):
        raise TableError(table, _("This must be an object with named fields."), number)
    cells = {}
    for column, cell in row.items():
        try:
            is_plain = cell is None or is_number(cell)
            cells[_plain(column, column, LONGEST_SYMBOL)] = (
                cell if is_plain else _plain(column, cell, LONGEST_TEXT)
            )
        except CaseError as error:
            raise TableError(table, error.message, number, column[:LONGEST_SYMBOL]) from None
    return cells
