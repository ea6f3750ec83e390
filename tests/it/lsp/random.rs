//! After random edits and changes on disk, the server says what a fresh one does.

use std::fs;

use fastrand::Rng;
use serde_json::{Value, json};

use super::client::{Client, Folder, strings};
use super::{BACKUP, RETRY, retry};

const OPEN: [&str; 3] = ["a.md", "b.md", "sub/c.txt"];
const CLOSED: [&str; 4] = ["d.md", "sub/e.md", "sub/deep/f.md", "other/g.txt"];
const ENCODINGS: [&str; 3] = ["utf-8", "utf-16", "utf-32"];

fn start(folder: &Folder, encoding: &str) -> Client {
    let client = Client::start(
        folder,
        json!({
            "capabilities": { "general": { "positionEncodings": ["utf-7", encoding] } },
            // A fresh server has another base to measure edits from.
            "initializationOptions": { "severities": { "leftBehind": "off" } },
        }),
    );
    assert_eq!(client.capabilities["positionEncoding"], encoding);
    client
}

fn text(random: &mut Rng) -> String {
    let paragraph = |_| match random.u32(..4) {
        0 => format!("😀 {BACKUP}\r\n\r\n"),
        1 => format!("語é {RETRY}\n\n"),
        _ => retry(random.u32(..3)).replace(" and ", "\r\nand 👍 ") + "\r\n\r\n",
    };
    (0..4).map(paragraph).collect()
}

fn edit(client: &mut Client, random: &mut Rng) {
    let name = OPEN[random.usize(..3)];
    let text = client.text(name);
    // No position lies between the halves of a CRLF.
    let is_place = |&at: &usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let place_from = |at: usize| (at..text.len()).find(is_place).unwrap_or(text.len());
    let start = place_from(random.usize(..=text.len()));
    let end = place_from(start + [0, 1, 12][random.usize(..3)]);
    let pieces = [
        "", "x", " ", "😀", " word ", "\r\n", "\n\n", "\r", "é", "`", ". ", RETRY,
    ];
    client.edit(name, start..end, pieces[random.usize(..pieces.len())]);
}

fn change_disk(folder: &Folder, random: &mut Rng) {
    let [name, other] = [(); 2].map(|()| CLOSED[random.usize(..CLOSED.len())]);
    // What is to be moved or removed may not be there.
    match random.u32(..6) {
        0 => drop(fs::remove_file(folder.path(name))),
        1 => drop(fs::rename(folder.path(name), folder.path(other))),
        2 => drop(fs::remove_dir_all(folder.path("sub/deep"))),
        3 => drop(fs::rename(folder.path("other"), folder.path("sub/deep"))),
        _ => folder.write(name, text(random)),
    }
}

/// Where the live search's selection stands in `a.md`.
fn selection(client: &mut Client) -> Value {
    let lenses = client.lenses("a.md");
    let titles = strings(&lenses, "/command/title");
    let index = titles
        .iter()
        .position(|title| title.contains("of the selection"));
    lenses[index.unwrap()]["command"]["arguments"][0].clone()
}

#[test]
fn highlights_and_the_live_search_equal_those_of_a_fresh_start() {
    for (seed, encoding) in (0..6).zip(ENCODINGS.iter().cycle()) {
        let mut random = Rng::with_seed(seed);
        let folder = Folder::new(&[("a.md", &format!("{}{RETRY}\n", text(&mut random)))]);
        for name in OPEN[1..].iter().chain(&CLOSED) {
            folder.write(name, text(&mut random));
        }
        let mut live = start(&folder, encoding);
        for name in OPEN {
            live.open_as(name, "", &folder.read(name));
        }
        live.command("find", live.locate("a.md", RETRY)).unwrap();
        for _ in 0..5 {
            for _ in 0..random.usize(1..12) {
                edit(&mut live, &mut random);
                if random.bool() {
                    change_disk(&folder, &mut random);
                }
            }
            let diagnostics = live.all_diagnostics();
            let mut fresh = start(&folder, encoding);
            for name in OPEN {
                fresh.open_as(name, "", &live.text(name));
            }
            fresh.command("find", selection(&mut live)).unwrap();
            assert!(diagnostics.len() >= 2, "seed {seed}");
            assert_eq!(diagnostics, fresh.all_diagnostics(), "seed {seed}");
        }
    }
}
