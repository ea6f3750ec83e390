//! Carrying links, code, formulae and whole blocks.

use crate::drift::tests::*;
use crate::rewrite::{self, Refusal, apply};

#[test]
fn markup_arrives_as_it_was_typed_in_a_copy_that_is_wrapped_otherwise() {
    let rewrapped = |text: &str| text.replace(" closes ", "\r\ncloses ").replace("five", "5");
    for (path, from, to) in [
        ("b.md", "`log --all`", "`journal -n 5` and `log`"),
        ("b.md", "$t^2$ log", "$t^{2n} + 1$ log"),
        (
            "b.md",
            "[log](a.md)",
            "[**full** journal](b.md#end \"All of it\")",
        ),
        ("b.md", "log, as text", "log (as JSON; see below)"),
    ] {
        let (old, new) = (with("log", from), with("log", to));
        assert_eq!(
            carry(&old, &new, path, &rewrapped(&old)),
            Ok(rewrapped(&new))
        );
    }
}

#[test]
fn a_link_leads_to_the_same_place_from_the_copy() {
    let page = |target: &str| with("log", &format!("[log]({target})"));
    let (old, new) = (page("logs.md"), page("help/journal.md#end"));
    let carried = carry(&old, &new, "guide/b.md", &page("../logs.md"));
    assert_eq!(carried, Ok(page("../help/journal.md#end")));
    let linked = |target: &str| with("log", &format!("[journal]({target})"));
    assert_eq!(
        carry(TEXT, &linked("help/j.md"), "help/b.md", TEXT),
        Ok(linked("j.md"))
    );
    assert_eq!(
        carry(TEXT, &linked("#journal-files"), "b.md", TEXT),
        Err(Refusal::Link)
    );

    let in_rst = |target: &str| with("log", &format!("`log <{target}>`_"));
    let (old, new) = ("https://example.org/1", "https://example.org/2");
    assert_eq!(
        carry(&page(old), &page(new), "b.rst", &in_rst(old)),
        Ok(in_rst(new))
    );
}

#[test]
fn a_reference_is_mended_in_its_definition_and_needs_one() {
    let page = |target: &str| format!("{}\n\n[it]: {target}\n", with("log", "[log][it]"));
    assert_eq!(
        carry(&page("/one"), &page("/two"), "b.md", &page("/one")),
        Ok(page("/two"))
    );
    let new = page("/one").replace("[log]", "[journal]");
    assert_eq!(carry(TEXT, &new, "b.md", TEXT), Err(Refusal::Link));
}

#[test]
fn a_paragraph_comes_or_goes_with_its_own_lines() {
    for middle in [
        "Nobody is told\nof this.",
        "> Mind the *gap*.",
        "```sh\nvault up\n\nvault down\n```",
    ] {
        let (short, long) = (
            format!("{TEXT}\n\n{OTHER}\n"),
            format!("{TEXT}\n\n{middle}\n\n{OTHER}\n"),
        );
        let copy = |text: &str| text.replace('\n', "\r\n");
        assert_eq!(carry(&short, &long, "b.md", &copy(&short)), Ok(copy(&long)));
        assert_eq!(carry(&long, &short, "b.md", &copy(&long)), Ok(copy(&short)));
    }
    let old = format!("{TEXT}\n\n{OTHER}");
    let page = |middle: &str| format!("{TEXT}\n\n{middle}\n\n{OTHER}");
    assert_eq!(
        carry(&old, &page("It takes 5% more."), "b.tex", &old),
        Ok(page("It takes 5\\% more."))
    );
    assert_eq!(
        carry(&old, &page("It takes *far* more."), "b.tex", &old),
        Err(Refusal::Markup)
    );
    let longer = format!("{old}\n\nThat is all there is.");
    assert_eq!(carry(&old, &longer, "b.md", &old), Ok(longer));
}

#[test]
fn a_row_comes_or_goes() {
    let rows: Vec<_> = LIST
        .lines()
        .map(|item| format!("| yes | {} |\n", &item[2..]))
        .collect();
    let table = |rows: &[String]| format!("| Needed | Step |\n|-|-|\n{}", rows.concat());
    for at in 0..=rows.len() {
        let mut more = rows.clone();
        more.insert(at, "| yes | Have some `tea` now |\n".to_owned());
        let (short, long) = (table(&rows), table(&more));
        assert_eq!(carry(&short, &long, "b.md", &short), Ok(long.clone()));
        assert_eq!(carry(&long, &short, "b.md", &long), Ok(short));
    }
}

#[test]
fn a_cell_that_is_cleared_keeps_its_place() {
    let rows = LIST
        .lines()
        .map(|item| format!("| {} | some use | yes |\n", &item[2..]));
    let old = format!(
        "| Step | Use | Needed |\n|-|-|-|\n{}",
        rows.collect::<String>()
    );
    for cleared in ["folder |  | yes |", "folder | some use |  |"] {
        let new = old.replace("folder | some use | yes |", cleared);
        let found = find(&old, &new, &[("b.md", &old)]);
        match rewrite::carry(&found[0], &found[0].copies[0]) {
            Ok(carried) => assert_eq!(apply(&old, &carried), new),
            Err(refusal) => assert_eq!(refusal, Refusal::Structure),
        }
    }
}

#[test]
fn a_bracket_after_a_number_closes_its_pair() {
    let page = |note: &str| with("the log", &format!("the log ({note})"));
    let carried = carry(
        &page("port `80`"),
        &page("port `80` or so"),
        "b.md",
        &page("port 80"),
    );
    assert_eq!(carried, Ok(page("port 80 or so")));
}

#[test]
fn a_cell_never_arrives_as_a_row() {
    let rows = LIST.lines().map(|item| item[2..].replacen(' ', " | ", 1));
    let rows: String = rows.map(|row| format!("| {row} |\n")).collect();
    let old = format!("| Step | Text |\n|-|-|\n{rows}").replace("errors", "errors that it reports");
    let new = (old.replace(" reports", "")).replace("| Read | the", "| reports | Read the");
    let found = find(&old, &new, &[("b.md", &old)]);
    assert!(!found.is_empty());
    for carried in found
        .iter()
        .flat_map(|it| rewrite::carry(it, &it.copies[0]))
    {
        assert_eq!(apply(&old, &carried).lines().count(), old.lines().count());
    }
}

#[test]
fn the_name_of_a_reference_is_no_path() {
    let new = with("log", "[journal][logs]");
    let carried = carry(TEXT, &new, "guide/b.md", TEXT);
    assert_eq!(carried, Ok(new));
}

#[test]
fn a_link_keeps_its_target_when_another_is_added_after_it() {
    let old = with("the log", "the [disk](/disk) and [log](/log)");
    let new = with(
        "the log",
        "the [disk](/disk), [log](/log) and [screen](/screen)",
    );
    let found = find(&old, &new, &[("b.md", &old)]);
    let replacements = rewrite::carry(&found[0], &found[0].copies[0]).unwrap();
    assert_eq!(apply(&old, &replacements), new);
}

#[test]
fn a_tag_that_moves_to_another_line_is_neither_lost_nor_doubled() {
    let new = with("five", "six");
    for [open, close] in [
        ["{{% note %}}", "{{% /note %}}"],
        ["{% hint %}", "{% endhint %}"],
        ["<!-- on -->", "<!-- off -->"],
    ] {
        let pages = |text: &str| {
            [(" ", " "), (" ", "\n"), ("\n", " "), ("\n", "\n")]
                .map(|(a, b)| format!("# Help\n\n{open}{a}{text}{b}{close}\n\n{OTHER}\n"))
        };
        for (old, new) in pages(TEXT).iter().zip(pages(&new).iter().rev()) {
            for copy in pages(TEXT) {
                let carried = carry(old, new, "b.md", &copy).unwrap();
                assert!(
                    carried.split_whitespace().eq(new.split_whitespace()),
                    "{carried}"
                );
            }
        }
    }
}

#[test]
fn a_part_of_an_edit_that_would_leave_a_tag_open_is_refused() {
    let row = |name: &str, text: &str, needed: &str| {
        format!("<td>{name}</td>\n<td>text</td>\n<td>\n{text}\n</td>\n<td>{needed}</td>\n")
    };
    let table = |rows: [String; 3]| {
        let head = "<th>Name</th>\n<th>Type</th>\n<th>Use</th>\n<th>Needed</th>\n".to_owned();
        let rows = [head].into_iter().chain(rows);
        let rows: String = rows.map(|it| format!("<tr>\n{it}</tr>")).collect();
        format!("{}\n\n<table>{rows}</table>\n", with("vault", "safe"))
    };
    let disk = |needed| {
        row(
            "disk",
            "The name of the disk that holds the snapshots.",
            needed,
        )
    };
    let (wait, keep) = (row("wait", TEXT, "no"), row("keep", OTHER, "no"));
    let old = table([disk("yes"), wait.clone(), keep.clone()]);
    let new = table([wait, keep, disk("no")]);
    let found = find(&old, &new, &[("b.md", &old)]);
    let carried = found.iter().map(|it| rewrite::carry(it, &it.copies[0]));
    let (safe, refused): (Vec<_>, Vec<_>) = carried.partition(Result::is_ok);
    assert!(refused.contains(&Err(Refusal::Markup)), "{safe:?}");
    for result in safe.into_iter().map(|it| apply(&old, &it.unwrap())) {
        let count = |tag| result.matches(tag).count();
        assert_eq!(count("<td>"), count("</td>"), "{result}");
    }
}
