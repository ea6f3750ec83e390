//! What is read and left out in LaTeX.

use crate::text::Format;
use crate::text::tests::check;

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
fn a_project_s_own_commands_and_displays() {
    check(
        Format::Latex,
        &[
            (
                "a\\olref[b]{sec:c} d\\mylabel{e} \\hyperref[f]{g} \\showref{h i}",
                "a d g h i",
            ),
            (
                "\\newcommand{\\manref}[1]{\\emph{#1}(1)}a \\manref{ls}",
                "a ls 1",
            ),
            ("a \\mysection{B c} d\\indexsee{e}{f}", "a | B c | d"),
            (
                "a\\begin{prooftree}b\\end{prooftree}\\begin{mymultline*}c\\end{mymultline*}",
                "a | Code(b) | Code(c)",
            ),
        ],
    );
}

#[test]
fn the_title_of_a_theorem_is_read() {
    check(
        Format::Latex,
        &[(
            "\\begin{thm}[Main result] a\\end{thm}\\begin{figure}[Ht]b",
            "Main result a | b",
        )],
    );
}
