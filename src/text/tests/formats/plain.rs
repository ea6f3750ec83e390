//! What is read and left out in plain text.

use crate::text::Format;
use crate::text::tests::check;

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
