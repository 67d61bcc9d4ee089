"""A label's words as a person would type them, from the characters that a file gives."""

import re
import unicodedata

UNKNOWN = "\ufffd"
_ACCENTS = dict(zip("¨´˝ˆ˜ˇ˘˙˚¯¸", "\u0308\u0301\u030b\u0302\u0303\u030c\u0306\u0307\u030a\u0304\u0327", strict=True))
_ACCENT_BEFORE = re.compile(rf"(?!´[st]\b)([{''.join(_ACCENTS)}]) ?([^\W\d_{''.join(_ACCENTS)}])")  # as TeX sets it
# TeX's bitmap fonts give only the place of a ligature, in one of two encodings. Calibri's "ti" borrows a code.
_LIGATURES = dict(zip("\x0b\x0c\x0d\x0e\x0f\x1b\x1c\x1d\x1e\x1f", ("ff", "fi", "fl", "ffi", "ffl") * 2, strict=True))
_LIGATURES["Ɵ"] = "ti"
_LIGATURE = re.compile(rf"[{''.join(_LIGATURES)}](?=[a-z])|(?<=[a-z])[{''.join(_LIGATURES)}]")
_STYLED = re.compile("[\ufb00-\ufb06\u210e\U0001d400-\U0001d7ff]")  # ligatures, and the letters of formulas
_PRIVATE = re.compile(r"[\ue000-\uf8ff\s]+")
_UNREADABLE = re.compile("[\x00-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd-\uffff]")
_NUMBER = re.compile(r"[-−+0-9 ]+")
_RAISED, _LOWERED = (str.maketrans("0123456789-−+", signs) for signs in ("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺", "₀₁₂₃₄₅₆₇₈₉₋₋₊"))
_TEX_SCRIPT = re.compile(r"([_^])(\d|\{[-−+]?\d+\})")
_TEX_STYLE = re.compile(r"\\(math[a-z]+|text[a-z]*|operatorname|left|right|rm|it|bf|displaystyle)(?![a-z]) ?")
_TEX_SIGNS = {"times": "×", "cdot": "·", "pm": "±", "circ": "°", "infty": "∞", "sum": "∑", "sqrt": "√", "sim": "∼"}
_TEX_SIGNS |= {"leq": "≤", "geq": "≥", "le": "≤", "ge": "≥", "approx": "≈", "ell": "ℓ", "lambda": "λ", "Lambda": "Λ"}


def spelled(characters: str) -> str:
    """Empty if most are unreadable. An icon keeps its private code, by which it is known."""
    if (characters.isascii() and characters.isprintable()) or _PRIVATE.fullmatch(characters):
        return " ".join(characters.split())
    words = _LIGATURE.sub(lambda found: _LIGATURES[found[0]], characters)
    words = _STYLED.sub(lambda found: unicodedata.normalize("NFKC", found[0]), words)
    words = _ACCENT_BEFORE.sub(lambda found: found[2].replace("ı", "i") + _ACCENTS[found[1]], words)
    words, lost = _UNREADABLE.subn("", words)
    return " ".join(unicodedata.normalize("NFC", words).split()) if lost <= len("".join(words.split())) else ""


def raised(words: str) -> str:
    """A number as a power, as 10² would otherwise read 102."""
    return words.translate(_RAISED) if _NUMBER.fullmatch(words) else words


def lowered(words: str) -> str:
    return words.translate(_LOWERED) if _NUMBER.fullmatch(words) else words


def without_tex(source: str) -> str:
    """The words of one of matplotlib's labels, whose formulas stand between dollar signs."""
    parts = re.split(r"(?<!\\)\$", source)
    if len(parts) % 2:
        parts[1::2] = map(_formula, parts[1::2])
        source = "".join(parts)
    return source.replace("\\$", "$")


def _formula(source: str) -> str:
    source = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2", _TEX_STYLE.sub("", source))
    source = _TEX_SCRIPT.sub(lambda found: (raised if found[1] == "^" else lowered)(found[2].strip("{}")), source)
    source = re.sub(r"\\([A-Za-z]+)", lambda found: _sign(found[1]), source)
    return re.sub(r"[{}\\]", "", re.sub(r"\\[,;:! ]", " ", source))


def _sign(name: str) -> str:
    try:
        case = "CAPITAL" if name[0].isupper() else "SMALL"
        return _TEX_SIGNS.get(name) or unicodedata.lookup(f"GREEK {case} LETTER {name.removeprefix('var')}")
    except KeyError:
        return name
