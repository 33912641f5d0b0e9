"""CPU time of a shaft's report against the usual way, or with `--memory N` the growth of memory."""

import argparse
import gc
import io
import time
from itertools import islice
from pathlib import Path
from random import Random
from statistics import mean

from django.utils import translation
from pypdf import PdfReader

from calc.cases import Case
from calc.marking import Questions, mark
from calc.marking.simulation import with_default_choices, work_through
from calc.variants import variants
from shaftweb.operations.memory import collect_seldom

from .classroom import start_site
from .usual_way import the_usual_way

REPEATS = 20


def cases(source: str, count: int) -> list[tuple[Case, Questions]]:
    from shaftweb.assignments.ready_made import ready_made

    settings = ready_made()[source].settings
    drawn = variants(settings["sequence"], settings["recipe"], Random(0))
    return [(case, Questions(settings["stages"])) for case in islice(drawn, count)]


def report(case: Case, questions: Questions) -> tuple[float, int]:
    """The seconds that the instructor's copy takes, marking included, and its pages."""
    from shaftweb.reports.document import Cover, marked_document
    from shaftweb.reports.pdf import render_pdf

    sheet = with_default_choices(case, questions).sheet
    answers = work_through(sheet, questions.on(sheet))
    gc.collect()  # what came before is not this report's cost
    start = time.process_time()
    marking = mark(case, answers, questions=questions)
    pdf = render_pdf(marked_document(marking, Cover("Benchmark"), with_reference=True))
    return time.process_time() - start, len(PdfReader(io.BytesIO(pdf)).pages)


def compare(source: str, every_step: bool) -> None:
    ((case, questions),) = cases(source, 1)
    task = case, Questions(questions.stages, every_step)

    def in_both_ways() -> tuple[tuple[float, int], tuple[float, int]]:
        ours = report(*task)
        with the_usual_way():
            return ours, report(*task)

    in_both_ways()  # imports, and loads the fonts
    collect_seldom()  # as the worker does
    rounds = [in_both_ways() for _repeat in range(REPEATS)]
    times = []
    for name, runs in zip(("ours", "usual way"), zip(*rounds, strict=True), strict=True):
        times.append(seconds := mean(taken for taken, _pages in runs))
        pages = runs[0][1]
        print(f"{name:10}{seconds:6.2f} s, {pages} pages, {seconds / pages:.2f} s a page")
    ratios = sorted(usual[0] / ours[0] for ours, usual in rounds)
    print(f"{times[1] / times[0]:.1f} times as fast ({ratios[0]:.1f} to {ratios[-1]:.1f} by round)")


def memory(count: int) -> None:
    for number, task in enumerate(cases("shaft-diagrams", count), 1):
        report(*task)
        if number % max(1, count // 10) == 0:
            pages = int(Path("/proc/self/statm").read_text().split()[1])
            print(f"{number:4} reports: {pages * 4096 / 1e6:.0f} MB resident", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memory", type=int, metavar="N", help="on Linux")
    parser.add_argument("--assignment", default="shaft-strength", help="a ready-made one")
    parser.add_argument("--every-step", action="store_true")
    options = parser.parse_args()
    start_site()
    with translation.override("ru"):
        if options.memory:
            memory(options.memory)
        else:
            compare(options.assignment, options.every_step)
