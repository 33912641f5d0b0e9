"""Part of the term in test_mended_term.py."""


def make_and_mend(term, page, visit):
    pass
