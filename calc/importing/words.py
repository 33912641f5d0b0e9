"""Words and symbols of headings, in forms that survive case, endings and look-alike letters."""

import re
import unicodedata
from functools import cache

_SMALL_WORDS = frozenset(
    {"the", "of", "on", "at", "for", "in", "its", "на", "в", "у", "для", "по", "його", "его"}
)
_ENDING = re.compile(r"(?<=...)(?:ого|ому|ами|[оеыиі][мйхї]|[аоыуеиія][яеює]|[аоыуеиіяюьйs])$")
_GREEK = {"ω": "omega", "β": "beta", "δ": "delta", "θ": "theta", "σ": "sigma", "τ": "tau"}
_LOOK_ALIKES = dict(zip("АВЕКМНОРСТХІаеорсхіпт", "ABEKMHOPCTXIaeopcxint", strict=True))
_SYMBOL_LETTERS = str.maketrans(_GREEK | {"Ω": "omega", "ψ": "psi"} | _LOOK_ALIKES)

# Other symbols and words that task sheets have for a key. Symbols stand before the bar.
_DRIVING = "driving input small motor shaft pulley ведущий входной вход малый меньший двигатель вал"
_DRIVING += " шкив передаваемая ведучий вхідний вхід менший двигун шків transmitted"
_DRIVEN = "driven output large shaft pulley ведомый выходной большой вал шкив ведений вихідний"
_DRIVEN += " великий шків"
_OUTPUT = "output shaft drum выходной вал барабан рабочий вихідний робочий"
_RATIO = "gear speed transmission ratio передаточное передаточне передатне передавальне число"
_RATIO += " отношение відношення"
_LIFE = "service life срок службы ресурс термін строк служби"
_TORQUE = "torque вращающий крутящий обертальний крутний момент"
_DISTANCE = "distance length расстояние длина размер відстань довжина розмір"
_TURNS = "speed число оборотов обороты оберти обертів"
USUAL_NAMES = {
    "P1": f"P N1 N | {_DRIVING}",
    "n1": f"n | {_DRIVING} {_TURNS}",
    "omega1": f"omega w1 w | {_DRIVING}",
    "n2": f"| {_DRIVEN} {_TURNS}",
    "omega2": f"w2 | {_DRIVEN}",
    "P": "N | transmitted shaft передаваемая вал",
    "n": f"| shaft вал {_TURNS}",
    "omega": "w |",
    "T": f"Mк Mкр Tкр | shaft вал {_TORQUE}",
    "P_out": f"P N Pвых Pвих | {_OUTPUT}",
    "T_out": f"T Tвых Tвих | {_OUTPUT} {_TORQUE}",
    "n_out": f"n nвых nвих | {_OUTPUT} {_TURNS}",
    "omega_out": f"omega w ωвых ωвих | {_OUTPUT}",
    "D_drum": "D Dб |",
    "i": f"u U | {_RATIO}",
    "u": f"i | {_RATIO}",
    "life": f"Lh | {_LIFE}",
    "Lh_req": f"Lh | {_LIFE}",
    "incline": "θ | angle inclination угол кут передачи передачі",
    "load": "| type duty режим работы роботи вид тип",
    "reversing": "| reversible реверс реверсивность",
    "grade": "| grade марка",
    "hub_material": "| material материал матеріал",
    "hub_length": "lст |",
    "span": f"| {_DISTANCE} span supports пролёт опорами проліт",
    "arm": f"| {_DISTANCE}",
    "arm_end": f"| {_DISTANCE} overhang консоли вылет консолі виліт",
}


def words(text: str) -> list[str]:
    folded = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
    return re.findall(r"[^\W_]+", re.sub(r"['’ʼ`]s\b|['’ʼ`]", "", folded))


def stems(text: str) -> list[str]:
    return [_ENDING.sub("", word)[:7] for word in words(text) if word not in _SMALL_WORDS]


def symbol(text: str) -> str:
    """`Р₁`, `P_1` and `P 1` are all P1. The case of its letters is kept."""
    plain = unicodedata.normalize("NFKC", text).translate(_SYMBOL_LETTERS)
    return re.sub(r"[\s_{}$\\]", "", plain)


@cache
def usual_symbols(key: str) -> set[str]:
    return set(map(symbol, USUAL_NAMES.get(key, "").partition("|")[0].split()))


def usual_stems(key: str) -> set[str]:
    return set(stems(USUAL_NAMES.get(key, "").partition("|")[2]))
