//! On random workspaces, the editor and the command line give the same findings.

use std::collections::BTreeSet;
use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use super::client::{Client, Folder, list};

const FILES: [&str; 5] = ["a.md", "b.md", "c.txt", "sub/d.md", "sub/e.rst"];

/// The rule, the file, the line, the sentence, and the files and lines of the copies.
type Outline = (String, String, u64, String, BTreeSet<(String, u64)>);

/// Each page is a list of paragraphs, one to a line.
struct Pages {
    random: Rng,
    pages: Vec<Vec<String>>,
}

impl Pages {
    /// Words of its own lie around each shared paragraph, so that no two of those join up.
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let shared: Vec<_> = (0..4).map(|_| paragraph(&mut random)).collect();
        let page = |_| {
            let mut page = vec![paragraph(&mut random)];
            for text in random.choose_multiple(&shared, 2) {
                let sign = if random.usize(..4) == 0 { " > " } else { " < " };
                page.extend([text.replace(" < ", sign), paragraph(&mut random)]);
            }
            page
        };
        let pages = FILES.map(page).into();
        Self { random, pages }
    }

    /// Changes a word of a shared paragraph, and may move that to another page.
    fn edit(&mut self, from: usize) {
        let random = &mut self.random;
        let at = 1 + 2 * random.usize(..2);
        let mut words: Vec<_> = self.pages[from][at].split(' ').map(str::to_owned).collect();
        words[random.usize(8..20)] = word(random);
        self.pages[from][at] = words.join(" ");
        if random.bool() {
            let moved = std::mem::replace(&mut self.pages[from][at], paragraph(random));
            let to = (from + random.usize(1..FILES.len())) % FILES.len();
            self.pages[to].extend([moved, paragraph(random)]);
        }
    }

    fn texts(&self) -> impl Iterator<Item = (&'static str, String)> {
        (FILES.into_iter()).zip(self.pages.iter().map(|page| page.join("\n\n") + "\n"))
    }
}

fn word(random: &mut Rng) -> String {
    (0..6).map(|_| random.lowercase()).collect()
}

fn paragraph(random: &mut Rng) -> String {
    let words: Vec<_> = (0..24).map(|_| word(random)).collect();
    format!("Z{} < {}.", words[..4].join(" "), words[4..].join(" "))
}

/// From the annotations of `check`, which has one for each place.
fn of_command_line(folder: &Folder, flags: &[&str]) -> BTreeSet<Outline> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_twicetold"));
    command.args(["check", "--format", "github"]).args(flags);
    let output = command
        .env_remove("GITHUB_BASE_REF")
        .current_dir(&folder.root)
        .output();
    let output = String::from_utf8(output.unwrap().stdout)
        .unwrap()
        .replace("%25", "%");
    let outline = |annotation: &str| {
        let (head, message) = annotation
            .split_once(' ')
            .unwrap()
            .1
            .split_once("::")
            .unwrap();
        let field = |key| {
            head.split(',')
                .find_map(|it| it.strip_prefix(key))
                .unwrap()
                .to_owned()
        };
        let message = message.split(" To keep them").next().unwrap();
        let (sentence, copies) = message
            .split_once(" Copies: ")
            .unwrap_or((message, message));
        let place = |word: &str| {
            let (path, line) = word.trim_end_matches([',', '.', ':']).split_once(':')?;
            Some((path.to_owned(), line.parse().ok()?))
        };
        (
            field("title=twicetold "),
            field("file="),
            field("line=").parse().unwrap(),
            gist(sentence.trim_end_matches('.')),
            copies.split(' ').filter_map(place).collect(),
        )
    };
    output.lines().map(outline).collect()
}

fn of_editor(client: &mut Client) -> BTreeSet<Outline> {
    let root = client.folder.uri("");
    let place = |uri: &str, range: &Value| {
        let path = uri[root.len()..].trim_start_matches('/').to_owned();
        (path, range["start"]["line"].as_u64().unwrap() + 1)
    };
    let mut outlines = BTreeSet::new();
    for (uri, diagnostics) in client.all_diagnostics() {
        for diagnostic in diagnostics {
            let (path, line) = place(&uri, &diagnostic["range"]);
            let related = list(diagnostic["relatedInformation"].clone()).into_iter();
            let copies = related.map(|it| {
                place(
                    it["location"]["uri"].as_str().unwrap(),
                    &it["location"]["range"],
                )
            });
            let [rule, message] = ["code", "message"].map(|key| diagnostic[key].as_str().unwrap());
            outlines.insert((rule.to_owned(), path, line, gist(message), copies.collect()));
        }
    }
    outlines
}

/// Of several copies, the two may name different ones, as they order them from different places.
fn gist(sentence: &str) -> String {
    match sentence.contains(" more") && !sentence.starts_with("This was edited") {
        true => String::new(),
        false => sentence.to_owned(),
    }
}

#[test]
fn the_editor_and_the_command_line_give_the_same_findings() {
    let mut rules = BTreeSet::new();
    for seed in 0..12 {
        let (mut pages, folder) = (Pages::new(seed), Folder::new(&[]));
        pages
            .texts()
            .for_each(|(name, text)| folder.write(name, text));
        folder.commit();
        let mut client = Client::start(&folder, json!({}));
        FILES
            .iter()
            .for_each(|name| client.open_as(name, "", &folder.read(name)));
        (0..2).for_each(|page| pages.edit((seed as usize + page) % FILES.len()));
        for (name, text) in pages.texts() {
            client.edit(name, 0..client.text(name).len(), &text);
        }
        let in_editor = of_editor(&mut client);

        pages
            .texts()
            .for_each(|(name, text)| folder.write(name, text));
        let mut on_command_line = of_command_line(&folder, &[]);
        on_command_line.extend(of_command_line(&folder, &["--since", "HEAD"]));
        assert_eq!(in_editor, on_command_line, "seed {seed}");
        assert_eq!(in_editor, of_editor(&mut client), "seed {seed}, once saved");
        rules.extend(in_editor.into_iter().map(|outline| outline.0));
    }
    assert_eq!(rules.len(), 3, "the seeds cover every rule");
}
