//! What is read and left out in Org.

use crate::text::Format;
use crate::text::tests::check;

#[test]
fn elements() {
    check(
        Format::Org,
        &[
            (
                "#+TITLE: A\n#+TODO: WAIT(w) | OK\n* WAIT [#A] B :no:no:\nDEADLINE: <no>\n:PROPERTIES:\n:no: no\n:END:\nc",
                "A | B | c",
            ),
            ("* COMMENT No\nno\n** No\n* A\n:NOTES:\nb\n:END:", "A | b"),
            (
                "- [X] a\n  b\n  1. [@3] c\n- d :: e\nf",
                "a b | c | d | e | f",
            ),
            (
                "#+BEGIN_SRC c\n- a\n#+END_SRC\n: b\n#+begin_note\nc\n#+end_note",
                "Code(a) | Code(b) | c",
            ),
            (
                "#+begin_comment\nno\n#+end_comment\n#+begin_export html\n<p>a</p>\n#+end_export\n# no",
                "a",
            ),
            ("#+begin_src\na\n* B", "Code(a) | B"),
            (
                "| <r> | a |\n|-+-|\n| b | c |\n#+TBLFM: no\n[fn:1] d",
                "a | b | c | d",
            ),
            (
                "a\n\\begin{equation}\nb\n\\end{equation}\nc",
                "a | Code(b) | c",
            ),
        ],
    );
}

#[test]
fn objects() {
    check(
        Format::Org,
        &[
            (
                "_a_ /_b_ c/ snake_case _open ~_d_~ =[[e][f]]=",
                "a b c snake_case _open _d_ e f",
            ),
            (
                "Go [[no][a _b_]] or [[file:c.org]] [[./no.png]] [[no][no.svg]] and back",
                "Go a b or c.org and back",
            ),
            (
                "a[fn:1] b[fn::c [d]] e[cite:@no] <<no>> <<<f>>> @@html:no@@",
                "a b e f | c d",
            ),
            (
                "{{{kbd(a)}}} {{{b}}} src_sh[:no no]{c} \\alpha{}d $5 and $6",
                "a b c αd 5 and 6",
            ),
        ],
    );
}

#[test]
fn only_text_that_cannot_be_markup_is_written() {
    let escape = |text| Format::Org.syntax().escape(text, false).is_some();
    assert!(["/", " = ", "max_size", ", ("].into_iter().all(escape));
    assert!(![" /", "* ", " | ", "[["].into_iter().any(escape));
}
