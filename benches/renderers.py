"""Renders a document to HTML with its format's reference tool, and takes the paragraphs of that."""

import html.entities
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path

# Stands for text that the tool adds of its own. A paragraph is searched for in the pieces around it.
ADDED = "\ufffc"

HERE = Path(__file__).resolve().parent
DOCBOOK_XSL = "/usr/share/xml/docbook/stylesheet/docbook-xsl/html/docbook.xsl"
# Links to other files cannot be resolved here, so each shows its text or else its target.
ORG_EXPORT = """(progn (require 'ox-html)
  (setq org-export-with-sub-superscripts '{} org-export-use-babel nil
        org-export-with-toc nil org-html-htmlize-output-type nil)
  (advice-add 'org-html-link :override
    (lambda (link text _) (if (org-export-inline-image-p link) " "
      (or text (string-remove-prefix "file:" (org-element-property :raw-link link))))))
  (insert-file-contents (pop argv)) (org-mode) (flush-lines "^#\\\\+\\\\(setupfile\\\\|include\\\\):")
  (princ (org-export-as 'html nil nil t)))"""
# Sphinx shows a role's title, or the last part of a name that opens with a tilde.
DOCUTILS = """
import re, sys
from docutils import core, nodes, utils
from docutils.parsers.rst import roles
def role(name, raw, text, *_):
    titled = name not in ("program", "command", "file", "samp", "kbd") and re.fullmatch(r"(?s)(.+?)\\s*<.*>", text)
    shown = titled[1] if titled else text.rpartition(".")[2] if text.startswith("~") else text
    shown = shown.partition(" (")[0] if name == "abbr" else shown
    is_added = not titled and name.rpartition(":")[2] in ("ref", "doc", "numref", "issue", "gh")
    return [nodes.inline(raw, utils.unescape(shown), classes=["added"] if is_added else [])], []
standard = roles.role
roles.role = lambda name, *rest: (standard(name, *rest)[0] or role, [])
settings = {"report_level": 5, "halt_level": 5, "file_insertion_enabled": False, "math_output": "mathjax"}
core.publish_file(source_path=sys.argv[1], writer_name="html5", settings_overrides=settings)
"""


@dataclass(frozen=True)
class Renderer:
    # The document's path comes after it.
    command: list[str]
    # Matches the start tags, as `name class…`, of the elements whose text the tool makes up or fetches.
    additions: str
    # Stands in for what other files of the project define. The tool then reads the result from its input.
    prepare: Callable[[str], str] | None = None


def without_attributes(source: str) -> str:
    source = source.replace("{litdd}", "--")
    defined = {*re.findall(r"(?m)^:([\w-]+):", source), "asterisk", "plus", "nbsp", "empty", "caret", "tilde"}
    source = re.sub(r"\{[\w-]+\}(?=[^\s\[`]*\[)", "https://example.org", source)
    source = re.sub(r"linkgit:([^\s\[]+)\[(\d)\]", r"\1(\2)", source)
    return re.sub(r"\{([\w-]+)\}", lambda use: use[0] if use[1] in defined else ADDED, source)


def without_entities(source: str) -> str:
    def text(entity: re.Match[str]) -> str:
        name = entity[1] + ";"
        return html.escape(html.entities.html5.get(name, ADDED))

    return re.sub(r"&([\w.-]+);", text, re.sub(r"(?s)<!DOCTYPE[^\[>]*(\[.*?\])?\s*>", "", source))


RENDERERS = {
    "cmark-gfm": Renderer(
        ["cmark-gfm", "--unsafe", "-e", "table", "-e", "strikethrough", "-e", "footnotes"], "footnote-"
    ),
    "docutils": Renderer(
        [sys.executable, "-c", DOCUTILS], "added|doc-noteref|doc-biblioref|problematic|system-mess|docinfo"
    ),
    "Asciidoctor": Renderer(
        ["asciidoctor", "--embedded", "--safe-mode=secure", "--quiet", "-o", "-"], "^sup foot", without_attributes
    ),
    "DocBook XSL": Renderer(
        ["xsltproc", "--nonet", "--stringparam", "generate.toc", "", DOCBOOK_XSL],
        "^a (xref|footnote|para)|^sup|^p title|toc|copyright|keycap|^span style",
        without_entities,
    ),
    "pandoc, LaTeX": Renderer(
        ["pandoc", "--quiet", "--mathjax", "-f", "latex+raw_tex", "-L", str(HERE / "mark_unknown.lua")],
        "math|citation|footnote-|^a .*reference",
    ),
    "pandoc, HTML": Renderer(["pandoc", "--quiet", "-f", "html"], "footnote-"),
    "mandoc": Renderer(["mandoc", "-T", "html", "-O", "fragment"], r"^span (St|Lb|Rs)|^cite"),
    "Emacs": Renderer(["emacs", "-Q", "--batch", "--eval", ORG_EXPORT], "footref|footnum|figure-number"),
    "Typst": Renderer([sys.executable, str(HERE / "typst_html.py")], "doc-noteref|doc-backlink|^math|added"),
}


def paragraphs(renderer: Renderer, path: Path) -> list[str]:
    """The text of each paragraph, item and cell. There are none if the tool refuses the document."""
    try:
        source = renderer.prepare(path.read_text(errors="replace")).encode() if renderer.prepare else b""
        command = [*renderer.command, "-" if renderer.prepare else str(path)]
        page = subprocess.run(command, input=source, capture_output=True, timeout=120, check=False).stdout
    except subprocess.TimeoutExpired:
        return []
    parser = Paragraphs(re.compile(renderer.additions))
    parser.feed(page.decode("latin-1" if b"charset=ISO-8859-1" in page else "utf-8", errors="replace"))
    parser.end_paragraph()
    return parser.found


class Paragraphs(HTMLParser):
    INLINE = re.compile("a|abbr|acronym|b|cite|code|del|em|i|kbd|mark|math|q|s|samp|small|span|strong|su[bp]|tt|u|var")
    NOT_PROSE = re.compile(r"pre|script|style|title|svg|h\d")

    def __init__(self, additions: re.Pattern[str]) -> None:
        super().__init__()
        self.additions = additions
        self.found: list[str] = []
        self.text = ""
        # The element that is being passed over, once for each of its name that is open.
        self.skipped: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self.skipped:
            self.skipped += [tag] if tag == self.skipped[0] else []
        elif tag in ("br", "img", "wbr"):
            self.text += "" if tag == "wbr" else " "
        else:
            if not self.INLINE.fullmatch(tag):
                self.end_paragraph()
            names = [f"{value}" if name in ("class", "role") else name for name, value in attrs]
            if self.NOT_PROSE.fullmatch(tag) or self.additions.search(" ".join([tag, *names])):
                self.text += ADDED
                self.skipped = [tag]

    def handle_endtag(self, tag: str) -> None:
        if tag in self.skipped:
            self.skipped.pop()
        if not self.skipped and not self.INLINE.fullmatch(tag) and tag not in ("br", "img", "wbr"):
            self.end_paragraph()

    def handle_data(self, data: str) -> None:
        if not self.skipped:
            self.text += data

    def end_paragraph(self) -> None:
        self.found += [" ".join(self.text.split())] if self.text.strip() else []
        self.text = ""
