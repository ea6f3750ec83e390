//! What a side bar lists.

use serde_json::{Value, json};

use super::client::{Client, list, strings};
use super::{BACKUP, RETRY, filler};

#[test]
fn warnings_come_first_then_this_file_and_a_filter_narrows_all() {
    let other = filler(0);
    let texts = [RETRY, RETRY, BACKUP, BACKUP, &other, &other];
    let names = ["a.md", "b.md", "c.md", "d.md", "e.md", "guide/f.md"];
    let mut client = Client::with(&names.into_iter().zip(texts).collect::<Vec<_>>());
    client.open("a.md");
    client.replace("a.md", "30", "60");
    client.settle();
    let mut sections = |filter: &str| {
        let argument = json!({ "uri": client.folder.uri("d.md"), "filter": filter });
        let found = client.command("overview", argument).unwrap();
        let firsts = |section: &Value| strings(&list(section["groups"].clone()), "/copies/0/label");
        ["warnings", "file", "rest"].map(|name| firsts(&found[name]).join(" "))
    };
    assert_eq!(sections(""), ["a.md:1", "c.md:1", "a.md:1 e.md:1"]);
    assert_eq!(sections("nightly BACKUPS"), ["", "c.md:1", ""]);
    assert_eq!(sections("guide/"), ["", "", "e.md:1"]);
}

#[test]
fn a_copy_that_lacks_what_all_others_got_is_listed_once_and_counted_among_them_all() {
    let mut client = Client::with(&["a.md", "b.md", "c.md", "d.md"].map(|name| (name, RETRY)));
    for name in ["a.md", "b.md", "c.md"] {
        client.open(name);
        client.replace(name, "30", "60");
    }
    client.settle();
    assert_eq!(
        client.command("overview", json!({})).unwrap()["warnings"]["total"],
        1
    );
    let passage = client.command("passage", client.cursor("b.md", "60"));
    assert_eq!(passage.unwrap()["tally"], "4 copies, 1 left behind");
}
