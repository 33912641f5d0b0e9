"""Changing the rules in a book's JSON, which is shared between sequences as far as it is alike."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from calc.books.reading import METHODS
from calc.sheet import Book
from calc.sheet.amendments import split_key
from calc.sheet.book import Rule
from calc.sheet.formulas import MEMBER, Formula
from calc.sheet.steps import CHECK_PREFIX

Members = dict[str, Any]  # of one rule


def key_of(rule: Rule) -> str:
    """A file may leave the prefix of a check out."""
    is_a_check = isinstance(rule.method, Formula) and rule.method.is_a_condition
    return CHECK_PREFIX + rule.step.removeprefix(CHECK_PREFIX) if is_a_check else rule.step


def own_members(book: Book, sequence: str, key: str) -> Members:
    """What the book's own rules for exactly this key come to, without `in` and `step`."""
    members: Members = {}
    for rule, data in _own(book):
        if sequence in rule.sequences and key_of(rule) == key:
            members = patched(members, {k: v for k, v in data.items() if v is not None})
    return {name: value for name, value in members.items() if name not in ("in", "step")}


def patched(members: Members, changes: Mapping[str, Any]) -> Members:
    """None takes a member away, and a method takes the place of any other."""
    if any(name in changes for name in METHODS):
        members = {k: v for k, v in members.items() if k not in (*METHODS, "default")}
    return {name: value for name, value in {**members, **changes}.items() if value is not None}


def with_rule(book: Book, key: str, by_sequence: Mapping[str, Members]) -> dict[str, Any]:
    """The book with these members as its whole rule for the key, in each of these sequences."""
    alike: list[tuple[list[str], Members]] = []
    for sequence, members in by_sequence.items():
        if (names := next((n for n, other in alike if other == members), None)) is not None:
            names.append(sequence)
        elif members:
            alike.append(([sequence], members))
    new = [{"in": names, "step": key, **members} for names, members in alike]
    rules: list[Members] = []
    for rule, data in _own(book):
        is_the_old_one = key_of(rule) == key and not by_sequence.keys().isdisjoint(rule.sequences)
        # A later rule wins, and that for the pinion alone must win over that for both.
        if is_the_old_one or _is_narrower(rule, key):
            rules, new = rules + new, []
        rules += _without(rule, data, by_sequence) if is_the_old_one else [data]
    return book.to_json() | {"rules": rules + new}  # type: ignore[no-any-return]


def without_rules(book: Book, keys: Collection[str], sequences: Collection[str]) -> dict[str, Any]:
    """A new step that stood before a removed one moves on to where that stood."""
    gone = [r for r in book.own_rules if key_of(r) in keys and {*r.sequences} & {*sequences}]
    rules: list[Members] = []
    for rule, data in _own(book):
        if rule in gone:
            rules += _without(rule, data, sequences)
            continue
        followed = next((one for one in gone if one.before and _is_named(one, rule.before)), None)
        moved = [name for name in rule.sequences if name in sequences]
        if followed is None or not moved:
            rules.append(data)
            continue
        member = MEMBER if MEMBER in rule.before else rule.before[-1]
        before = followed.before.replace(MEMBER, member if MEMBER in followed.step else "1")
        rules += [*_without(rule, data, moved), data | {"in": moved, "before": before}]
    return book.to_json() | {"rules": rules}  # type: ignore[no-any-return]


def users_of(book: Book, new_step: Rule, sequences: Collection[str]) -> list[Rule]:
    """The other rules whose formulas name a step that the book has added."""
    return [
        rule
        for rule in book.own_rules
        if rule.step != new_step.step
        and not set(sequences).isdisjoint(rule.sequences)
        and any(_is_named(new_step, name) for one in rule.formulas for name in one.names)
    ]


def _is_named(rule: Rule, name: str) -> bool:
    return not _leaves(rule.step).isdisjoint(_leaves(name))


def _is_narrower(rule: Rule, key: str) -> bool:
    is_wide = MEMBER in key or "*" in key
    return is_wide and key_of(rule) != key and _leaves(key_of(rule)) <= _leaves(key)


def _leaves(key: str) -> set[str]:
    return {split_key(key)[1].replace(MEMBER, member) for member in "12"}


def _own(book: Book) -> Iterator[tuple[Rule, Members]]:
    return zip(book.own_rules, book.to_json().get("rules") or (), strict=True)


def _without(rule: Rule, data: Members, sequences: Collection[str]) -> list[Members]:
    others = [name for name in rule.sequences if name not in sequences]
    return [data | {"in": others}] if others else []
