//! What each reader reads and leaves out.

use super::samples::{PAGES, PARAGRAPHS};
use super::{check, outline, read};
use crate::text::{Format, WordRange};

#[test]
fn one_paragraph_has_the_same_symbols_in_every_format() {
    let plain = read(PARAGRAPHS[0].1, Format::Plain);
    assert_eq!(plain.symbols().len(), 20);
    for (format, source) in PARAGRAPHS {
        let document = read(source, format);
        assert_eq!(
            document.symbols(),
            plain.symbols(),
            "{}",
            outline(source, format)
        );
        assert_eq!(
            document.blocks(),
            plain.blocks(),
            "{}",
            outline(source, format)
        );
        assert_eq!(document.is_code(5), format != Format::Plain, "{format:?}");
    }
}

#[test]
fn plain_text() {
    check(
        Format::Plain,
        &[
            (
                "Title\n-----\nOne\ntwo\n \n    Indented *text*",
                "Title | One two | Indented text",
            ),
            (
                "Steps:\n1. Open\n   it\n2) Close\n- Done",
                "Steps | Open it | Close | Done",
            ),
            (
                "It stops at\n30. Then it waits",
                "It stops at 30 Then it waits",
            ),
        ],
    );
}

#[test]
fn markdown() {
    check(
        Format::Markdown,
        &[
            (
                "# Title {#id}\nOne\n\n3. a\n4. b\n   - [x] c",
                "Title | One | a | b | c",
            ),
            ("| A | B |\n|---|---|\n| c \\| d | e |", "A | B | c d | e"),
            (
                "a[^n] ![alt](i.png) [b][r]\n\n[r]: http://x \"T\"\n[^n]: Note",
                "a b | Note",
            ),
            ("---\ntitle: T\n\ntags: [a]\n---\nText", "Text"),
            ("+++\ntitle = 'T'\n+++\nText", "Text"),
            ("---\nText after a rule\n\n---\n", "Text after a rule"),
            (
                "```sh\nls {{ a }}\n\ncd\n```\n\n    more\n\nText",
                "Code(ls a cd) | Code(more) | Text",
            ),
            (
                "<!-- a\n\nb -->\n<table><tr><td>c</td><td>d</td></table>\n\ne<br>f",
                "c | d | e f",
            ),
            (
                "The <footer> and <title> tags\n\nNext",
                "The | Noise(and tags) | Next",
            ),
            ("> [!NOTE]\n> Noted", "Noted"),
            ("See [it][elsewhere] and a[i][j]", "See it and a i j"),
            (
                "$$\n\\frac{a}{b}\n$$\nCosts\n\n$$ or more",
                "Code(frac a b) | Costs | or more",
            ),
            (
                "<details>\n<summary>Head</summary>\n\n[One](no)\n</details>\n_Two_",
                "Head | One | Two",
            ),
            ("Term\n:   Meaning\n\n    More", "Term | Meaning | More"),
        ],
    );
}

#[test]
fn markdown_dialects() {
    check(
        Format::Markdown,
        &[
            (
                "!!! note \"Head\"\n    One\n    two\n\n        code\n\n    Three\n\nOut",
                "Head | One two | Code(code) | Three | Out",
            ),
            (
                "=== \"Tab\"\n\n    ???+ tip\n\n        One\n\n    ```\n    code\n    ```",
                "Tab | One | Code(code)",
            ),
            (
                "1.  Item\n\n    !!! note\n\n        One\n\n    Two",
                "Item | One | Two",
            ),
            ("!!! note\n\n\tTabbed", "Tabbed"),
            (
                "<div markdown>\n  [One](no){ width=\"3\" } :material-check: a:b: c\n</div>",
                "One a:b c",
            ),
            (
                "*[API]: No\n\n{!no.md!}\n\n[[_TOC_]]\n\n:::image source=\"no\":::\nYes",
                "Yes",
            ),
            (
                "```admonish tip\nOne\n```\n```{versionadded} 1.2\nTwo\n```",
                "One | Two",
            ),
            (
                ":::tip[Head]\n\n    One\n\n:::\nOut\n::: {.note}\nTwo\n:::",
                "Head | One | Out | Two",
            ),
            (
                "````{note} Head\n:class: a\n\nOne\n```{code-block} c\nint\n```\n````\nOut",
                "Head | One | Code(int) | Out",
            ),
            (
                "```{toctree}\na\n```\n(label)=\n% comment\n```{r}\nx\n```",
                "Code(x)",
            ),
            (
                "See {ref}`the guide <label>` and {py:func}`~a.b`.",
                "See the guide and b",
            ),
            (
                "{{< note a=\"b\" >}}\nOne [two]({{< ref \"x\" >}})\n{{< /note >}}",
                "One two",
            ),
            (
                "{% include a.html\n   b=\"c\" %}\nOne {{ site.x }} `{{ y }}`\n{: .note }",
                "One y",
            ),
            (
                "{% comment %}\nNo\n\nno\n{% endcomment %}\n{{#include a.rs}}\nYes",
                "Yes",
            ),
            (
                "{{< highlight go >}}\nfunc\n{{< /highlight >}}\nOut",
                "Code(func) | Out",
            ),
            (
                "import Tabs from '@theme/Tabs';\n\nimport the data first",
                "import the data first",
            ),
            (
                "A {string} and {{ unclosed\n\nlater }}",
                "A string and unclosed | later",
            ),
        ],
    );
    check(
        Format::Mdx,
        &[
            (
                "import {A,\n  B} from 'a'\nexport const c = 1\n\nText {c} {/* no\n\nno */} more",
                "Text more",
            ),
            (
                "<Tabs\n  values={[{a: 'b>'}]}>\n    <Tab label=\"x\">\n        One *two*\n    </Tab>\n</Tabs>",
                "One two",
            ),
            (
                "<div>\n_One_ [two](no)\n</div>\n<p>[Three](no)</p>",
                "One two | Three",
            ),
            (
                "export function A() {\n  no();\n\n  no();\n\n}\n\nText",
                "Text",
            ),
            ("<div style={{a: 1}}>\n\n      Deep\n\n</div>", "Deep"),
        ],
    );
}

#[test]
fn restructured_text() {
    check(
        Format::Rst,
        &[
            (
                "=====\nTitle\n=====\nOne\n\n1. Part\n-------\n\n#. a\n   b\n#. c",
                "Title | One | 1 Part | a b | c",
            ),
            (
                "Run::\n\n  ls\n\n  cd\n\nOut\n\n>>> x\n1\n\nEnd",
                "Run | Code(ls cd) | Out | Code(x 1) | End",
            ),
            ("- Run::\n\n    ls\n\n  Then", "Run | Code(ls) | Then"),
            (
                ".. code-block:: c\n   :linenos:\n\n   int\n\nOut",
                "Code(int) | Out",
            ),
            (
                ".. note:: One\n   two\n\n   Three\n.. mine::\n   :option: x\n\n   Four",
                "One two | Three | Four",
            ),
            (
                ".. py:function:: f(x)\n   :async:\n\n   Does\n\n   :param x: Value",
                "Code(f x) | Does | param x | Value",
            ),
            (
                ".. comment\n   more\n\n.. _label:\n.. toctree::\n\n   a\n\n..\n\n   Quote",
                "Quote",
            ),
            (".. _label:\n\n    Quote", "Quote"),
            (
                ".. versionadded:: 3.1\n   One\n.. deprecated-removed:: 3.1 4 Two\n.. autodata:: no",
                "One | Two",
            ),
            (
                "+--+--+--+\n| Name of | The `longest one | 30 |\n| the thing | <no>`_ wraps here | |\n+--+--+--+",
                "Name of the thing | The longest one wraps here | 30",
            ),
            (
                "+--+--+\n| on | up |\n| off | down |\n+--+--+",
                "on | up | off | down",
            ),
            (
                "=== ============== ===\nkey The longest of its\n    the cells here own\n    wraps on and\n=== ============== ===",
                "key | The longest of the cells here wraps on and | its own",
            ),
            (
                ".. figure:: a.png\n   :alt: b\n\n   Caption\n\n.. [1] Foot",
                "Caption | Foot",
            ),
            (
                "`a <http://x>`_ b_ c__ __init__ :func:`~d.e` :pep:`8` `f`:g: [#]_ and so on",
                "a b c __init__ e PEP 8 f and so on",
            ),
            ("2*3 *.txt ``a*_`` |unknown| \\*b", "2 3 txt a unknown b"),
            (
                "+---+-------+\n| a | *one  |\n|   | two*  |\n+===+=======+\n|b  |c      |\n+---+-------+",
                "a | one two | b | c",
            ),
            (
                "=== =====\na   one\n    two\nb   c\n=== =====\n\nOut of it",
                "a | one two | b | c | Out of it",
            ),
            (
                ".. list-table::\n   :widths: 1 2\n\n   * - a\n     - b",
                "a | b",
            ),
            (
                ":orphan:\n:Author: Me\n\nterm\n   Meaning",
                "Noise(orphan) | Noise(Author Me) | term | Meaning",
            ),
        ],
    );
}

#[test]
fn the_longest_cell_of_a_row_keeps_its_places() {
    let source = "+--+--+\n| the first of the | a second |\n| cells is longest | one |\n+--+--+";
    let document = read(source, Format::Rst);
    let text = |words| &source[document.span(WordRange::new(words)).bytes()];
    assert_eq!(
        [0..1, 4..7, 7..10].map(text),
        ["the", "cells is longest", " one"]
    );
}

#[test]
fn asciidoc() {
    check(
        Format::AsciiDoc,
        &[
            (
                "= Title\nAuthor\n:name: One\n\n[[id]]\n== {name}\nRun\n----\nls\n----\nText",
                "Title | Author | One | Run | Code(ls) | Text",
            ),
            (
                "Old\n---\nText\n\n=== New\n\nMore\n~~~~",
                "Old | Text | New | More",
            ),
            (
                "One\n// no\nifdef::x[]\ntwo\nendif::[]\n\n////\nno\n////\ninclude::a.adoc[]",
                "One two",
            ),
            (
                "[source,c]\n----\nint\n\nx\n----\n\n literal\n\n[source]\nls",
                "Code(int x) | Code(literal) | Code(ls)",
            ),
            (
                ".Head\n[NOTE]\n====\nOne\n====\n\nTIP: Two",
                "Head | One | Two",
            ),
            ("* a\n  b\n** [x] c\n+\nd\n\n. e", "a b | c | d | e"),
            (
                "-a::\n--all::\n\n\tOne\n\ttwo\n\nb:: Three",
                "a | all | One two | b | Three",
            ),
            ("|===\n|a |b\n\n2+|c\nd a|e\n|===", "a | b | c d | e"),
            (
                "https://x.org[a,window=_blank] <<id,b>> <<c>> image:i.png[no] {url}/p[d] kbd:[e] and so on",
                "a b c d e and so on",
            ),
            (
                "linkgit:git-add[1] a[0] menu:File[Save] b.footnote:[c] (((no)))",
                "git add 1 a 0 File Save b c",
            ),
            (
                "_a b_ snake_case_name [.role]#c# H~2~O +_d_+ ``e'' \"`f`\" {g}",
                "a b snake_case_name c H2O _d_ e f g",
            ),
            (
                "SYNOPSIS\n--------\n[verse]\ngit add\n\n++++\n<p>Raw</p>\n++++",
                "SYNOPSIS | Code(git add) | Raw",
            ),
        ],
    );
}

#[test]
fn html() {
    check(
        Format::Html,
        &[
            (
                "<TITLE>No</TITLE><style>a{}</style><script>'<p>no'</script><H1>a</H1><P>b<P>c",
                "a | b | c",
            ),
            (
                "<ul><li>a<li>b</ul><table><tr><td>c<td>d</table><my-note>e</my-note>",
                "a | b | c | d | e",
            ),
            (
                "<pre><code>a\n<b>b</b></code></pre>c<img alt=no>d<svg><text>no</text></svg>",
                "Code(a b) | c d",
            ),
            ("a < b, c <d <i>e</i> AT&T &bogus", "a b c d e AT T bogus"),
            (
                "<div class='x navheader'><div>a</div>b</div><p>c<footer>d</footer>",
                "Noise(a) | Noise(b) | c | Noise(d)",
            ),
            (
                "<header>a</header><nav>b<main><header>c</header><div id=navigation class=section>d",
                "Noise(a) | Noise(b) | c | d",
            ),
            ("---\nlayout: page\n---\n<p>a", "a"),
            (
                "<section><header>One</header></section><div id=footer class=wide>Two",
                "One | Noise(Two)",
            ),
            (
                "{% if no %}One {{ no }} <code>{{ two }}</code> {{ three",
                "One two three",
            ),
            (
                "<p>Help<main>One</main><div>Theme</div><article>Two</article>",
                "Noise(Help) | One | Noise(Theme) | Two",
            ),
            ("<p class=footer>a<p>b", "Noise(a) | b"),
            ("<ruby>漢<rt>かん</rt></ruby>", "漢"),
        ],
    );
}

#[test]
fn docbook_and_dita() {
    check(
        Format::Xml,
        &[
            (
                "<sect1><title>a</title><para>b <mine>c</mine><remark>no</remark></para><screen>d</screen></sect1>",
                "a | b c | Code(d)",
            ),
            (
                "<para><guimenu>File</guimenu><guimenuitem>Save</guimenuitem> &app;</para>",
                "File Save app",
            ),
            (
                "<!DOCTYPE a [<!ENTITY b SYSTEM 'file.txt'><!ENTITY c '&c;&c;'>]><para>&b; &c;</para>",
                "b c c",
            ),
            (
                "<task><prolog><author>No</author></prolog><step><cmd>a</cmd><info>b</info></step><codeblock>c</codeblock></task>",
                "a | b | Code(c)",
            ),
            ("<p>One <?note text=\"no > no\"?>two</p>", "One two"),
            (
                "<d:para>a</d:para><d:legalnotice><d:para>b</d:para></d:legalnotice>",
                "a | Noise(b)",
            ),
        ],
    );
}

#[test]
fn only_some_xml_is_documentation() {
    for (source, expected) in [
        ("<?xml version='1.0'?><!-- c --><book/>", true),
        (
            "<task id='a'><taskbody><steps><step><cmd>Go</cmd></step></steps></taskbody></task>",
            true,
        ),
        ("<doc><para>Text</para></doc>", true),
        ("<doc><assembly></assembly><para>Text</para></doc>", false),
        (
            "<project><description><p>Text</p></description></project>",
            false,
        ),
        ("<svg><text>Text</text></svg>", false),
        ("<configuration><parameter/></configuration>", false),
        ("", false),
    ] {
        assert_eq!(Format::Xml.is_documentation(source), expected, "{source}");
    }
}

#[test]
fn latex() {
    check(
        Format::Latex,
        &[
            (
                "\\documentclass{a}\nno\n\\begin{document}\n\\section*[s]{A}\\label{b}c\n\nd\\end{document}no",
                "A | c | d",
            ),
            (
                "na\\\"{\\i}ve gar\\c con Stra\\ss e {\\'E}cole \\v{S}koda \\LaTeX{} is",
                "naïve garçon Straße École Škoda LaTeX is",
            ),
            (
                "\\begin{itemize}[x]\\item a\\item[b] c\\end{itemize}\\begin{mine}d\\end{mine}",
                "a | b c | d",
            ),
            (
                "a\\begin{lstlisting}[x]\n% b\n\\end{lstlisting}c\\[ d \\] \\verb|%e| 5\\%",
                "a | Code(b) | c | Code(d) | e 5",
            ),
            (
                "\\begin{tabular}{ll}a & \\multicolumn{1}{c}{b}\\end{tabular}",
                "a | b",
            ),
            (
                "\\newcommand{\\x}[2]{no #1}\\def\\y#1{no}\\x{a} \\pair{b}{c} \\noindent d",
                "a b c d",
            ),
            ("$\\alpha_i + \\frac{a}{b}$ \\vskip 2pt c", "alpha i a b c"),
            (
                "a\n% no\nb\n\\begintt\nc\n\\endtt\n\\input macros\nd",
                "a b | Code(c) | d",
            ),
            (
                "a \\verb|\\documentclass \\begin{document}| b",
                "a documentclass begin document b",
            ),
            (
                "\\fun{int}{f}{int x} adds \\keys{a}{b}{c}",
                "Code(int f int x) | adds a b c",
            ),
            (
                "\\def\\unit{seconds}\\newcommand{\\wait}[1]{for \\emph{#1}~\\unit}Wait \\wait{30} now",
                "Wait for 30 seconds now",
            ),
            (
                "One & two \\\\ three \\iffalse no \\fi \\citeyear{no}",
                "One | two | three",
            ),
            ("a \\label{b c\n\nd", "a b c | d"),
        ],
    );
}

#[test]
fn one_paragraph_is_seen_alike_in_every_format() {
    let all = WordRange::new(2..20);
    let expected = "server re-reads max_size every 30 seconds & logs unbelievable values; see the set-up guide for Acme Cloud";
    for (format, source) in PARAGRAPHS {
        let document = read(source, format);
        let seen = document.rendered();
        assert_eq!(seen.text(all), expected, "{format:?}");
        assert_eq!(
            [0, 4, 20].map(|index| seen.between(index)),
            ["", "-", "."],
            "{format:?}"
        );
    }
    let document = read("# “A”\n\n—\n\n漢字、\nかな {{ x }} b", Format::Markdown);
    assert_eq!(
        document.rendered().text(WordRange::new(0..6)),
        "A”\n漢字、かな b"
    );
}

#[test]
fn headings_are_known_in_every_format() {
    for (format, page) in PAGES {
        let document = read(page, format);
        let blocks = document.blocks();
        let title = blocks.iter().position(|block| block.is_heading).unwrap();
        assert_eq!(
            document.word(blocks[title].words.start as usize),
            "Title",
            "{format:?}"
        );
        assert!(!blocks[title + 1].is_heading, "{format:?}");
    }
}
