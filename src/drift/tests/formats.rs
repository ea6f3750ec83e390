//! Copies in descriptions, around footnotes, and in formats with their own escapes.

use super::*;

#[test]
fn a_description_and_its_paragraph_are_kept_in_step() {
    let page = |text: &str| format!("---\ndescription: {text}\n---\nMore.");
    let new = with("30", "45");
    assert_eq!(carry(TEXT, &new, "b.md", &page(TEXT)), Ok(page(&new)));
    assert!(is_behind(&page(TEXT), &page(&new), TEXT));
    // The colon would end the value.
    let new = with("30 seconds", "30 seconds (default: slow)");
    assert_eq!(carry(TEXT, &new, "b.md", &page(TEXT)), Err(Refusal::Markup));
}

#[test]
fn an_edit_is_carried_past_a_footnote() {
    for (path, note) in [
        ("b.adoc", "footnote:[Or longer.]"),
        ("b.org", "[fn::Or longer.]"),
        ("b.tex", "\\footnote{Or longer.}"),
        ("b.typ", "#footnote[Or longer.]"),
    ] {
        let noted = |text: &str| text.replace("seconds,", &format!("seconds,{note}"));
        let new = with("five", "nine");
        assert_eq!(carry(TEXT, &new, path, &noted(TEXT)), Ok(noted(&new)));
    }
}

#[test]
fn carried_text_is_escaped_for_its_format() {
    let new = with("the log", "the #main /audit log");
    let carried = |path| carry(TEXT, &new, path, TEXT);
    assert_eq!(
        carried("b.typ"),
        Ok(with("the log", "the \\#main /audit log"))
    );
    assert_eq!(carried("b.org"), Err(Refusal::Markup));
    let new = with("the log", "the --main log");
    assert_eq!(
        carry(TEXT, &new, "b.1", TEXT),
        Ok(with("the log", "the \\-\\-main log"))
    );
}

#[test]
fn wrapping_a_reference_to_a_title_is_no_edit() {
    let page = |title: &str| format!("{TEXT} For more details, see :ref:`{title}`.");
    let behind = |title| {
        let [base, copy] = ["a.rst", "b.rst"].map(|path| file(path, &page("Using the vault")));
        let current = file("a.rst", &page(title));
        let corpus = corpus(vec![current.clone(), copy]);
        let found = drift_of(base, current, &corpus);
        found.edits.len()
    };
    assert_eq!(behind("Using the\nvault"), 0);
    assert_eq!(behind("Using a vault"), 1);
}

#[test]
fn the_anchor_of_a_link_in_writerside_is_part_of_its_target() {
    let page = |anchor: &str| {
        let link = format!("<a href='logs.md' anchor='{anchor}'>log</a>");
        format!("<topic><p>{}</p></topic>", with("log", &link))
    };
    let (base, current) = (file("a.topic", &page("one")), file("a.topic", &page("two")));
    let behind = |target: &str| {
        let copy = file("b.md", &with("log", &format!("[log]({target})")));
        let corpus = corpus(vec![current.clone(), copy]);
        drift_of(base.clone(), current.clone(), &corpus).edits.len()
    };
    assert_eq!([behind("logs.md#one"), behind("logs.md")], [1, 0]);
}

#[test]
fn a_link_that_becomes_one_of_another_kind_arrives_whole_or_not_at_all() {
    let carried = |paths: [&str; 2], old: &str, new: &str, copy: &str| {
        let page = |path, link| file(path, &with("log", link));
        let copy = page(paths[1], copy);
        let corpus = corpus(vec![page(paths[0], new), copy.clone()]);
        let found = drift_of(page(paths[0], old), page(paths[0], new), &corpus).edits;
        rewrite::carry(&found[0], &found[0].copies[0]).map(|it| apply(copy.document.source(), &it))
    };
    let (url, label) = (
        "`log <https://example.org/log>`__",
        ":ref:`log <admin.log>`",
    );
    assert_eq!(
        carried(["a.rst", "b.rst"], url, label, url),
        Ok(with("log", label))
    );
    let markdown = "[log](https://example.org/log)";
    assert_eq!(
        carried(["a.rst", "b.md"], url, label, markdown),
        Err(Refusal::Markup)
    );
    let (old, new) = ("<<logging,log>>", "xref:admin.adoc#logging[log]");
    assert_eq!(
        carried(["a.adoc", "b.adoc"], old, new, old),
        Ok(with("log", new))
    );
}

#[test]
fn a_reference_gets_its_new_label_where_the_copy_defines_that() {
    let page = |label: &str, more: &str| {
        format!(
            "{}\n\n[one]: /log\n{more}",
            with("log", &format!("[log][{label}]"))
        )
    };
    let more = "[two]: /journal\n";
    let (old, new) = (page("one", more), page("two", more));
    assert_eq!(carry(&old, &new, "b.md", &old), Ok(new.clone()));
    let copy = page("one", "");
    assert_eq!(
        carry(&old, &new, "b.md", &copy),
        Ok(copy.replace("/log", "/journal"))
    );
}

#[test]
fn prose_that_takes_the_place_of_an_example_is_not_written_into_its_fence() {
    let page = |end: &str| format!("{OTHER}\n\n{TEXT}\n\nThen run this command{end}\n");
    let old = page("\n\n```\nrestart\n```");
    assert_eq!(
        carry(&old, &page(" again"), "b.md", &old),
        Err(Refusal::Markup)
    );
}

#[test]
fn an_address_is_the_same_however_it_is_wrapped() {
    let page = |path, target: &str| file(path, &with("log", &format!("`log <{target}>`_")));
    let behind = |old, new, copy| {
        let corpus = corpus(vec![page("a.rst", new), page("b.rst", copy)]);
        (drift_of(page("a.rst", old), page("a.rst", new), &corpus).edits).len()
    };
    let (whole, wrapped) = ("https://example.org/a-log", "https://example.org/a-\nlog");
    let moved = "https://example.org/journal";
    assert_eq!(behind(whole, wrapped, whole), 0);
    assert_eq!(behind("In/out files", "In/out\nfiles", "In/out files"), 0);
    assert_eq!(behind(whole, moved, wrapped), 1);
    assert_eq!(behind(wrapped, moved, whole), 1);
}
