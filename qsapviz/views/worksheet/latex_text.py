"""Any text as LaTeX in plain ASCII, and a warning about the letters that an engine cannot print."""

import re
import unicodedata

from qsapviz.words.wording import quoted

#: \otherletter prints a letter from a system font where the engine can, and otherwise its code point.
MACROS = r"""\DeclareRobustCommand{\codepoint}[1]{[U+#1]%
  \PackageWarning{qsapviz}{U+#1 is not printed. The HTML sheet has it}}
\DeclareRobustCommand{\otherletter}[1]{\codepoint{#1}}
\DeclareRobustCommand{\latin}[1]{{\fontencoding{T1}\selectfont #1}}
"""
#: For LuaLaTeX and XeLaTeX: the first of these fonts that is installed, on Linux, Windows or a Mac.
SYSTEM_FONT = r"""\newif\ifsystemfonts
\ifdefined\XeTeXversion\systemfontstrue\fi
\ifdefined\directlua\IfFileExists{luaotfload.sty}{\systemfontstrue}{}\fi
\ifsystemfonts
\usepackage{fontspec}
\newcommand{\tryfont}[1]{\ifdefined\otherfont\else\IfFontExistsTF{#1}{\newfontfamily\otherfont{#1}}{}\fi}
\tryfont{CMU Serif}\tryfont{DejaVu Serif}\tryfont{Times New Roman}
\DeclareRobustCommand{\otherletter}[1]{{\ifdefined\otherfont\otherfont\fi
  \iffontchar\font"#1 \char"#1\relax\else\codepoint{#1}\fi}}
\fi
"""


def _commands(listing: str) -> dict[str, str]:
    """Each word is a character, and then the name of its command."""
    return {word[0]: word[1:] for word in listing.split()}


_IN_MATHS = {
    **_commands("∞infty ×times ←leftarrow →rightarrow ·cdot ≤le ≥ge ≠ne ≈approx ±pm ÷div \\backslash {{ }}"),
    **_commands("ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega"),
    **{
        letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
        for letter in "αβγδεζηθικλμνξπρστυφχψω"
    },
}
_COMMANDS = _commands(
    "ßss æae ÆAE øo ØO łl ŁL œoe ŒOE ıi …dots €texteuro £pounds §S °textdegree ©copyright µtextmu "
    "½textonehalf ¡textexclamdown ¿textquestiondown"
)
#: What the usual font encoding lacks.
_IN_T1 = _commands("ðdh ÐDH þth ÞTH đdj ĐDJ ŋng ŊNG «guillemotleft »guillemotright „quotedblbase")
_SIGNS = {
    **{mark: f"\\{mark}" for mark in "#%&_"},
    **{mark: f"${mark}$" for mark in "<>|"},
    **{mark: f"{{\\ttfamily\\char{ord(mark)}}}" for mark in '$^~"`'},
    **{mark: f"{{{mark}}}" for mark in "[]*-"},
    **{sign: f"$\\{name}$" for sign, name in _IN_MATHS.items()},
    **{sign: f"\\{name}{{}}" for sign, name in _COMMANDS.items()},
    **{sign: f"\\latin{{\\{name}}}" for sign, name in _IN_T1.items()},
    **{"\xa0": "~", "–": "--", "—": "---", "−": "$-$", "′": "$'$", "″": "$''$", "²": "$^2$", "³": "$^3$"},
    **{"“": "``", "”": "''", "‘": "`", "’": "'"},
}
_ACCENTS = {
    **dict(
        zip(
            "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0323",
            "`'^~=u.\"rHvcd",
            strict=True,
        )
    ),
    "\u0326": "textcommabelow",
}
_OGONEK = "\u0328"
#: Scripts that are set letter by letter, from left to right, and that the system fonts above have.
_SIMPLE_SCRIPTS = ("LATIN", "GREEK", "CYRILLIC")
_MARKED = re.compile(r"\\(otherletter|codepoint)\{([0-9A-F]+)\}")


def latex_text(text: str) -> str:
    return "".join(map(_letter, unicodedata.normalize("NFC", text)))


def printed_length(text: str) -> int:
    """In letters, if all that can fall back on a code point do."""
    return len(text) + len("U+0000]") * len(_MARKED.findall(latex_text(text)))


def _letter(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    if " " <= character <= "~":
        return character
    if character.isspace():
        return " "
    if unicodedata.category(character) == "Cf":
        return ""
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and marks == [_OGONEK]:
        return f"\\latin{{\\k{{{base}}}}}"
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    simple = unicodedata.name(character, "").startswith(_SIMPLE_SCRIPTS)
    return f"\\{'otherletter' if simple else 'codepoint'}{{{ord(character):04X}}}"


def with_system_font(document: str) -> str:
    """Only a document that needs the font loads it."""
    needed = any(command == "otherletter" for command, _ in _MARKED.findall(document))
    return document.replace(MACROS, MACROS + SYSTEM_FONT, 1) if needed else document


def latex_warning(document: str) -> str:
    """What to tell whoever is given this LaTeX; empty if every engine prints all of it."""
    found = dict.fromkeys(_MARKED.findall(document))
    lost = "".join(chr(int(code, 16)) for command, code in found if command == "codepoint")
    if lost:
        return f"LaTeX prints {quoted(lost)} as code points. Print the HTML instead, which has every letter."
    if found:
        letters = "".join(chr(int(code, 16)) for _, code in found)
        return (
            f"pdfLaTeX prints {quoted(letters)} as code points. "
            "Compile with LuaLaTeX or XeLaTeX, or print the HTML, which has every letter."
        )
    return ""
