//! The kinds, spans and nesting of blocks, and the targets of links, in each format.

use super::read;
use crate::text::{Document, Format, Node, NodeKind, Span};

/// The source with each node's span in brackets after its kind. A block's content is between `‹` and
/// `›` where it is less than its span.
fn annotated(document: &Document, parent: Option<&Node>) -> String {
    let text = |start: u32, end: u32| &document.source()[start as usize..end as usize];
    let whole = Span::new(0..document.source().len());
    let Span { mut start, end } = parent.map_or(whole, |parent| parent.span);
    let mut result = String::new();
    if let Some(block) = parent.filter(|node| node.kind.is_block() && node.content != node.span) {
        let content = text(block.content.start, block.content.end);
        result = format!("{}‹{content}›", text(start, block.content.start));
        start = block.content.end;
    }
    for node in document.structure().children(parent) {
        let kind = match node.kind {
            NodeKind::Paragraph => String::new(),
            NodeKind::Heading(level) => format!("H{level}:"),
            kind => format!("{kind:?}:"),
        };
        let inside = annotated(document, Some(node));
        result += &format!("{}⟦{kind}{inside}⟧", text(start, node.span.start));
        start = node.span.end;
    }
    result + text(start, end)
}

/// Takes the annotations out of each case, and checks that reading puts them back.
#[track_caller]
fn check(format: Format, cases: &[&str]) {
    let mut faults = String::new();
    for case in cases {
        for line_end in ["\n", "\r\n"] {
            let expected = case.replace('\n', line_end);
            let without_kind = |part: &str| match part.split_once(':') {
                Some((kind, rest)) if kind.chars().all(char::is_alphanumeric) => rest.to_owned(),
                _ => part.to_owned(),
            };
            let source: String = expected.split('⟦').map(without_kind).collect();
            let found = annotated(&read(&source.replace(['⟧', '‹', '›'], ""), format), None);
            if found != expected {
                faults += &format!("\nexpected {expected:?}\n   found {found:?}");
                break;
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

/// Checks each inline as `Kind source (words) -> target`.
#[track_caller]
fn check_inlines(format: Format, source: &str, expected: &[&str]) {
    let document = read(source, format);
    let inlines = document.structure().inlines_in(Span::new(0..source.len()));
    let found = inlines.iter().map(|inline| {
        let words: Vec<_> = inline
            .words
            .indices()
            .map(|word| document.word(word))
            .collect();
        let target = inline.target.as_ref().map_or(String::new(), |target| {
            assert_eq!(source[target.span.unwrap().bytes()], target.text);
            format!(" -> {}", target.text)
        });
        format!(
            "{:?} {} ({}){target}",
            inline.kind,
            &source[inline.span.bytes()],
            words.join(" ")
        )
    });
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn plain_text() {
    check(
        Format::Plain,
        &[
            "⟦H1:‹Setup›\n=====⟧\n\n⟦(Read this\nfirst.)⟧\n",
            "⟦List:⟦Item:1. ⟦One.⟧\n   ⟦List:⟦Item:- ⟦Inner⟧⟧⟧⟧\n⟦Item:2. ⟦Two⟧\n\n   ⟦More.⟧⟧⟧\n\n⟦After.⟧",
        ],
    );
}

#[test]
fn markdown() {
    check(
        Format::Markdown,
        &[
            "⟦H2:## ‹Set `up`›⟧\n\n⟦**Read** the [guide](a.md).⟧\n\n⟦*So it **ends***⟧\n\n⟦H1:‹Old›\n===⟧\n",
            "⟦List:⟦Item:- ⟦One.⟧\n  ⟦List:⟦Item:1. ⟦[Inner](a)⟧⟧⟧⟧\n⟦Item:- [x] ⟦Two⟧⟧\n⟦Item:- ![](a.png)⟧⟧\n\n⟦After⟧",
            "⟦Quote:> ⟦List:⟦Item:- ⟦One⟧⟧\n>\n> ⟦Item:- ⟦Two\n>   lines⟧⟧⟧⟧\n\n⟦After⟧",
            "⟦Table:⟦Row:| ⟦Cell:⟦A⟧⟧ | ⟦Cell:⟦B⟧⟧ |⟧\n|---|---|\n⟦Row:| ⟦Cell:⟦`c`⟧⟧ | ⟦Cell:-⟧ |⟧⟧\n",
            "⟦Code:```sh\n‹ls -l›\n```⟧\n",
            "⟦Note:⟦Title:!!! note \"‹Mind\"›⟧\n\n    ⟦Body.⟧⟧\n\n⟦After⟧",
            "⟦Note::::tip\n⟦Body.⟧\n:::⟧\n\n⟦Note:> [!NOTE]\n> ⟦Alert⟧⟧",
            "⟦List:<ul>\n⟦Item:<li>⟦Raw⟧</li>⟧\n</ul>⟧\n",
        ],
    );
    check(
        Format::Mdx,
        &["<Tab>\n  ⟦List:⟦Item:- ⟦One⟧⟧\n  ⟦Item:- ⟦Two⟧⟧⟧\n</Tab>\n"],
    );
    check_inlines(
        Format::Markdown,
        "[A `b`](x.md \"T\") ![c](<y z.png>) [d][Ref] [ref][] [e][far] <https://f.io> [g]({{< ref \"h\" >}})\n\n[ref]: /to 'T'",
        &[
            "Link [A `b`](x.md \"T\") (A b) -> x.md",
            "Code `b` (b)",
            "Image ![c](<y z.png>) () -> y z.png",
            "Link [d][Ref] (d) -> /to",
            "Link [ref][] (ref) -> /to",
            "Link [e][far] (e) -> far",
            "Link <https://f.io> (https f.io) -> https://f.io",
            "Link [g]({{< ref \"h\" >}}) (g) -> {{< ref \"h\" >}}",
        ],
    );
}

#[test]
fn restructured_text() {
    check(
        Format::Rst,
        &[
            "⟦H1:===\n‹Top›\n===⟧\n\n⟦H2:‹Sub›\n===⟧\n\n⟦*Run* ``it``::⟧\n\n   ⟦Code:ls⟧\n\n⟦H2:‹Two›\n===⟧",
            "⟦List:⟦Item:- ⟦One⟧\n\n  ⟦List:⟦Item:#. ⟦Inner⟧⟧⟧⟧\n⟦Item:- ⟦Two⟧⟧⟧\n\n⟦After⟧\n\n   ⟦Quote:⟦Said⟧⟧",
            "⟦List:⟦Item:⟦Term:size⟧\n   ⟦How big.⟧⟧⟧\n\n⟦List:⟦Item:⟦Term::‹param x:›⟧ ⟦Value⟧⟧⟧",
            "⟦Note:.. note:: ⟦Mind⟧\n\n   ⟦Body.⟧⟧\n\n⟦Code:.. code:: sh\n\n   ‹ls›⟧\n\n⟦After⟧",
            "⟦Table:+---+---+\n⟦Row:| ⟦Cell:⟦a⟧⟧ | ⟦Cell:⟦b⟧⟧ |⟧\n+---+---+\n⟦Row:| ⟦c⟧ | ⟦*d* |\n|   | e.⟧ |⟧\n+---+---+⟧\n",
        ],
    );
    check_inlines(
        Format::Rst,
        "`A b <x.html>`_ Name_ :ref:`c <label>` ``d`` :math:`e`\n\n.. image:: f.png\n.. _name: https://g.io",
        &[
            "Link `A b <x.html>`_ (A b) -> x.html",
            "Link Name_ (Name) -> https://g.io",
            "Link :ref:`c <label>` (c) -> label",
            "Code ``d`` (d)",
            "Formula :math:`e` (e)",
            "Image .. image:: f.png () -> f.png",
        ],
    );
}

#[test]
fn asciidoc() {
    check(
        Format::AsciiDoc,
        &[
            "⟦H2:== ‹Setup›⟧\n\n⟦Title:.‹Mind›⟧\n⟦Note:====\n⟦*Read* <<a,this>>.⟧\n====⟧\n\n⟦Code:----\n‹ls›\n----⟧",
            "⟦List:⟦Item:* ⟦One⟧\n⟦List:⟦Item:** ⟦Inner⟧⟧⟧⟧\n\n⟦Item:* ⟦Two⟧\n+\n⟦More⟧⟧⟧\n\n⟦After⟧",
            "⟦List:⟦Item:⟦Term:‹size›::⟧ ⟦How big.⟧⟧⟧",
            "⟦Table:|===\n⟦Row:⟦Cell:|⟦A⟧⟧ ⟦Cell:|⟦B⟧⟧⟧\n\n⟦Row:⟦Cell:|⟦c⟧⟧\n⟦Cell:|⟦d⟧⟧⟧\n⟦Row:⟦Cell:2+|⟦e⟧⟧⟧\n|===⟧",
            "[cols=\"1,2\"]\n⟦Table:|===\n⟦Row:⟦Cell:|⟦a⟧⟧\n⟦Cell:|⟦b⟧⟧⟧\n⟦Row:⟦Cell:|⟦c⟧⟧⟧\n|===⟧",
        ],
    );
    check_inlines(
        Format::AsciiDoc,
        "https://x.io[A b] xref:y.adoc[c] <<z,d>> `e` stem:[f]\n\nimage::g.png[]",
        &[
            "Link https://x.io[A b] (A b) -> https://x.io",
            "Link xref:y.adoc[c] (c) -> y.adoc",
            "Link <<z,d>> (d) -> z",
            "Code `e` (e)",
            "Formula stem:[f] (f)",
            "Image image::g.png[] () -> g.png",
        ],
    );
}

#[test]
fn html_and_xml() {
    check(
        Format::Html,
        &[
            "⟦H3:<h3>‹Setup›</h3>⟧\n<div>⟦<p>‹<b>Read</b> <a href=x>this</a>›⟧⟦<p>‹Two.›⟧</div>⟦Code:<pre>‹ls›</pre>⟧",
            "⟦List:<ul>⟦Item:<li>⟦One⟧⟦List:<ol>⟦Item:<li>⟦Inner⟧⟧</ol>⟧⟧⟦Item:<LI>⟦Two⟧</LI>⟧</ul>⟧",
            "⟦Table:<table><tbody>⟦Row:<tr>⟦Cell:<td>⟦a⟧⟧⟦Cell:<td>⟦b⟧⟧⟧⟦Row:<tr>⟦Cell:<td>⟦c⟧</td>⟧</tr>⟧</tbody></table>⟧",
        ],
    );
    check(
        Format::Xml,
        &[
            "<chapter>⟦H1:<title>‹Top›</title>⟧<sect1>⟦H2:<title>‹Sub›</title>⟧⟦Note:<note>⟦Title:<title>‹Mind›</title>⟧⟦<para>‹Body.›</para>⟧</note>⟧</sect1></chapter>",
            "⟦List:<steps>⟦Item:<step>⟦<cmd>‹<uicontrol>Save</uicontrol> it.›</cmd>⟧</step>⟧</steps>⟧",
        ],
    );
    check_inlines(
        Format::Html,
        "<a name=n></a><a href=\"x.html\">A <code>b</code></a> <img src='c.png'>",
        &[
            "Link <a href=\"x.html\">A <code>b</code></a> (A b) -> x.html",
            "Code <code>b</code> (b)",
            "Image <img src='c.png'> () -> c.png",
        ],
    );
    check_inlines(
        Format::Xml,
        "<para><link xlink:href='x'>A</link> <xref linkend='y'/></para>",
        &[
            "Link <link xlink:href='x'>A</link> (A) -> x",
            "Link <xref linkend='y'/> () -> y",
        ],
    );
}

#[test]
fn latex() {
    check(
        Format::Latex,
        &[
            "⟦H2:\\section{‹Setup›}⟧\\label{a}\n⟦\\emph{Read} \\href{x}{this}⟧\n\n⟦Code:\\begin{verbatim}\n‹ls›\n\\end{verbatim}⟧ ⟦Code:\\[ ‹x› \\]⟧",
            "⟦List:\\begin{itemize}\n⟦Item:\\item ⟦One.⟧⟧\n⟦Item:\\item ⟦$x$⟧⟧\n\\end{itemize}⟧",
            "⟦Table:\\begin{tabular}{ll}\n⟦Row:⟦Cell:⟦a⟧⟧ & ⟦Cell:⟦b⟧⟧ \\\\⟧ \\hline\n⟦Row:⟦Cell:⟦c⟧⟧ & ⟦Cell:⟦d⟧⟧⟧\n\\end{tabular}⟧",
        ],
    );
    check_inlines(
        Format::Latex,
        "\\href{x.pdf}{A b} \\ref{y} \\texttt{c} $d$ \\includegraphics[width=2cm]{e.png}",
        &[
            "Link \\href{x.pdf}{A b} (A b) -> x.pdf",
            "Link \\ref{y} () -> y",
            "Code \\texttt{c} (c)",
            "Formula $d$ (d)",
            "Image \\includegraphics[width=2cm]{e.png} () -> e.png",
        ],
    );
}

#[test]
fn manual_pages() {
    check(
        Format::Man,
        &[
            "⟦H1:.SH ‹Setup›⟧\n⟦Read\n.B this⟧\n⟦List:⟦Item:⟦Term:.TP\n.B ‹size›⟧\n⟦How big.⟧⟧\n⟦Item:.IP \\(bu\n⟦Two⟧⟧⟧\n.PP\n⟦After⟧",
            "⟦List:.Bl -enum\n⟦Item:.It\n⟦One⟧⟧\n.El⟧\n⟦After⟧",
            "⟦Table:.TS\nl l.\n⟦Row:⟦Cell:⟦a⟧⟧\t⟦Cell:⟦b⟧⟧⟧\n.TE⟧",
        ],
    );
    check_inlines(
        Format::Man,
        ".UR x.io\nA b\n.UE\n.Lk y.io c",
        &[
            "Link .UR x.io\nA b\n.UE (A b) -> x.io",
            "Link .Lk y.io c (c) -> y.io",
        ],
    );
}

#[test]
fn org() {
    check(
        Format::Org,
        &[
            "⟦H2:** ‹Setup›⟧\n⟦List:⟦Item:- ⟦One⟧\n  ⟦List:⟦Item:1. ⟦Inner⟧⟧⟧⟧\n⟦Item:- ⟦Term:‹size› ::⟧ ⟦Big⟧⟧⟧\n⟦*After*⟧",
            "⟦Quote:#+begin_quote\n⟦Said⟧\n#+end_quote⟧\n⟦Code:#+begin_src\n‹ls›\n#+end_src⟧",
            "⟦Table:⟦Row:| ⟦Cell:⟦a⟧⟧ | ⟦Cell:⟦b⟧⟧ |⟧\n|-+-|⟧",
        ],
    );
    check_inlines(
        Format::Org,
        "[[x][A b]] ~c~ [[d.png]]",
        &[
            "Link [[x][A b]] (A b) -> x",
            "Code ~c~ (c)",
            "Image [[d.png]] () -> d.png",
        ],
    );
}

#[test]
fn typst() {
    check(
        Format::Typst,
        &[
            "⟦H2:== ‹Setup›⟧\n⟦List:⟦Item:- ⟦One⟧\n  ⟦List:⟦Item:+ ⟦Inner⟧⟧⟧⟧\n⟦Item:- ⟦*Two*⟧⟧⟧\n⟦#emph[After]⟧",
            "#note[\n  ⟦List:⟦Item:- ⟦One⟧⟧⟧\n]\n⟦Code:```sh\n‹ls›\n```⟧",
            "⟦Table:#table(columns: 2,\n  ⟦Row:⟦Cell:[⟦a⟧]⟧, ⟦Cell:[⟦b⟧]⟧,⟧\n  ⟦Row:⟦Cell:[⟦c⟧]⟧, ⟦Cell:[⟦d⟧]⟧,⟧\n)⟧",
        ],
    );
    check_inlines(
        Format::Typst,
        "#link(\"x\")[A b] @y `c` $d$ #image(\"e.png\")",
        &[
            "Link #link(\"x\")[A b] (A b) -> x",
            "Link @y () -> y",
            "Code `c` (c)",
            "Formula $d$ (d)",
            "Image #image(\"e.png\") () -> e.png",
        ],
    );
}

#[test]
fn a_word_leads_to_its_block_and_its_item() {
    let document = read("Intro\n\n- One\n  - Two words\n", Format::Markdown);
    let structure = document.structure();
    let item = structure.enclosing(3, NodeKind::Item).unwrap();
    assert_eq!(&document.source()[item.span.bytes()], "- Two words");
    assert_eq!(document.block_at(3).unwrap().words, item.words);
    assert_eq!(structure.enclosing(0, NodeKind::Item), None);
    assert_eq!((document.block_at(4), structure.block_at(4)), (None, None));
}
