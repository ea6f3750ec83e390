//! What counts as inside shared text.

use super::*;

#[test]
fn a_command_counts_in_an_exact_example_beside_shared_prose() {
    let page = |prose: &str, code: &str| format!("{prose}\n\n```sh\n{code}\n```\n");
    let (old, new) = (
        page(TEXT, "vault up --port 80"),
        page(TEXT, "vault up --port 8080"),
    );
    assert_eq!(carry(&old, &new, "b.md", &old), Ok(new.clone()));
    assert!(!is_behind(&old, &new, &page(OTHER, "vault up --port 80")));
    assert!(!is_behind(
        &old,
        &new,
        &page(TEXT, "vault up --port 80\nvault down")
    ));
}

#[test]
fn a_value_counts_in_a_copied_table() {
    let rows: String = (1..8)
        .map(|at| format!("| D{at} | {at}00 | {at}.5 |\n"))
        .collect();
    let old = format!("| Disk | Size | Speed |\n|-|-|-|\n{rows}");
    let new = old.replace("400", "450");
    assert_eq!(carry(&old, &new, "b.md", &old), Ok(new.clone()));
    assert_eq!(
        find(&old, &new, &[("b.md", &old)])[0].edited.text(),
        "D4 | 450 | 4.5"
    );
    assert!(!is_behind(&old, &new, &old.replace("D4", "E4")));
}

#[test]
fn a_link_counts_where_both_led_to_one_place() {
    let page = |target: &str| with("log", &format!("[log]({target})"));
    let (old, new) = (page("logs.md"), page("journal.md#lines"));
    assert!(is_behind(&old, &new, &old));
    assert!(!is_behind(&old, &new, &page("output.md")));
    let deeper = page("admin/logs.md");
    assert_eq!(carry(&old, &deeper, "b.md", &old), Ok(deeper.clone()));
    assert!(
        find(&old, &deeper, &[("admin/b.md", &old)]).is_empty(),
        "the page moved"
    );
    assert!(!is_behind(&old, &page("./logs.md"), &old));
    assert!(is_behind(&page("logs"), &page("logs/"), &page("logs")));
    let lacks = |new| !find(&old, &page(new), &[("x/b.md", &old)]).is_empty();
    assert!(lacks("x/journal.md") && !lacks("x/logs.md"));
    let rooted = page("/logs");
    assert!(is_behind(&rooted, &page("/manual/logs"), &rooted));
    assert!(!is_behind(&page("#one"), &page("#two"), &page("#one")));
    let short = |target: &str| format!("See [the list of errors]({target}).");
    assert!(is_behind(&short("/old"), &short("/new"), &short("/old")));
}

#[test]
fn a_sign_counts_in_inline_code() {
    let (old, new) = (
        with("30 seconds", "`t < 30`"),
        with("30 seconds", "`t <= 30`"),
    );
    assert_eq!(carry(&old, &new, "b.md", &old), Ok(new));
}

#[test]
fn code_that_is_only_quoted_otherwise_is_not_edited() {
    for (path, old, requoted, changed) in [
        (
            "a.md",
            "`t < 30`",
            "<code>t &lt; 30</code>",
            "<code>t &gt; 30</code>",
        ),
        ("a.rst", "``--wait``", ":code:`--wait`", ":code:`-wait`"),
        ("a.org", "=wait()=", "~wait()~", "~wait[]~"),
        ("a.tex", r"\texttt{Wait}", r"\verb|Wait|", r"\verb|wait|"),
    ] {
        let page = |path: &str, code| file(path, &with("30 seconds", code));
        let count = |new| {
            let corpus = corpus(vec![page(path, new), page(&format!("copy-{path}"), old)]);
            drift_of(page(path, old), page(path, new), &corpus)
                .edits
                .len()
        };
        assert_eq!([count(requoted), count(changed)], [0, 1], "{path}");
    }
}

#[test]
fn a_sentence_of_ten_words_is_shared_by_itself() {
    let old = "Run the check again once every disk is back online.";
    let (page, new) = (format!("{OTHER} {old}"), old.replace("check", "scan"));
    assert!(is_behind(old, &new, &page));
    assert!(!is_behind(
        old,
        &new,
        &page.replace("every disk", "each disk")
    ));
    let [old, new, page] = [old, &new, &page].map(|text| text.replace("again ", ""));
    assert!(!is_behind(&old, &new, &page));
}

#[test]
fn a_new_paragraph_counts_between_shared_ones_and_in_twins() {
    let (old, remark) = (format!("{TEXT}\n\n{OTHER}\n"), "Nobody is told of this.");
    let (inside, after) = (
        format!("{TEXT}\n\n{remark}\n\n{OTHER}\n"),
        format!("{old}\n{remark}\n"),
    );
    let longer = format!("{LIST}\n\n{old}");
    assert!(is_behind(&old, &inside, &longer) && is_behind(&inside, &old, &inside));
    assert!(is_behind(&old, &after, &old));
    assert!(!is_behind(&old, &after, &longer));
    assert!(!is_behind(&old, &inside, &format!("{LIST}\n\n{OTHER}")));
    assert!(!is_behind(TEXT, &format!("{TEXT}\n\n{remark}"), TEXT));
}

#[test]
fn a_long_passage_is_found_inside_a_longer_sentence() {
    let words = |name: &str, count| {
        (0..count)
            .map(|at| format!("{name}{at} "))
            .collect::<String>()
    };
    let copy = words("w", 300);
    let old = [words("a", 400), copy.clone(), words("z", 400)].concat();
    let carried = carry(&old, &old.replace("w150 ", "new "), "b.md", &copy);
    assert_eq!(carried, Ok(copy.replace("w150 ", "new ")));
}

#[test]
fn the_ignore_setting_silences_boilerplate() {
    let (base, current) = (file("a.md", TEXT), file("a.md", &with("30", "60")));
    let rules = Rules {
        ignore: vec![TEXT.to_owned()],
        ..corpus(Vec::new()).rules().clone()
    };
    let corpus = Corpus::new(vec![current.clone(), file("b.md", TEXT)], rules);
    let found = drift_of(base, current, &corpus);
    assert!(found.edits.is_empty());
}

#[test]
fn a_limit_on_comparisons_is_named() {
    let page = |number: usize| {
        let item =
            |at| format!("- The pump number p{at} stops after {number} minutes of dry running.\n");
        (0..300).map(item).collect::<String>()
    };
    let (base, current) = (file("a.md", &page(5)), file("a.md", &page(6)));
    let corpus = corpus(vec![current.clone()]);
    let found = drift_of(base, current, &corpus);
    assert!(found.edits.is_empty());
    assert!(found.shortfalls.len() == 1 && found.shortfalls[0].reason.starts_with("work limit"));
}

#[test]
fn a_sentence_is_shared_though_its_end_and_all_after_it_differ() {
    let page = |name: &str, rest: &str| {
        format!("In [plain templates](/old) it has to be written out as `{name}`.\n\n{rest}")
    };
    let (old, copy) = (page("keep", TEXT), page("group", OTHER));
    let found = find(&old, &old.replace("/old", "/new"), &[("b.md", &copy)]);
    assert!(
        found[0].copies[0]
            .occurrence
            .place
            .text()
            .ends_with("`group")
    );
}

#[test]
fn a_link_leads_to_the_same_place_with_a_slash_at_its_end() {
    let linked = |target: &str| with("log", &format!("[log]({target})"));
    let old = linked("/one");
    assert!(is_behind(
        &old,
        &old.replace("log", "journal"),
        &linked("/one/")
    ));
}

#[test]
fn the_words_of_a_link_go_along_with_its_target_in_a_short_sentence() {
    let old = "Read [the list of errors](/errors) first.";
    let new = "Read [the list of known errors](/known) first.";
    assert_eq!(carry(old, new, "b.md", old), Ok(new.to_owned()));
}

#[test]
fn an_item_that_is_written_anew_counts_in_a_copied_list() {
    let new = LIST.replace(
        "Copy the whole data folder",
        "Ask somebody who has done this before to take a snapshot",
    );
    let (old, new) = (format!("{TEXT}\n\n{LIST}"), format!("{TEXT}\n\n{new}"));
    assert_eq!(carry(&old, &new, "b.md", &old), Ok(new));
}

#[test]
fn words_that_become_a_link_do_so_in_the_copy() {
    let linked = |target: &str| with("the log", &format!("[the log]({target})"));
    let new = linked("help/logs.md");
    assert!(is_behind(TEXT, &new, TEXT));
    assert_eq!(carry(TEXT, &new, "help/b.md", TEXT), Ok(linked("logs.md")));
    assert_eq!(carry(TEXT, &new, "b.rst", TEXT), Err(Refusal::Markup));
    assert_eq!(
        carry(TEXT, &linked("#disk"), "b.md", TEXT),
        Err(Refusal::Link)
    );
    let reworded = new.replace("five", "six");
    assert_eq!(
        carry(TEXT, &reworded, "b.rst", TEXT),
        Ok(with("five", "six"))
    );
    assert_eq!(carry(TEXT, &reworded, "b.md", TEXT), Ok(reworded));
    for marked in ["**to the** log", "**to the log**"] {
        let copy = with("to the log", marked);
        assert_eq!(carry(TEXT, &new, "b.md", &copy), Err(Refusal::Markup));
    }

    assert!(!is_behind(
        TEXT,
        &format!("{new}\n\n{OTHER}"),
        &format!("{TEXT} Read on.")
    ));
    assert!(!is_behind(TEXT, &new, &linked("journal.md")));
    assert!(!is_behind(&new, TEXT, &new), "a link that goes");
    let moved = with("the reason", "[the reason](help/logs.md)");
    assert!(!is_behind(&new, &moved, &new));
    let bare = with("the log", "https://example.org/log");
    for marked in ["<URL>", "[URL](URL)"] {
        let new = with("the log", &marked.replace("URL", "https://example.org/log"));
        assert!(find(&bare, &new, &[("b.md", &bare)]).is_empty(), "{marked}");
    }
}

#[test]
fn a_new_link_is_not_wanted_twice_on_a_page_nor_on_the_page_that_it_leads_to() {
    let linked = |target: &str| with("the log", &format!("[the log]({target})"));
    for target in [
        "help/logs.md#end",
        "help/logs/",
        "/help/logs",
        "/help/logs.html",
    ] {
        let lacks = |path| !find(TEXT, &linked(target), &[(path, TEXT)]).is_empty();
        assert!(lacks("help/disks.md"), "{target}");
        assert!(
            !lacks("help/logs.md") && !lacks("help/logs/index.md"),
            "{target}"
        );
    }
    let page = |first: &str| format!("{first}\n\n{OTHER}\n\n{TEXT}");
    assert!(find(&page(TEXT), &page(&linked("logs.md")), &[]).is_empty());
}
