"""A small site for each generator: passages of each kind, each repeated in places of each kind.

In a passage, `1` to `4` between `%` stand for lines of made-up words, and `~/` for the way from the page to
the site's root. In a place, `@` stands for the passage, indented to that column.
"""

from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Site:
    build: str
    """A shell command that builds the site into `out`."""
    files: dict[str, str]
    pages: str
    """The path of a page, with `{}` for its name."""
    page: str
    """The source of a page, with `{name}` and `{body}` in it."""
    section: str
    """What goes before each passage, with `{}` for its name."""
    passages: dict[str, str]
    places: dict[str, str]
    """The page of each is in the folder `guide`. There is also the page `first`, in the root."""
    replaced: int
    """How many copies `extract` replaces in all, so that a new refusal shows."""
    ignored_tags: frozenset[str] = field(default_factory=frozenset)


PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'

MARKDOWN = {
    "paragraph": "%1% *so*\n%2% `a < b`.",
    "list": "- %1%\n  %2%\n- %3%",
    "steps": "1. %1%\n\n    ```sh\n    run  it\n    ```\n\n2. %2%",
    "code": "%1%:\n\n```sh\nrun --now\n\n  again\n```\n\n%2%.",
    "table": "%1%.\n\n| A | B |\n|---|---|\n| %2% | c |",
    "link": "%1% [other](~/other.md)\n%2%.",
    "image": "%1%\n%2%.\n\n![A dot](~/dot.svg)",
    "reference": "%1% [the site][site]\n%2%.",
    "footnote": "%1%[^note]\n%2%.",
    "heading": "### Part of it\n\n%1%\n%2%.",
}
DEFINITIONS = "\n[site]: https://example.com/site\n\n[^note]: A note.\n"
PLACES = {
    "plain": "@",
    "item": "1.  First.\n\n    @\n\n2.  Second.",
    "bullet": "- @\n\n- Second.",
    "tight": "- @\n- Second.",
}
OTHER = "# Other\n\nAnother page.\n"

RST = {
    "paragraph": "%1% *so*\n%2% ``a < b``.",
    "list": "- %1%\n  %2%\n- %3%",
    "note": ".. warning::\n\n   %1%\n   %2%.",
    "inline-note": ".. tip:: %1%\n   %2%.",
    "literal": "%1%\n%2%::\n\n   run --now\n\n     again",
    "code": "%1%:\n\n.. code:: sh\n\n   run --now\n\n%2%.",
    "reference": "%1% `the site`_ |name|\n%2% [#note]_.",
    "image": "%1%\n%2%.\n\n.. image:: ~/dot.svg",
}
RST_PLACES = {
    "plain": "@",
    "item": "#. First.\n\n   @\n\n#. Second.",
    "bullet": "- @\n- Second.",
    "note": ".. note::\n\n   @",
    "joined": ".. note::\n   @",
    "term": "Term\n   @",
}
RST_PAGE = (
    "{name}\n==========\n\n{body}\n.. _the site: https://example.com/site\n.. |name| replace:: Tool\n"
    ".. [#note] A note.\n"
)

SPHINX = Site(
    build="sphinx-build -q docs out",
    files={
        "docs/conf.py": "project = 'Test'\nexclude_patterns = [\n    '_includes',  # not pages\n]\n",
        "docs/index.rst": "Home\n====\n\n.. toctree::\n   :glob:\n\n   *\n   guide/*\n",
        "docs/other.rst": "Other\n=====\n",
        "docs/dot.svg": PICTURE,
    },
    pages="docs/{}.rst",
    page=RST_PAGE,
    section="About {}\n------------------------",
    passages=RST | {"link": "%1% :doc:`~/other` and\n%2% :doc:`it <~/other>`."},
    places=RST_PLACES | {"version": ".. versionadded:: 1.0\n\n   @", "function": ".. function:: f()\n\n   @"},
    replaced=81,
)

MKDOCS = Site(
    build="mkdocs build -q -d out",
    files={
        "mkdocs.yml": "site_name: Test\ntheme: material\nmarkdown_extensions:\n  - admonition\n  - footnotes\n"
        "  - pymdownx.superfences\n  - pymdownx.tabbed:\n      alternate_style: true\n  - pymdownx.snippets\n",
        "docs/other.md": OTHER,
        "docs/dot.svg": PICTURE,
    },
    pages="docs/{}.md",
    page="# {name}\n\n{body}" + DEFINITIONS,
    section="## About {}",
    passages=MARKDOWN | {"note": '!!! warning "Mind"\n\n    %1%\n    %2%.'},
    places=PLACES | {"note": "!!! note\n    @", "tab": '=== "A"\n\n    @\n\n=== "B"\n\n    Other.'},
    replaced=50,
)

HUGO = Site(
    build="hugo --quiet -d out",
    files={
        "hugo.toml": "title = 'Test'\ndisableKinds = ['taxonomy', 'term']\n[markup.goldmark.renderer]\nunsafe = true\n",
        "layouts/_default/single.html": "{{ .TableOfContents }}{{ .Content }}",
        "layouts/_default/list.html": "{{ range .Pages }}<p>{{ .RelPermalink }}</p>{{ end }}",
        "layouts/shortcodes/box.html": "<aside>{{ .Inner | markdownify }}</aside>",
        "layouts/shortcodes/include.html": "{{- readFile (.Get 0) | safeHTML -}}\n",
        "content/other.md": OTHER,
    },
    pages="content/{}.md",
    page="---\ntitle: {name}\n---\n\n{body}" + DEFINITIONS,
    section="## About {}",
    passages=MARKDOWN
    | {"shortcode": "{{< box >}}\n%1%\n%2%.\n{{< /box >}}", "ref": '%1% [other]({{< ref "/other.md" >}})\n%2%.'},
    places=PLACES | {"box": "{{< box >}}\n@\n{{< /box >}}"},
    replaced=47,
)


def hugo_with(template: str, replaced: int, ignored_tags: frozenset[str] = frozenset()) -> Site:
    files = HUGO.files | {"layouts/shortcodes/include.html": template, "content/parts/_index.md": "---\n---\n"}
    return replace(HUGO, files=files, replaced=replaced, ignored_tags=ignored_tags)


TABS = "import Tabs from '@theme/Tabs';\nimport TabItem from '@theme/TabItem';\n\n"
MDX_SCRIPT = """\
import fs from 'node:fs';
import path from 'node:path';
import { compile } from '@mdx-js/mdx';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
const sources = fs.readdirSync('.', { recursive: false }).filter((it) => ['pages', 'partials'].includes(it))
  .flatMap((top) => fs.readdirSync(top, { recursive: true }).map((it) => path.join(top, it)))
  .filter((it) => it.endsWith('.mdx'));
for (const it of sources) {
  fs.writeFileSync(`${it}.mjs`, String(await compile(fs.readFileSync(it))).replaceAll(".mdx'", ".mdx.mjs'"));
}
for (const it of sources.filter((it) => it.startsWith('pages'))) {
  fs.mkdirSync(path.dirname(`out/${it}`), { recursive: true });
  fs.writeFileSync(`out/${it}.html`, renderToStaticMarkup(createElement((await import(`./${it}.mjs`)).default)));
}
"""

ASCIIDOC = {
    "paragraph": "%1% *so* {product}\n%2% `a < b`.",
    "list": "* %1%\n%2%\n** %3%",
    "note": "NOTE: %1%\n%2%.",
    "block": "[WARNING]\n====\n%1%.\n\n%2%.\n====",
    "code": "%1%:\n\n[source,sh]\n----\nrun --now\n\n  again\n----\n\n%2%.",
    "link": "%1% xref:other.adoc[other]\n%2%.footnote:[A note.]",
    "image": "%1%\n%2%.\n\nimage::dot.svg[]",
    "heading": "=== Part of it\n\n%1%\n%2%.",
}
ASCIIDOCTOR = Site(
    build="asciidoctor -a nofooter -R docs -D out docs/*.adoc docs/guide/*.adoc",
    files={"docs/other.adoc": "= Other\n"},
    pages="docs/{}.adoc",
    page="= {name}\n:product: Tool\n\n{body}",
    section="== About {}",
    passages=ASCIIDOC,
    places={"plain": "@", "item": ". First.\n+\n@\n\n. Second.", "sidebar": "****\n@\n****"},
    replaced=29,
)

DITA_PAGE = """\
<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE concept PUBLIC "-//OASIS//DTD DITA Concept//EN" "concept.dtd">
<concept id="{name}">
<title>{name}</title>
<conbody>
{body}</conbody>
</concept>
"""
XLINK = 'xmlns:xl="http://www.w3.org/1999/xlink"'
DOCBOOK = Site(
    build="mkdir out && for page in docs/first docs/guide/*.xml; do page=${page%.xml}; "
    "xsltproc --nonet --xinclude --stringparam generate.consistent.ids 1 -o out/$page.html "
    "/usr/share/xml/docbook/stylesheet/docbook-xsl/xhtml/docbook.xsl $page.xml || exit; done",
    files={},
    pages="docs/{}.xml",
    page='<?xml version="1.0"?>\n<article>\n<title>{name}</title>\n{body}</article>\n',
    section="<para>About {}.</para>",
    passages={
        "paragraph": "<para>%1% <emphasis>so</emphasis>\n%2% &amp; more.</para>",
        "list": "<itemizedlist>\n  <listitem><para>%1%</para></listitem>\n"
        "  <listitem><para>%2%</para></listitem>\n</itemizedlist>",
        "note": "<warning>\n  <para>%1%\n  %2%.</para>\n</warning>",
        "code": "<para>%1%:</para>\n<programlisting>run  --now</programlisting>\n<para>%2%.</para>",
        "link": '<para>%1% <ulink url="https://example.com/site">site</ulink>\n%2%.</para>',
    },
    places={"plain": "@", "item": "<orderedlist>\n  <listitem>\n    @\n  </listitem>\n</orderedlist>"},
    replaced=15,
)

DITA = Site(
    build="CLASSPATH=$(printf %s: /usr/share/dita-ot/lib/dost.jar /usr/share/dita-ot/lib /usr/share/dita-ot "
    "/usr/share/java/{xalan2,serializer,xercesImpl,xml-resolver,commons-codec}.jar) "
    "ANT_OPTS=-Djavax.xml.transform.TransformerFactory=org.apache.xalan.processor.TransformerFactoryImpl "
    "ant -q -f /usr/share/dita-ot/build.xml -Ddita.dir=/usr/share/dita-ot -Dtranstype=xhtml "
    "-Dargs.input=$PWD/docs/all.ditamap -Doutput.dir=$PWD/out -Ddita.temp.dir=$PWD/temp",
    files={
        "docs/all.ditamap": '<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd">\n<map>\n'
        + "".join(f'<topicref href="{name}.dita"/>\n' for name in ["first", "other", "guide/plain", "guide/item"])
        + "</map>\n",
        "docs/other.dita": DITA_PAGE.format(name="other", body=""),
        "docs/dot.svg": PICTURE,
    },
    pages="docs/{}.dita",
    page=DITA_PAGE,
    section="<p>About {}.</p>",
    passages={
        "paragraph": "<p>%1% <b>so</b>\n%2% &amp; more.</p>",
        "list": "<ul>\n  <li>%1%</li>\n  <li>%2%</li>\n</ul>",
        "note": '<note type="warning">%1%\n  %2%.</note>',
        "code": "<p>%1%:</p>\n<codeblock>run  --now</codeblock>\n<p>%2%.</p>",
        "link": '<p>%1% <xref href="~/other.dita"/>\n%2% <image href="~/dot.svg"/>.</p>',
    },
    places={"plain": "@", "item": "<ol>\n  <li>\n    @\n  </li>\n</ol>"},
    replaced=15,
)

SITES = {
    "sphinx": SPHINX,
    "docutils": replace(
        SPHINX,
        build="mkdir -p out/guide && cd docs && for page in first.rst guide/*.rst; do "
        "docutils --report=5 $page ../out/$page.html || exit; done",
        files={},
        passages=RST,
        places=RST_PLACES,
        replaced=56,
    ),
    "myst": replace(
        SPHINX,
        files=SPHINX.files
        | {"docs/conf.py": "extensions = ['myst_parser']\nmyst_enable_extensions = ['colon_fence']\n"}
        | {"docs/other.rst": "Other\n=====\n"},
        pages="docs/{}.md",
        page="# {name}\n\n{body}" + DEFINITIONS,
        section="## About {}",
        passages=MARKDOWN
        | {"link": "%1% [other](~/other.rst) {doc}`~/other`\n%2%.", "note": "```{warning}\n%1%\n%2%.\n```"},
        places=PLACES | {"note": "````{note}\n@\n````", "colons": "::::{note}\n@\n::::"},
        replaced=68,
    ),
    "mkdocs": MKDOCS,
    "mkdocs-rooted": replace(
        MKDOCS,
        files=MKDOCS.files
        | {"mkdocs.yml": MKDOCS.files["mkdocs.yml"] + "validation:\n  absolute_links: relative_to_docs\n"},
        replaced=55,
    ),
    "mkdocs-plugin": replace(
        MKDOCS,
        files=MKDOCS.files
        | {"mkdocs.yml": MKDOCS.files["mkdocs.yml"].replace("  - pymdownx.snippets", "plugins: [include-markdown]")},
        replaced=55,
    ),
    "mdbook": Site(
        build="mdbook build -d out",
        files={
            "book.toml": "[book]\ntitle = 'Test'\n",
            "src/SUMMARY.md": "- [First](first.md)\n- [Other](other.md)\n"
            + "".join(f"- [{name}](guide/{name}.md)\n" for name in PLACES),
            "src/other.md": OTHER,
        },
        pages="src/{}.md",
        page=MKDOCS.page,
        section="## About {}",
        passages=MARKDOWN | {"note": "> [!NOTE]\n> %1%\n> %2%."},
        places=PLACES,
        replaced=32,
    ),
    "hugo": HUGO,
    "hugo-page": hugo_with("{{ with site.GetPage (.Get 0) }}{{ .RenderShortcodes }}{{ end }}\n", 20),
    # `markdownify` takes the tags off a single paragraph.
    "hugo-html": hugo_with('{{ readFile (printf "parts/%s" (.Get "file")) | markdownify }}\n', 21, frozenset("p")),
    "hugo-bundle": replace(
        HUGO,
        files=HUGO.files
        | {
            "content/includes/index.md": "---\nheadless: true\n---\n",
            "layouts/shortcodes/include.html": '{{ with site.GetPage "/includes" }}'
            "{{ (.Resources.GetMatch ($.Get 0)).Content }}{{ end }}\n",
        },
        replaced=21,
    ),
    "docusaurus": Site(
        build="docusaurus build --out-dir out --no-minify",
        files={
            "package.json": '{"dependencies": {"@docusaurus/core": "^3.10.0"}}',
            "docusaurus.config.js": "module.exports = { title: 'Test', url: 'https://example.com', baseUrl: '/',\n"
            "  presets: [['classic', { docs: { routeBasePath: '/' }, blog: false }]] };\n",
            "docs/other.md": "---\nslug: /\n---\n" + OTHER,
            "docs/dot.svg": PICTURE,
        },
        pages="docs/{}.md",
        page="---\nsidebar_label: {name}\n---\n\n" + TABS + "# {name}\n\n{body}" + DEFINITIONS,
        section="## About {}",
        passages=MARKDOWN
        | {
            "note": ":::warning\n\n%1%\n%2%.\n\n:::",
            "tabs": '<Tabs>\n<TabItem value="a">\n\n%1%.\n\n</TabItem>\n<TabItem value="b">\n\n%2%.\n\n</TabItem>\n</Tabs>',
        },
        places=PLACES
        | {
            "note": "::::note\n@\n::::",
            "tab": '<Tabs>\n<TabItem value="x">\n\n@\n\n</TabItem>\n</Tabs>',
            "joined": "Text before.\n@",
        },
        replaced=69,
    ),
    "mdx": Site(
        build="node build.mjs",
        files={"build.mjs": MDX_SCRIPT},
        pages="pages/{}.mdx",
        page=MKDOCS.page,
        section="## About {}",
        passages=MARKDOWN,
        places=PLACES,
        replaced=22,
    ),
    "asciidoctor": ASCIIDOCTOR,
    "antora": replace(
        ASCIIDOCTOR,
        build="git init -q && git add -A && git -c user.name=a -c user.email=a@example.com commit -qm pages && "
        "antora --to-dir out --log-level fatal playbook.yml",
        files={
            "playbook.yml": "content:\n  sources:\n  - url: .\n    branches: HEAD\nui:\n  bundle:\n    url: ./ui\n",
            "ui/layouts/default.hbs": "{{{page.contents}}}",
            "antora.yml": "name: test\nversion: ~\n",
            "modules/ROOT/pages/other.adoc": "= Other\n",
            "modules/ROOT/images/dot.svg": PICTURE,
        },
        pages="modules/ROOT/pages/{}.adoc",
        replaced=29,
    ),
    "docbook": DOCBOOK,
    "docbook-5": replace(
        DOCBOOK,
        page=DOCBOOK.page.replace(
            "<article>", f'<article xmlns="http://docbook.org/ns/docbook" {XLINK} version="5.0">'
        ),
        passages=DOCBOOK.passages | {"link": '<para>%1% <link xl:href="https://example.com">site</link>\n%2%.</para>'},
    ),
    "dita": DITA,
    "dita-task": replace(
        DITA,
        page=DITA_PAGE.replace("conbody", "taskbody")
        .replace("concept", "task")
        .replace("Concept", "Task")
        .replace("{body}", "<steps>\n{body}</steps>\n"),
        section="<step><cmd>About {}.</cmd></step>",
        passages={
            "step": "<step>\n  <cmd>%1%</cmd>\n  <info><p>%2%</p></info>\n</step>",
            "steps": "<step><cmd>%1%</cmd></step>\n<step><cmd>%2%</cmd></step>",
        },
        places={"plain": "@", "item": "@"},
        replaced=6,
    ),
    "latex": Site(
        build="mkdir out && pdflatex -halt-on-error -output-directory out main && "
        "pdftotext -layout out/main.pdf out/main.pdf.txt",
        files={
            "main.tex": "\\documentclass{article}\n\\begin{document}\n"
            + "".join(f"\\input{{{name}}}\n" for name in ["first", "guide/plain", "guide/item", "guide/quote"])
            + "\\end{document}\n"
        },
        pages="{}.tex",
        page="\\section{{{name}}}\n\n{body}",
        section="\\subsection{{About {}}}",
        passages={
            "paragraph": "%1% \\emph{so}\n%2% $a < b$.\\footnote{A note.}",
            "list": "\\begin{itemize}\n  \\item %1%\n  \\item %2%\n\\end{itemize}",
            "code": "%1%:\n\\begin{verbatim}\nrun  --now\n\\end{verbatim}\n%2%.",
        },
        places={
            "plain": "@",
            "item": "\\begin{enumerate}\n\\item @\n\\item Second.\n\\end{enumerate}",
            "quote": "\\begin{quote}\n@\n\\end{quote}",
        },
        replaced=11,
    ),
}
