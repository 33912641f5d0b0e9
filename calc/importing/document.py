"""The tables of a docx document, each as a page that is named by the line above it."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

from calc.i18n import _

from .cells import Budget, Cells, require_few_sheets
from .rows import LONGEST_QUOTE, MOST_COLUMNS, Page, Refused, tidy

_WRAPPERS = ("body", "sdt", "sdtContent", "customXml")
_SIGNS = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-", "sym": "\ufffd"}
# Older documents write Greek in the Symbol font, by the codes of Latin letters.
_SYMBOL_FONT = dict(
    zip("abgdehqlmnprstjfywDSW°×´", "αβγδεηθλμνπρστφφψωΔΣΩ°·×", strict=True),
)


def read_docx(parts: dict[str, bytes]) -> list[Page]:
    budget, caption = Budget(), ""
    pages: list[Page] = []
    has_text = False
    for block in _children(fromstring(parts["word/document.xml"]), "p", "tbl"):
        if _name(block) == "p":
            caption = tidy(_text(block)) or caption
            has_text |= bool(caption)
            continue
        title = caption[:LONGEST_QUOTE].strip()
        if not title or any(page.title == title for page in pages):
            title = f"{title} #{len(pages) + 1}".strip()
        pages.append(_page(block, Cells(title, budget)))
        require_few_sheets(pages)
        caption = ""
    if not pages:
        raise Refused(_("The document has no table. Paste its lines instead."))
    for page in pages if has_text else ():
        page.notes.append(_("The text outside the document’s tables is not read."))
    return pages


def _name(element: Element) -> str:
    """Word has two sets of namespaces for the same names."""
    return element.tag.rpartition("}")[2]


def _children(element: Element, *names: str) -> Iterator[Element]:
    for child in element:
        if _name(child) in names:
            yield child
        elif _name(child) in _WRAPPERS:
            yield from _children(child, *names)


def _attribute(element: Element, name: str) -> str:
    return next((value for key, value in element.items() if key.endswith("}" + name)), "")


def _setting(element: Element, name: str) -> str | None:
    found = element.find(f"{{*}}{_name(element)}Pr/{{*}}{name}")
    return None if found is None else _attribute(found, "val")


def _is_on(element: Element, *names: str) -> bool:
    return any(_setting(element, name) not in (None, "0", "false", "off") for name in names)


def _page(table: Element, found: Cells) -> Page:
    above: dict[int, str] = {}
    for number, row in enumerate(_children(table, "tr"), 1):
        texts = [""] * min(int(_setting(row, "gridBefore") or 0), MOST_COLUMNS)
        struck = []
        for cell in _children(row, "tc"):
            index, span = len(texts), min(int(_setting(cell, "gridSpan") or 1), MOST_COLUMNS)
            found.budget.spend(span)
            if _setting(cell, "vMerge") not in ("", "continue"):
                above[index] = " ".join(map(_text, _children(cell, "p")))
            texts += [above.get(index, "")] + [""] * (span - 1)
            if span > 1:
                found.merged.append((range(number, number + 1), range(index, index + span)))
            runs = [run for run in cell.iterfind(".//{*}r") if _run(run).strip()]
            if runs and all(_is_on(run, "strike", "dstrike") for run in runs):
                struck.append(index)
        runs = [run for run in row.iterfind(".//{*}r") if _run(run).strip()]
        if runs and all(_is_on(run, "vanish") for run in runs):
            found.hidden_rows.add(number)
        found.add(number, texts, range(len(texts)) if _is_on(row, "del") else struck)
    return found.page()


def _text(paragraph: Element) -> str:
    """A correction, with the old words struck out or hidden beside the new, reads as the new."""
    runs = paragraph.findall(".//{*}r")
    kept = "".join(_run(run) for run in runs if not _is_on(run, "strike", "dstrike", "vanish"))
    return kept if kept.strip() else "".join(map(_run, runs))


def _run(run: Element) -> str:
    fonts = run.find("{*}rPr/{*}rFonts")
    is_greek = fonts is not None and _attribute(fonts, "ascii") == "Symbol"
    pieces = []
    for one in run:
        if _name(one) == "t":
            text = one.text or ""
            pieces += [_SYMBOL_FONT.get(c, c) for c in text] if is_greek else [text]
        elif _name(one) == "sym" and _attribute(one, "font") == "Symbol":
            pieces.append(_SYMBOL_FONT.get(chr(int(_attribute(one, "char"), 16) % 256), "\ufffd"))
        else:
            pieces.append(_SIGNS.get(_name(one), ""))
    return "".join(pieces)
