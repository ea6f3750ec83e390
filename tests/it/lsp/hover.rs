//! What hover says of two copies.

use pulldown_cmark::{Event, Options, Parser, Tag};

use super::client::{Client, list};
use super::{BACKUP, RETRY, filler};

fn opened(here: &str, there: &str) -> Client {
    let mut client = Client::with(&[("a.md", here), ("b.md", there)]);
    client.open("a.md");
    client
}

fn lines<'a>(hover: &'a str, label: &str) -> Vec<&'a str> {
    let lines = hover.lines().filter_map(|line| line.strip_prefix(label));
    lines.map(str::trim).collect()
}

#[test]
fn each_side_is_quoted_from_its_own_file() {
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let here = [0, 1, 2, 3, 4].map(filler).join(" ");
        let mut words: Vec<_> = here.split(' ').map(str::to_owned).collect();
        for _ in 0..9 {
            let at = random.usize(1..words.len() - 1);
            match random.u8(..3) {
                0 => words[at] = format!("N{at}"),
                1 => words.insert(at, format!("n{at}")),
                _ => drop(words.remove(at)),
            }
        }
        let there = words.join(" ");
        let hover = opened(&here, &there).hover("a.md", &filler(2));
        for (label, text) in [("> Here:", &here), ("> There:", &there)] {
            let quotes = lines(&hover, label);
            let is_true = |quote: &&str| {
                let plain = quote.replace("**", "");
                plain.split('…').all(|part| text.contains(part.trim()))
            };
            assert!(!quotes.is_empty() && quotes.iter().all(is_true), "{hover}");
        }
    }
}

#[test]
fn a_sentence_that_one_side_lacks_and_a_changed_last_word_are_shown() {
    let here = format!("{RETRY} {BACKUP}");
    let hover = opened(&here, &format!("{RETRY} Be warned. {BACKUP}")).hover("a.md", "failed");
    assert!(hover.ends_with("> Only there: **Be warned**."), "{hover}");
    let hover = opened(RETRY, &RETRY.replace("again", "later")).hover("a.md", "failed");
    assert!(hover.ends_with("to try **later**."), "{hover}");
}

#[test]
fn code_between_two_changes_is_not_marked_and_code_that_differs_is_named() {
    let page = |last: &str, code: &str, first: &str| {
        format!("{RETRY} Run {last}\n\n```\nstart {code}\n```\n\n{first} wait. {BACKUP}")
    };
    let here = page("this", "now", "Then");
    let mut client = opened(&here, &page("that", "now", "Now"));
    let words = list(client.diagnostics("a.md")[0]["data"]["differingWords"].clone());
    let words: Vec<_> = words.iter().map(|it| client.slice("a.md", it)).collect();
    assert_eq!(words, ["this", "Then"]);

    let mut client = opened(&here, &page("this", "later", "Then"));
    assert_eq!(
        client.messages("a.md", "near-duplicate"),
        ["Same words as b.md:1, but a code block differs"]
    );
    let hover = client.hover("a.md", "start");
    assert!(
        hover.contains("but a code block differs") && hover.contains("**later**"),
        "{hover}"
    );
}

#[test]
fn the_users_text_stays_text() {
    let hostile = "30 ![x](y) <b> `z` *a* _b_ ~~c~~ $d$ &lt; \\";
    let there = format!("{} {BACKUP} {}", RETRY.replace("30", hostile), filler(0));
    let here = format!("{RETRY} {BACKUP} {}", filler(0));
    let mut client = Client::with(&[("a.txt", &here), ("b `x` ](y).txt", &there)]);
    client.open_as("a.txt", "plaintext", &here);
    let hover = client.hover("a.txt", "Nightly");
    let (mut text, mut markup) = (String::new(), Vec::new());
    for event in Parser::new_ext(&hover, Options::all() - Options::ENABLE_SMART_PUNCTUATION) {
        match event {
            Event::Text(part) => text += &part,
            Event::Start(Tag::Paragraph | Tag::BlockQuote(_) | Tag::Strong) => {}
            Event::End(_) | Event::HardBreak => {}
            Event::Start(Tag::Link { .. }) => markup.push("link".to_owned()),
            Event::Code(name) => markup.push(name.to_string()),
            other => panic!("{other:?} in {hover}"),
        }
    }
    assert_eq!(markup, ["link", "b `x` ](y).txt:1"]);
    assert!(text.contains(hostile), "{text}");
}
