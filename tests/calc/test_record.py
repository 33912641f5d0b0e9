"""Nothing that a sequence calculates, asks or shows changes unless that is meant."""

import json

import pytest

from scripts.record import STORED, digests, record_of

RECORD = json.loads(STORED.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", RECORD)
def test_the_record_is_unchanged(name):
    now = digests(record_of(name))
    changed = [heading for heading, digest in RECORD[name].items() if now.get(heading) != digest]
    assert not changed, f"compare `scripts/record.py --show {name}` before and after your change"
