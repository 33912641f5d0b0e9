"""Why a drive misses its total ratio, and the way out."""

import math

from calc.i18n import Label, _

from .split import Chain, Split


def limit_hit(chain: Chain, split: Split, allowed: float) -> Label:
    low, high = chain.reach
    if not chain.open:
        message = _(
            "The drive needs a total ratio of %(needed)s, and its ratios are fixed at %(got)s in "
            "all. Change or add one, or take a motor of another speed."
        )
    elif split.total > high:
        message = _(
            "The drive needs a total ratio of %(needed)s, and these stages give at most %(got)s. "
            "Add a stage, raise the output speed or take a slower motor."
        )
    elif split.total < low:
        message = _(
            "The drive needs a total ratio of %(needed)s, and these stages give at least %(got)s. "
            "Remove a stage, lower the output speed or take a faster motor."
        )
    else:
        message = _(
            "The drive needs a total ratio of %(needed)s, and standard ratios give %(got)s, which "
            "is off by more than %(allowed)s per cent. Add a belt, pin a ratio that is not "
            "standard, or raise di_allow."
        )
    got = math.prod(split.ratios.values())
    return message % {"needed": split.total, "got": got, "allowed": allowed}


def missed_as_built(chain: Chain, needed: float, got: float, allowed: float) -> Label:
    """For designed stages, which may miss a total that is within their reach."""
    (low, high), split = chain.reach, chain.split_evenly(needed)
    if not low <= needed <= high and not split.fits(allowed):
        return limit_hit(chain, split, allowed)
    return _(
        "The drive needs a total ratio of %(needed)s, and its pulleys and teeth give %(got)s, "
        "which is off by more than %(allowed)s per cent. Change them, or share the ratio out "
        "otherwise."
    ) % {"needed": needed, "got": got, "allowed": allowed}
