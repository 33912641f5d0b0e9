"""Valid books made at random. Their values stay near ours, so that a design usually remains."""

from dataclasses import replace

from calc.books import read_book
from calc.registry import solve
from calc.sheet import Kind, Origin
from calc.sheet.expression import is_number
from calc.sheet.settling import names_before

# Each is 1 where its argument x is 1, and moves when x does.
SHAPES = (
    "{x}",
    "sqrt({x})",
    "cbrt({x}^2)",
    "2 / (1 + {x}^2)",
    "1 + 0.3 * ln((1 + {x}) / 2)",
    "1 + lg((1 + {x}) / 2)",
    "exp(({x} - 1) / 4)",
    "max({x}, 0.2) * min(1, 5 / {x})",
    "2 * sin(30 * {x})",
    "atan({x}) / 45",
    "if({x} <= 3, abs(-{x}), 1 / ({x} - {x}))",
    "round(1000 * {x}) / 1000",
)
KINDS = ("formula", "formula", "between", "one_of", "read", "fixed", "new", "words")


def figures(value, count=4):
    return float(f"{value:.{count}g}")


def is_positive(quantity):
    return is_number(quantity.value) and quantity.value > 0 and not getattr(quantity, "options", 0)


def is_changeable(step):
    """Sizes, positions and counts are tied to each other, so a random value would leave no part."""
    is_ours = step.origin is Origin.RULE and step.kind is not Kind.CONVENTION and step.term.name
    is_geometry = step.term.exact or str(step.term.unit) == "mm"
    return is_ours and is_positive(step) and not is_geometry and not step.term.signed


def random_book(case, random, count, changeable=is_changeable):
    """As JSON, with `count` changed steps of this case's sequence and one changed table."""
    sheet = solve(replace(case, book=read_book({}))).sheet
    steps = list(filter(changeable, sheet.steps.values()))
    book = {"title": f"Book {random.random()}", "rules": [], "tables": {}}
    for number, step in enumerate(random.sample(steps, min(count, len(steps)))):
        names = names_before(sheet, step, step.scope.prefix)
        near = {name: one for name, one in names.items() if is_positive(one) and _is_a_name(name)}
        for rule in _rules(book, step, near, random, number):
            book["rules"].append({"in": [case.sequence], "step": step.key, **rule})
    _change_a_table(book, sheet, random)
    return book


def _is_a_name(name):
    return all(part.isidentifier() for part in name.split("."))


def _rules(book, step, names, random, number):
    value = figures(step.value * random.uniform(0.98, 1.02))
    kind = random.choice(KINDS if names else ("between", "one_of", "fixed", "words"))
    if kind == "between":
        bounds = [figures(0.93 * value), figures(1.07 * value)]
        return [{"between": bounds, **({"default": value} if random.random() < 0.5 else {})}]
    if kind == "one_of":
        return [{"one_of": [figures(share * value, 3) for share in (0.9, 1, 1.1)]}]
    if kind == "fixed":
        return [{"fixed": value}]
    if kind == "words":
        return [{"symbol": "Q_{<b>}", "name": {"en": "Q & <i>", "ru": "Щ"}, "asked": True}]
    name = random.choice(sorted(names))
    at = figures(names[name].value)
    if kind == "read":
        rows = [{"x": share * at, "y": figures(value * share**0.1)} for share in (0.1, 0.7, 1.4, 9)]
        book["tables"][f"table-{number}"] = {"title": "Own table", "rows": rows}
        return [{"read": {"table": f"table-{number}", "column": "y", "by": {"x": name}}}]
    shape = random.choice(SHAPES).format(x=f"({name} / {at!r})")
    if kind == "formula":
        return [{"formula": f"{value!r} * ({shape})"}]
    new = {"step": f"{step.scope.prefix}k_{number}", "before": step.key, "name": "New factor"}
    return [{**new, "formula": shape}, {"formula": f"{value!r} * k_{number}"}]


def _change_a_table(book, sheet, random):
    """One of its columns, by two per cent."""
    read = [s for s in sheet.steps.values() if s.table is not None and is_changeable(s)]
    if not read:
        return
    table = random.choice(read).table
    rows, keys = table.all_rows, table.key_columns
    columns = [
        column
        for column in table.headings
        if column not in keys and "mm" not in column and all(is_number(r[column]) for r in rows)
    ]
    columns = [c for c in columns if any(row[c] % 1 or row[c] > 50 for row in rows)]
    if columns:
        column = random.choice(columns)
        changed = [{**{k: row[k] for k in keys}, column: 1.02 * row[column]} for row in rows]
        book["tables"][table.name] = {"rows": changed}
