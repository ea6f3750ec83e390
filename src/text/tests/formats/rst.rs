//! What is read and left out in reStructuredText.

use crate::text::tests::{check, read};
use crate::text::{Format, WordRange};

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
fn row_spans_and_escapes() {
    check(
        Format::Rst,
        &[
            (
                "+---+--------------+\n| a | One line and |\n+---+ another, and |\n| b | yet one more |\n+---+--------------+",
                "a | b | One line and another and yet one more",
            ),
            ("HAS_<name> :RFC:`1` and more", "HAS_ name RFC 1 and more"),
            (
                "+---+---+\n| a | b |\n|   +---+\n|   | c |\n+---+---+",
                "a | b | c",
            ),
            (
                ":func:`a\\_b` `c\\`d <no>`_ un\\\nwrapped :math:`x\\alpha`",
                "a_b c d unwrapped x alpha",
            ),
        ],
    );
}
