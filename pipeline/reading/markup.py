"""Canonical text from the HTML, Markdown and LaTeX fragments of a conversion, and from a PDF's characters."""

import html
import re
import unicodedata

from ..document import BOLD_OFF, BOLD_ON

# fmt: off
_COMMANDS = {
    "alpha": "α", "beta": "β", "gamma": "γ", "lambda": "λ", "mu": "μ", "rho": "ρ", "sigma": "σ", "tau": "τ",
    "eta": "η", "pi": "π", "ell": "ℓ", "Delta": "Δ", "leq": "≤", "le": "≤", "leqslant": "≤", "geq": "≥", "ge": "≥",
    "geqslant": "≥", "cdot": "·", "times": "×", "pm": "±", "circ": "°", "sum": "Σ", "approx": "≈", "perp": "⊥",
    "parallel": "∥", "varrho": "ρ", "lt": "<", "gt": ">", "quad": " ", "qquad": " ", "left": "", "right": "",
}
_LOOKALIKES = str.maketrans({
    "\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2007": " ", "\u2002": " ", "\u2003": " ", "\u200b": "",
    "\ufeff": "", "\u2011": "-", "\u2010": "-", "\u2012": "–", "\u2015": "–",
    "µ": "μ", "∙": "·", "⋅": "·", "⩽": "≤", "⩾": "≥",
    "≦": "≤", "≧": "≥", "ϱ": "ρ", "’": "'", "′": "'", "ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "º": "°",
})
# fmt: on
# An equation editor's bold and italic letters and digits, as in "4·𝑑". Its italic h lies apart from the others.
_EQUATION_LETTERS = {
    code: unicodedata.normalize("NFKC", chr(code)) for code in (*range(0x1D400, 0x1D800), ord("\N{PLANCK CONSTANT}"))
}
_SPELLINGS = _LOOKALIKES | _EQUATION_LETTERS
# Any character but the usual ones that have only one spelling
_RESPELT = re.compile(r"[^ -~\x0e\x0f\nÄÖÜäöüß–·×±°≤≥•αβγδλμρστ“”]")
# The U+00AD after "Roll" where a line ends, and the next begins with "schub"
_SOFT_HYPHEN = re.compile(r"(?<=[^\W\d])\xad *\n *(?=[^\W\dA-Z])")
# Any other U+00AD, such as the minus of "\xad5"
_VISIBLE_HYPHEN = re.compile(r"(?<![^\W\d])\xad|\xad(?! *(\n|<br))")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻₀₁₂₃₄₅₆₇₈₉", "0123456789()-0123456789")
# "<span class=x>"
_TAG = re.compile(
    r"</?(?:p|i|em|u|ins|ul|ol|li|span|div|font|math|small|table|thead|tbody|tr|td|th|a|img|center|h\d)\b[^<>]*>", re.I
)
# "\frac{a}{b}"
_FRACTION = re.compile(r"\\[dt]?frac\s*\{((?:[^{}]|\{[^{}]*\})*)\}\s*\{((?:[^{}]|\{[^{}]*\})*)\}")
# "N·mm^{-2}", "W m^{-1} K^{-1}"
_POWER = r"[ ·.]?(min|[cm]?m|kg|K)\^\{[-–−]([123])\}"
_NEGATIVE_POWERS = re.compile(rf"\b(k?[NJW]|kg|mm)((?:{_POWER})+)")
# "¹⁾"
_SUPERSCRIPT_CHARACTERS = re.compile(r"[⁰¹²³⁴-⁹⁽⁾⁻]+")
# "₉₀"
_SUBSCRIPT_CHARACTERS = re.compile(r"[₀-₉]+")
# " _{m, k}"
_SUBSCRIPT = re.compile(r"\s*_\{([^{}]*)\}")
# "mm^{2 1)}" in "N/mm^{2 1)}"
_POWER_AND_MARK = re.compile(r"(?<=/)(\(?[cm]?m) ?\^\{([23]) ?(\d\))\}")
# "mm^{2}"
_UNIT_POWER = re.compile(r"\b([cm]?m) ?\^\{([23])\}")

# "<!-- image -->", "![logo](logo.png)"
_COMMENT_OR_IMAGE = re.compile(r"<!--.*?-->|!\[[^\]]*\]\([^)]*\)")
# "~~1.4~~", "<del>1.4</del>", "<span style='text-decoration: line-through'>1.4</span>"
_STRUCK = re.compile(
    r"(?i)~~(?=[^\s~]).*?~~|<(del|s|strike)(?: [^<>]*)?>.*?</\1>|<(\w+) [^<>]*line-through[^<>]*>.*?</\2>"
)
# "$f_{m,k}$"
_FORMULA = re.compile(r"\$\$?([^$]+)\$\$?")
# "<br>"
_LINE_BREAK = re.compile(r"(?i)<br\s*/?>|</p>\s*<p>|</li>")
# "<sub>m,k</sub>"
_SUB_TAG = re.compile(r"(?i)<sub>(.*?)</sub>")
# "<sup>1)</sup>"
_SUP_TAG = re.compile(r"(?i)<sup>\s*(.*?)\s*</sup>")
# "<b>"
_BOLD_START = re.compile(r"(?i)<(b|strong)>")
# "</b>"
_BOLD_END = re.compile(r"(?i)</(b|strong)>")
# "**40**", but not the footnote mark "**)"
_STARRED_BOLD = re.compile(r"\*\*(?![)}])([^*]+)\*\*")
# The stars of "*mean*"
_EMPHASIS = re.compile(r"\*\*(?![)}])|(?<![\w{*])\*(?=[^\W\d])|(?<=[^\W\d])\*(?![\w)}*])")
# "\_"
_ESCAPED = re.compile(r"\\([_*|#.-])")
# "_m,k" in "f_m,k"
_BARE_SUBSCRIPT = re.compile(r"(?<![^\W\d]{2})(?<=[^\W\d_])_([^\W_]+(?:,[^\W_]+)*)")

# "\begin{array}{ll}"
_LATEX_LAYOUT = re.compile(r"\\(?:begin|end)\{\w+\}(?:\{[lcr]+\})?|\\right\.|\\[{}]")
# "\,"
_LATEX_SPACE = re.compile(r"\\[,;! ]|&")
# "\text{mm}"
_LATEX_STYLE = re.compile(r"\\(?:text\w*|math\w+|operatorname|overline|bar)\s*\{([^{}]*)\}")
# "\rm "
_LATEX_UPRIGHT = re.compile(r"\\rm\s*")
# "^2", "_\alpha"
_LATEX_SCRIPT = re.compile(r"([_^])(\\[a-z]+|[^\W_])")
# "\rho"
_LATEX_COMMAND = re.compile(r"\\([A-Za-z]+)")


def _as_fraction(match: re.Match[str]) -> str:
    below = [unit + {"1": "", "2": "²", "3": "³"}[power] for unit, power in re.findall(_POWER, match[2])]
    return f"{match[1]}/{below[0]}" if len(below) == 1 else f"{match[1]}/({'·'.join(below)})"


def with_hyphens(text: str) -> str:
    """Some fonts map their hyphen and minus to U+00AD. Only at the end of a line is that a soft hyphen."""
    return _VISIBLE_HYPHEN.sub("-", text) if "\xad" in text else text


def tidy(text: str) -> str:
    """One spelling for each sign, script and unit power."""
    if not text.isascii() and _RESPELT.search(text):
        text = _SOFT_HYPHEN.sub("", text).replace("\xad", "-")
        text = unicodedata.normalize("NFC", text).translate(_SPELLINGS)
        text = _SUPERSCRIPT_CHARACTERS.sub(lambda match: f"^{{{match[0].translate(_LOWERED)}}}", text)
        text = _SUBSCRIPT_CHARACTERS.sub(lambda match: f"_{{{match[0].translate(_LOWERED)}}}", text)
    if "{" in text:
        text = _SUBSCRIPT.sub(lambda match: "_{" + "".join(match[1].split()) + "}", text)
        text = _NEGATIVE_POWERS.sub(_as_fraction, text)
        text = _POWER_AND_MARK.sub(r"\1^{\2}^{\3}", text)
        text = _UNIT_POWER.sub(lambda match: match[1] + "²³"[int(match[2]) - 2], text)
        text = text.replace("^{°}", "°").replace("^{®}", "®")
    return text.replace("<=", "≤").replace(">=", "≥")


def lines_of(fragment: str) -> list[str]:
    """The canonical lines of a cell or paragraph, with bold marked."""
    text = _STRUCK.sub("", _COMMENT_OR_IMAGE.sub("", fragment))
    text = _FORMULA.sub(lambda match: _latex(match[1]), text).replace("$$", "")
    text = _LINE_BREAK.sub("\n", text)
    text = _SUB_TAG.sub(r"_{\1}", text)
    text = _SUP_TAG.sub(r"^{\1}", text)
    text = _BOLD_END.sub(BOLD_OFF, _BOLD_START.sub(BOLD_ON, text))
    text = _STARRED_BOLD.sub(rf"{BOLD_ON}\1{BOLD_OFF}", text)
    text = _EMPHASIS.sub("", _TAG.sub("", text))
    text = _ESCAPED.sub(r"\1", html.unescape(text))
    return [line.strip() for line in tidy(_BARE_SUBSCRIPT.sub(r"_{\1}", text)).split("\n") if line.strip()]


def _latex(source: str) -> str:
    text = _LATEX_LAYOUT.sub(" ", source)
    text = text.replace("\\\\", " ; ").replace("{,}", ",").replace("\\%", "%").replace("~", " ")
    text = _LATEX_SPACE.sub(" ", text)
    for _ in range(2):
        text = _LATEX_STYLE.sub(r"\1", text)
    text = _LATEX_SCRIPT.sub(r"\1{\2}", _LATEX_UPRIGHT.sub("", text))
    for _ in range(3):
        text = _FRACTION.sub(r"(\1)/(\2)", text)
    text = _LATEX_COMMAND.sub(lambda match: _COMMANDS.get(match[1], match[1]), text)
    return " ".join(text.split())
