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
    "\ufeff": "", "\u00ad": "", "\u2011": "-", "\u2010": "-", "µ": "μ", "∙": "·", "⋅": "·", "⩽": "≤", "⩾": "≥",
    "≦": "≤", "≧": "≥", "ϱ": "ρ", "’": "'", "′": "'", "ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "º": "°",
})
# fmt: on
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻₀₁₂₃₄₅₆₇₈₉", "0123456789()-0123456789")
_TAG = re.compile(
    r"</?(?:p|i|em|u|ul|ol|li|span|div|font|math|small|table|thead|tbody|tr|td|th|a|img|center|h\d)\b[^<>]*>", re.I
)
_FRACTION = re.compile(r"\\[dt]?frac\s*\{((?:[^{}]|\{[^{}]*\})*)\}\s*\{((?:[^{}]|\{[^{}]*\})*)\}")
# "N·mm^{-2}", "W m^{-1} K^{-1}"
_POWER = r"[ ·.]?(min|[cm]?m|kg|K)\^\{[-–−]([123])\}"
_NEGATIVE_POWERS = re.compile(rf"\b(k?[NJW]|kg|mm)((?:{_POWER})+)")


def _as_fraction(match: re.Match[str]) -> str:
    below = [unit + {"1": "", "2": "²", "3": "³"}[power] for unit, power in re.findall(_POWER, match[2])]
    return f"{match[1]}/{below[0]}" if len(below) == 1 else f"{match[1]}/({'·'.join(below)})"


def tidy(text: str) -> str:
    """One spelling for each sign, script and unit power."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_LOOKALIKES)
        text = re.sub(r"[⁰¹²³⁴-⁹⁽⁾⁻]+", lambda match: f"^{{{match[0].translate(_LOWERED)}}}", text)
        text = re.sub(r"[₀-₉]+", lambda match: f"_{{{match[0].translate(_LOWERED)}}}", text)
    if "{" in text:
        text = re.sub(r"\s*_\{([^{}]*)\}", lambda match: "_{" + "".join(match[1].split()) + "}", text)
        text = _NEGATIVE_POWERS.sub(_as_fraction, text)
        text = re.sub(r"(?<=/)(\(?[cm]?m) ?\^\{([23]) ?(\d\))\}", r"\1^{\2}^{\3}", text)
        text = re.sub(r"\b([cm]?m) ?\^\{([23])\}", lambda match: match[1] + "²³"[int(match[2]) - 2], text)
        text = text.replace("^{°}", "°").replace("^{®}", "®")
    return text.replace("<=", "≤").replace(">=", "≥")


def lines_of(fragment: str) -> list[str]:
    """The canonical lines of a cell or paragraph, with bold marked."""
    text = re.sub(r"<!--.*?-->|!\[[^\]]*\]\([^)]*\)", "", fragment)
    text = re.sub(r"\$\$?([^$]+)\$\$?", lambda match: _latex(match[1]), text).replace("$$", "")
    text = re.sub(r"(?i)<br\s*/?>|</p>\s*<p>|</li>", "\n", text)
    text = re.sub(r"(?i)<sub>(.*?)</sub>", r"_{\1}", text)
    text = re.sub(r"(?i)<sup>\s*(.*?)\s*</sup>", r"^{\1}", text)
    text = re.sub(r"(?i)</(b|strong)>", BOLD_OFF, re.sub(r"(?i)<(b|strong)>", BOLD_ON, text))
    text = re.sub(r"\*\*(?![)}])([^*]+)\*\*", rf"{BOLD_ON}\1{BOLD_OFF}", text)
    text = re.sub(r"\*\*(?![)}])|(?<![\w{*])\*(?=[^\W\d])|(?<=[^\W\d])\*(?![\w)}*])", "", _TAG.sub("", text))
    text = re.sub(r"\\([_*|#.-])", r"\1", html.unescape(text))
    return [line.strip() for line in tidy(_braced(text)).split("\n") if line.strip()]


def _braced(text: str) -> str:
    """a_1 and f_m,k as a_{1} and f_{m,k}."""
    return re.sub(r"(?<![^\W\d]{2})(?<=[^\W\d_])_([^\W_]+(?:,[^\W_]+)*)", r"_{\1}", text)


def _latex(source: str) -> str:
    text = re.sub(r"\\(?:begin|end)\{\w+\}(?:\{[lcr]+\})?|\\right\.|\\[{}]", " ", source)
    text = text.replace("\\\\", " ; ").replace("{,}", ",").replace("\\%", "%").replace("~", " ")
    text = re.sub(r"\\[,;! ]|&", " ", text)
    for _ in range(2):
        text = re.sub(r"\\(?:text\w*|math\w+|operatorname|overline|bar)\s*\{([^{}]*)\}", r"\1", text)
    text = re.sub(r"([_^])(\\[a-z]+|[^\W_])", r"\1{\2}", re.sub(r"\\rm\s*", "", text))
    for _ in range(3):
        text = _FRACTION.sub(r"(\1)/(\2)", text)
    text = re.sub(r"\\([A-Za-z]+)", lambda match: _COMMANDS.get(match[1], match[1]), text)
    return " ".join(text.split())
