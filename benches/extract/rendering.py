"""What a built site shows, in a form that two builds can be compared in."""

import difflib
import posixpath
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import urlsplit

BLOCKS = {"p", "ul", "ol", "li", "dl", "dt", "dd", "pre", "blockquote", "table", "tr", "td", "th", "details"}
HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}

Rendering = dict[str, list[str]]


class Page(HTMLParser):
    """The words, the blocks around them, the anchors of headings and the link targets, in order."""

    def __init__(self, name: str, blocks: set[str]) -> None:
        super().__init__()
        self.name = name
        self.blocks = blocks
        self.items: list[str] = []
        self.text = ""
        self.is_hidden = False
        self.is_code = False

    def flush(self) -> None:
        self.items += self.text.strip("\n").split("\n") if self.is_code else self.text.split()
        self.text = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = dict(attrs)
        self.is_hidden = tag in ("script", "style")
        if tag in self.blocks:
            self.flush()
            self.items.append(f"<{tag} {values.get('id') or ''}>" if tag in HEADINGS else f"<{tag}>")
            self.is_code = tag == "pre"
        elif tag in ("a", "img") and (target := values.get("href") or values.get("src")):
            self.flush()
            if not urlsplit(target).scheme and not target.startswith("#"):
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(self.name), target))
            self.items.append(f"-> {target}")

    def handle_endtag(self, tag: str) -> None:
        self.is_hidden = False
        if tag in self.blocks:
            self.flush()
            self.items.append(f"</{tag}>")
            self.is_code = False

    def handle_data(self, data: str) -> None:
        if not self.is_hidden:
            self.text += data


def read(output: Path, ignored_tags: frozenset[str] = frozenset()) -> Rendering:
    """Each HTML page in `output`, and each text that was taken from a PDF there."""
    pages = {path.name: path.read_text().split("\n") for path in output.glob("*.pdf.txt")}
    for path in output.rglob("*.html"):
        page = Page(path.relative_to(output).as_posix(), (BLOCKS | HEADINGS) - ignored_tags)
        page.feed(path.read_text(errors="replace"))
        page.flush()
        pages[page.name] = page.items
    return pages


def differences(before: Rendering, after: Rendering) -> list[str]:
    found = [f"{name}: only in one build" for name in sorted(before.keys() ^ after.keys())]
    for name in sorted(before.keys() & after.keys()):
        old, new = before[name], after[name]
        if old != new:
            for kind, a, b, c, d in difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
                if kind != "equal":
                    context = " ".join(old[max(a - 4, 0) : a])
                    found.append(f"{name}: after {context!r}, {old[a:b][:12]} became {new[c:d][:12]}")
    return found
