//! Changes of several files at once.

use super::*;

/// Each file is a path, its base version and its current one.
fn changed(files: &[(&str, &str, &str)], focus: Option<&str>) -> Vec<LeftBehind> {
    let read = |&(path, old, new)| Versions::new(file(path, old), file(path, new));
    let all: Vec<_> = files.iter().map(read).collect();
    let corpus = corpus(all.iter().map(|it| it.current.clone()).collect());
    left_behind(&all, Code::Unchanged, focus.map(Path::new), &corpus, &())
        .unwrap()
        .edits
}

fn outline(found: &[LeftBehind]) -> Vec<String> {
    let name = |place: &crate::clones::Place| place.file.path.display().to_string();
    let pairs = found
        .iter()
        .flat_map(|left| left.copies.iter().map(move |copy| (left, copy)));
    pairs
        .map(|(left, copy)| {
            format!(
                "{} {} {:?}",
                name(&left.edited),
                name(&copy.occurrence.place),
                copy.lag
            )
        })
        .collect()
}

#[test]
fn a_paragraph_is_followed_into_another_file() {
    let (both, new) = (format!("{OTHER}\n\n{TEXT}"), with("30", "60"));
    let moved_edit = [
        ("a.md", &*both, OTHER),
        ("b.md", TEXT, TEXT),
        ("c.md", "", &new),
    ];
    assert_eq!(
        outline(&changed(&moved_edit, Some("c.md"))),
        ["c.md b.md Unedited"]
    );
    let moved_copy = [
        ("a.md", &*both, OTHER),
        ("b.md", TEXT, &new),
        ("c.md", "", TEXT),
    ];
    assert_eq!(
        outline(&changed(&moved_copy, Some("b.md"))),
        ["b.md c.md Unedited"]
    );
}

#[test]
fn text_that_was_no_copy_before_the_edit_is_not_left_behind() {
    assert!(
        changed(
            &[
                ("a.md", TEXT, &with("30", "60")),
                ("b.md", "", TEXT),
                ("c.md", "", "")
            ],
            None
        )
        .is_empty()
    );
}

#[test]
fn the_odd_one_out_was_corrected_after_carrying() {
    let (typo, mended) = (with("closes", "shutts"), with("closes", "shuts"));
    let files = [
        ("a.md", TEXT, &*mended),
        ("b.md", TEXT, &typo),
        ("c.md", TEXT, &typo),
    ];
    let found = changed(&files, None);
    assert_eq!(
        outline(&found),
        ["a.md b.md Overtaken", "a.md c.md Overtaken"]
    );
    assert_eq!(
        apply(
            &typo,
            &rewrite::carry(&found[0], &found[0].copies[0]).unwrap()
        ),
        mended
    );

    let found = changed(&files[..2], None);
    assert_eq!(
        outline(&found),
        ["a.md b.md Disputed", "b.md a.md Disputed"]
    );
    assert_eq!(
        rewrite::carry(&found[0], &found[0].copies[0]),
        Err(Refusal::Disputed)
    );
    assert_eq!(
        apply(
            &typo,
            &rewrite::overrule(&found[0], &found[0].copies[0]).unwrap()
        ),
        mended
    );

    assert!(changed(&[files[0], ("b.md", TEXT, &with("closes", "keeps"))], None).is_empty());
}

#[test]
fn a_focus_gives_the_findings_of_its_file() {
    let mut total = 0;
    for seed in 0..60 {
        let mut scribe = Scribe::new(seed);
        let pages: Vec<_> = (0..6).map(|_| scribe.page(4)).collect();
        let mut page = || pages[scribe.rng.usize(..6)].as_str();
        let files = ["a.md", "b.md", "c.md", "d.md"].map(|path| (path, page(), page()));
        let describe = |found: Vec<LeftBehind>| {
            format!(
                "{:?} {:?}",
                outline(&found),
                found.iter().map(LeftBehind::key).collect::<Vec<_>>()
            )
        };
        let all = changed(&files, None);
        total += all.len();
        for (path, ..) in files {
            let own = all
                .iter()
                .filter(|left| left.edited.file.path == Path::new(path));
            assert_eq!(
                describe(changed(&files, Some(path))),
                describe(own.cloned().collect()),
                "seed {seed}"
            );
        }
    }
    assert!(total > 10, "only {total} findings");
}

#[test]
fn a_copy_that_got_a_new_block_in_another_place_does_not_lack_it() {
    let (old, note) = (format!("{TEXT}\n\n{OTHER}"), "Nobody is told of this.");
    let behind = |copy: &str| {
        let a = file("a.md", &format!("{TEXT}\n\n{note}\n\n{OTHER}"));
        let b = file("b.md", copy);
        let changed = [
            Versions::new(file("a.md", &old), a.clone()),
            Versions::new(file("b.md", &old), b.clone()),
        ];
        let found = left_behind(&changed, Code::Unchanged, None, &corpus(vec![a, b]), &());
        found.unwrap().edits.len()
    };
    assert_eq!(behind(&old), 1);
    assert_eq!(behind(&format!("{note}\n\n{old}")), 0);

    let twice = |first: &str| format!("{first}\n\n## Again\n\n{old}");
    let new = twice(&format!("{TEXT}\n\n{note}\n\n{OTHER}"));
    assert_eq!(find(&twice(&old), &new, &[]).len(), 1);
}
