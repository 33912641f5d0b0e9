"""A book with a rule of every kind, and a course whose student works by it."""

from calc.books import read_book
from calc.cases import Case
from shaftweb.assignments.models import Variant
from shaftweb.books.drafts import change_draft, new_textbook
from shaftweb.books.models import Edition

GIVEN = {"P1": 7, "omega1": 78.5, "u": 2.5, "life": 20000}
STAGES = ["duty", "materials", "sizing", "mesh", "strength"]
DYNAMIC = [
    {"v": v, "grade": grade, "K": K}
    for grade in (6, 7, 8, 9)
    for v, K in ((1, 1.02), (5, 1.1), (15, 1.3))
]
# A stronger steel and a larger bearing rating than any of ours.
STEEL = {
    **{"grade": "30X-mine", "name_ru": "30Х", "steel_class": "alloy", "blank_d_max_mm": 200},
    **{"HB_min": 300, "sigma_u_MPa": 1190, "sigma_y_MPa": 1000, "tau_y_MPa": 600},
    **{"sigma_end_MPa": 777, "tau_end_MPa": 400, "psi_tau": 0.1},
}


def gears(step, **how):
    return {"in": ["helical-gear"], "step": step, **how}


def shafts(step, **how):
    return {"in": ["shaft"], "step": step, **how}


GUIDE = {
    "title": "Our guide",
    "rules": [
        gears("S_F", between=[1.5, 2.3], default=1.75, source="p. 44"),
        gears("sigma_F0#", formula="1.75 * hardness#"),
        gears("sigma_HP", formula="min(sigma_HP1, sigma_HP2)"),
        gears("K_FC", formula="if(reversing > 0, 0.65, 1)"),
        gears("K_a", formula="415"),
        gears("eta", fixed=0.965),
        gears("psi_ba", one_of=[0.25, 0.315, 0.4], source="table 2"),
        gears("m", between=["0.01 * aw", "0.02 * aw"], default="round(0.015 * aw)"),
        gears("beta0", between=[8, 15], default="atan(m / 12)", asked=False),
        gears(
            "K_Hv", read={"table": "динамика", "column": "K", "by": {"grade": "grade", "v": "v"}}
        ),
        gears(
            "Y_beta",
            before="sigma_F1",
            symbol="Y_{β}",
            name="Helix factor",
            formula="1 - beta / 140",
        ),
        gears(
            "sigma_F#",
            formula="Y_F# * Y_beta * Ft1 * K_Fbeta * K_Fv / (floor(b2) * m) * exp(-v / 90)",
        ),
        shafts("*.KD_sigma", formula="ratio_sigma / KF_sigma + sigma_u / 1000", source="p. 162"),
        shafts("S_allow", fixed=2.75),
    ],
    "tables": {
        "динамика": {"title": "Dynamic factor", "source": "table 3.6", "rows": DYNAMIC},
        "bearing-catalogue": {"rows": [{"bearing": "208", "C_N": 32123}]},
        "steel-grades": {"rows": [STEEL]},
    },
}


def gear_case(book=GUIDE):
    return Case("helical-gear", GIVEN, book=read_book(book))


def give_book(course, book=GUIDE):
    """The course follows it, and the student's variant is on its first edition."""
    textbook = new_textbook(course.course, course.instructor, book, is_main=True)
    Variant.objects.filter(pk=course.pk).update(edition=textbook.latest)
    course.set(keeps_edition=True, kept_edition=textbook.latest)
    return textbook


def set_gears(course, book=GUIDE):
    course.set(sequence="helical-gear", stages=STAGES)
    Variant.objects.filter(pk=course.pk).update(data={"sequence": "helical-gear", "given": GIVEN})
    return give_book(course, book)


def next_edition(course, textbook, book):
    change_draft(textbook, textbook.revision, book)
    number = textbook.latest.number + 1
    return Edition.objects.create(
        textbook=textbook, number=number, text=textbook.draft, by=course.instructor
    )
