"""From a chapter's Markdown to HTML. ``docs/teaching.md`` lists what a chapter may hold beyond plain Markdown."""

import re
from collections.abc import Callable, Iterable
from html import escape

from markdown_it import MarkdownIt
from markdown_it.common.normalize_url import normalizeLinkText
from markdown_it.tree import SyntaxTreeNode as Node
from mdit_py_plugins.container import container_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from qsapviz.model import InputError
from qsapviz.teaching.glossary import TERMS
from qsapviz.views.formulas import mathml
from qsapviz.views.terms import opening_tag

#: What may follow ``:::``, and the heading of such a box when it is given none.
_BOXES = {"claim": "Claim", "proof": "Proof", "more": "More", "check": "Check yourself", "next": "Go further"}
_UNFOLDING = ("proof", "more")
_HEADING_ID = re.compile(r"\s*\{#([\w-]+)\}$")
_ANSWER = re.compile(r"\[([ x])\] ")

#: Gives the address of a link into the app, or None where there is no app to lead to.
Linker = Callable[[str], str | None]


def parse(text: str) -> Node:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table").use(dollarmath_plugin)
    for name in _BOXES:
        parser.use(container_plugin, name=name)
    return Node(parser.parse(text))


def heading_of(node: Node) -> tuple[str, str]:
    """A heading's id and its words. The id is the one in braces after the words, or else is made of them."""
    words = node.children[0].content
    if found := _HEADING_ID.search(words):
        return found[1], words[: found.start()]
    return re.sub(r"\W+", "-", words.lower()).strip("-"), words


def target_of(node: Node) -> tuple[str, str]:
    """A link's or an image's address, split at its first colon."""
    address = str(node.attrs.get("href") or node.attrs.get("src") or "")
    scheme, _, rest = normalizeLinkText(address).partition(":")
    return scheme, rest


def plain(node: Node) -> str:
    return "".join(map(plain, node.children)) if node.children else node.content or " "


class Setter:
    """Writes HTML for a tree. A node of type ``x`` is set by the method ``_x``, or else as its own tag."""

    def __init__(self, linker: Linker) -> None:
        self.linker = linker

    def html(self, nodes: Iterable[Node]) -> str:
        return "".join(self._one(node) for node in nodes)

    def _one(self, node: Node) -> str:
        kind = "box" if node.type.startswith("container_") else node.type
        if special := getattr(self, f"_{kind}", None):
            return special(node)
        inside = self.html(node.children)
        return f"<{node.tag}>{inside}</{node.tag}>" if node.tag and not node.hidden else inside

    def _text(self, node: Node) -> str:
        return escape(node.content)

    def _softbreak(self, _: Node) -> str:
        return "\n"

    def _hardbreak(self, _: Node) -> str:
        return "<br>"

    def _code_inline(self, node: Node) -> str:
        return f"<code>{escape(node.content)}</code>"

    def _fence(self, node: Node) -> str:
        return f"<pre>{escape(node.content)}</pre>"

    _code_block = _fence

    def _math_inline(self, node: Node) -> str:
        return mathml(node.content)

    def _math_block(self, node: Node) -> str:
        """Each line is set on its own, and the lines stand side by side where there is room."""
        pieces = (mathml(line, block=True) for line in node.content.strip().splitlines())
        return f'<div class="displayed">{"".join(pieces)}</div>'

    def _table(self, node: Node) -> str:
        return f'<div class="tabled" tabindex="0"><table>{self.html(node.children)}</table></div>'

    def _th(self, node: Node) -> str:
        inside = self.html(node.children)
        tag = node.tag if inside else "td"
        return f'<{tag} style="{escape(str(node.attrs.get("style", "")))}">{inside}</{tag}>'

    _td = _th

    def _heading(self, node: Node) -> str:
        name, words = heading_of(node)
        return f'<{node.tag} id="{escape(name)}">{escape(words)}</{node.tag}>'

    def _paragraph(self, node: Node) -> str:
        inside = self.html(node.children)
        return inside if node.hidden or inside.startswith("<figure") else f"<p>{inside}</p>"

    def _image(self, node: Node) -> str:
        scheme, name = target_of(node)
        if scheme != "figure":
            raise InputError(f"A picture must be one of the figures, written (figure:NAME), not ({scheme}).")
        caption = f"<figcaption>{self.html(node.children)}</figcaption>"
        return f'<figure data-figure="{escape(name)}">{caption}<div class="drawn"></div></figure>'

    def _link(self, node: Node) -> str:
        (scheme, rest), inside = target_of(node), self.html(node.children)
        match scheme:
            case "is":
                return inside
            case "lit":
                return f'<span data-lit="{escape(rest)}" tabindex="0">{inside}</span>'
            case "term":
                return f"{opening_tag(_term(rest or plain(node)))}{inside}</span>"
            case "app" | "stepper":
                address = self.linker(f"{scheme}:{rest}")
                return f'<a class="app" href="{escape(address)}">{inside}</a>' if address else inside
        return f'<a href="{escape(str(node.attrs["href"]))}">{inside}</a>'

    def _box(self, node: Node) -> str:
        kind, _, title = node.info.strip().partition(" ")
        title = escape(title or _BOXES[kind])
        if kind in _UNFOLDING:
            return f'<details class="{kind}"><summary>{title}</summary>{self.html(node.children)}</details>'
        inside = "".join(
            self._answers(child) if kind == "check" and child.type == "bullet_list" else self._one(child)
            for child in node.children
        )
        return f'<div class="{kind}"><p class="box-title">{title}</p>{inside}</div>'

    def _answers(self, answers: Node) -> str:
        """Each item is an answer, marked [x] if it is right. Its later paragraphs unfold when it is chosen."""
        pieces = []
        for first, *reasons in (item.children for item in answers.children):
            words = self.html(first.children)
            if not (mark := _ANSWER.match(words)):
                raise InputError(f"An answer must begin with [x] or [ ]: {plain(first)}")
            verdict = "right" if mark[1] == "x" else "wrong"
            summary = f"<summary><span>{words[mark.end() :]}</span></summary>"
            pieces.append(f'<details class="answer {verdict}">{summary}{self.html(reasons)}</details>')
        return "".join(pieces)


def _term(words: str) -> str:
    if key := next((key for key in TERMS if key.lower() == words.lower().replace("_", " ")), None):
        return key
    raise InputError(f"The glossary has no term '{words}'.")
