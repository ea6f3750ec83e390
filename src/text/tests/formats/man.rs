//! What is read and left out in manual pages.

use crate::text::tests::{check, read};
use crate::text::{Format, WordRange};

#[test]
fn man() {
    check(
        Format::Man,
        &[
            (
                ".TH NO 1\n.SH \"A B\"\nc\n.SS\nD\ne\n.PP\nf\n\ng\n.br\nh",
                "A B | c | D | e | f | g h",
            ),
            (
                ".SH SYNOPSIS\n.B ls\n[\\fIfile\\fP]\n.SH X\na",
                "SYNOPSIS | Code(ls file) | X | a",
            ),
            (
                ".TP 4\n.BI \\-\\-a= b\nc\n.IP \"2.\" 4\nd\n.IP e\nf\n.IP \\(bu\ng",
                "a b | c | d | e | f | g",
            ),
            (
                "a\n.nf\nb\n\nc\n.fi\n.EX\nd\n.EE\ne",
                "a | Code(b c) | Code(d) | e",
            ),
            (
                ".BR un believ able\n.B two words\nun\\\nwrapped",
                "unbelievable two words unwrapped",
            ),
            (
                "\\s-1A\\s0 \\f[B]b\\f[] \\(:u\\[u00E9] c\\h'\\w'no'u'd \\m[blue]e\\n(no \\\" no",
                "A b üé c d e",
            ),
            (
                ".UR https://no\nsee\n.UE ,\nor\n.UR a.io\n.UE\nnow and then",
                "see or a.io now and then",
            ),
            (
                ".TS\ntab(;);\nl l.\na;T{\n.B b\nc\nT};d\n_\ne\n.TE\nf",
                "a | b c | d | e | f",
            ),
        ],
    );
}

#[test]
fn requests_are_carried_out_as_for_a_terminal() {
    check(
        Format::Man,
        &[
            (
                ".ie n .IP a\n.el .IP no\nb\n.if t \\{\\\nno\n.if n \\{ no\n.\\}\n.\\}\n.if !t c",
                "a | b c",
            ),
            (
                ".ie \\n(.g .ds Q \\(aq\n.el .ds Q no\nit\\*Qs \\*(no",
                "it's",
            ),
            (
                ".de Vb\n.nf\n..\n.de IX\n.tm \\\\$1\n..\n.de N\n\\\\$1\n..\n.IX no\n.N a\n.Vb 1\nb",
                "a | Code(b)",
            ),
            (".ds -- \\(*W-\na\\*(--b\\*[lp]c", "a b c"),
            (".ig\nno\n..\n.so no.1\n.ft B\na", "a"),
        ],
    );
}

#[test]
fn mdoc() {
    check(
        Format::Man,
        &[
            (
                ".Dd May 1\n.Dt NO 1\n.Os\n.Sh NAME\n.Nm ls\n.Nd list\n.Sh A\n.Nm\nruns",
                "NAME | ls list | A | ls runs",
            ),
            (
                ".Bl -tag -width no\n.It Fl a Ar b\nc\n.El\n.Bl -enum\n.It\nd\n.El",
                "a b | c | d",
            ),
            (
                ".Bd -literal\na\n.Ed\n.Dl b\n.Bd -ragged\nc\n.Ed",
                "Code(a) | Code(b) | c",
            ),
            (
                ".Sm off\n.Ar a No b\n.Ar c\n.Sm on\nd\n.Bx 4.4\n.St -no\n.Em \"No\"",
                "abc d 4.4BSD No",
            ),
        ],
    );
    let document = read(
        "Run\n.Pq Xr ls 1 Op Fl l ,\nthen\n.Fn f a b\nnow",
        Format::Man,
    );
    assert_eq!(
        document.rendered().text(WordRange::new(0..9)),
        "Run (ls(1) [-l]), then f(a, b) now"
    );
}

#[test]
fn only_a_numbered_file_with_a_title_is_a_page() {
    assert!(
        Format::Man.is_documentation(".\\\" c\n.TH A 1\n")
            && Format::Man.is_documentation(".Dd May 1")
    );
    let log = "12:00 started\n12:01 .TH failed\n";
    assert!(!Format::Man.is_documentation(log) && !Format::Man.may_open_with(log));
}

#[test]
fn escaped_text_is_safe_in_an_argument() {
    let text = "a \"b\" \\ --c";
    let source = format!(
        ".B \"{}\"",
        Format::Man.syntax().escape(text, false).unwrap()
    );
    let document = read(&source, Format::Man);
    assert_eq!(document.rendered().text(WordRange::new(0..3)), text);
}
