//! Which edits a key accepts.

use super::*;

#[test]
fn the_key_follows_the_words_of_the_edit_alone() {
    let key = |new: &str| find(TEXT, new, &[("b.md", TEXT)])[0].key();
    let new = with("30", "60");
    assert_eq!(
        key(&new),
        key(&format!("{OTHER}\n\n{}", new.replace(", ", ",\n")))
    );
    assert_ne!(key(&new), key(&with("30", "90")));
}

/// Release 0.1.0 printed these keys.
#[test]
fn keys_of_the_first_release_accept_the_same_edits() {
    let both = format!("{TEXT} {OTHER}");
    for (old, new, key) in [
        (TEXT, with("30", "60"), "8e21d965-918d8596"),
        (
            &both,
            both.replace("30", "60").replace("Friday", "Monday"),
            "59155d66-fe4ce4a7",
        ),
        (
            LIST,
            LIST.replace("- Copy", "- Have some tea\n- Copy"),
            "98461241-9f9564fd",
        ),
        (
            LIST,
            LIST.replace("- Copy the whole data folder\n", ""),
            "bdd4ba64-98461241",
        ),
    ] {
        let is_accepted = |new: &str, key: &str| {
            let [left] = &find(old, new, &[("b.md", old)])[..] else {
                panic!("not one finding for {new}");
            };
            left.is_accepted(&[key.to_owned()])
        };
        assert!(is_accepted(&new, key), "{key}");
        assert!(!is_accepted(&new, "8e21d965-00000000"));
        assert!(old == LIST || !is_accepted(&new.replace("five", "six"), key));
    }
}

#[test]
fn a_further_edit_of_the_paragraph_or_of_a_link_is_reported_again() {
    let old = with("log", "[log](one.md)");
    let left = |new: String| find(&old, &new, &[("b.md", &old)]).remove(0);
    for (first, further) in [
        (
            old.replace("30", "60"),
            old.replace("30", "60").replace("five", "six"),
        ),
        (old.replace("one", "two"), old.replace("one", "three")),
    ] {
        let keys = [left(first.clone()).key()];
        assert!(left(first).is_accepted(&keys));
        assert!(!left(further).is_accepted(&keys));
    }
}

#[test]
fn a_new_link_is_in_the_key_only_if_nothing_else_changed() {
    let key = |new: &str| find(TEXT, new, &[("b.md", TEXT)])[0].key();
    let linked = |target: &str| with("the log", &format!("[the log]({target})"));
    assert_ne!(key(&linked("/one")), key(&linked("/two")));
    assert_eq!(
        key(&linked("/one").replace("30", "60")),
        key(&with("30", "60"))
    );
}
