//! Closed files stay current, whatever happens to them on disk.

use std::fs;

use serde_json::{Value, json};

use super::client::{Client, Folder, list, strings};
use super::{BACKUP, RETRY};

fn watching(files: &[(&str, &str)]) -> Client {
    let mut client = Client::with(&[&[("open.md", RETRY)], files].concat());
    client.open("open.md");
    client.settle();
    client
}

/// Where the open file's passage has copies.
fn copies(client: &mut Client) -> Vec<String> {
    client.settle();
    match client
        .command("copies", client.cursor("open.md", "failed"))
        .unwrap()
    {
        Value::Null => Vec::new(),
        mut found => strings(&list(found["copies"].take())[1..], "/label"),
    }
}

#[test]
fn a_change_shows_without_any_message_from_the_client() {
    let mut client = watching(&[]);
    client.folder.write("new/deep/a.md", RETRY);
    let published = client.next_where(|message| message["params"]["diagnostics"][0].is_object());
    assert_eq!(
        published["params"]["diagnostics"][0]["message"],
        "Identical to new/deep/a.md:1"
    );
}

#[test]
fn files_are_created_changed_saved_atomically_renamed_and_deleted() {
    let mut client = watching(&[]);
    let folder = client.folder.clone();
    folder.write("a.md", RETRY);
    assert_eq!(copies(&mut client), ["a.md:1"]);
    folder.write("a.md", format!("\n{RETRY}"));
    assert_eq!(copies(&mut client), ["a.md:2"]);
    folder.write("a.md.tmp", format!("\n\n{RETRY}"));
    fs::rename(folder.path("a.md.tmp"), folder.path("a.md")).unwrap();
    assert_eq!(copies(&mut client), ["a.md:3"]);
    fs::rename(folder.path("a.md"), folder.path("b.md")).unwrap();
    assert_eq!(copies(&mut client), ["b.md:3"]);
    fs::remove_file(folder.path("b.md")).unwrap();
    assert!(copies(&mut client).is_empty());
}

#[test]
fn folders_that_are_renamed_or_replaced_stay_watched() {
    let mut client = watching(&[("old/deep/a.md", RETRY)]);
    let folder = client.folder.clone();
    fs::rename(folder.path("old"), folder.path("new")).unwrap();
    assert_eq!(copies(&mut client), ["new/deep/a.md:1"]);
    folder.write("new/deep/a.md", BACKUP);
    assert!(copies(&mut client).is_empty());
    fs::remove_dir_all(folder.path("new")).unwrap();
    folder.write("new/deep/a.md", BACKUP);
    client.settle();
    folder.write("new/deep/b.md", RETRY);
    assert_eq!(copies(&mut client), ["new/deep/b.md:1"]);
}

#[test]
fn an_open_buffer_outranks_its_file() {
    let mut client = watching(&[("a.md", RETRY)]);
    client.open("a.md");
    client.folder.write("a.md", BACKUP);
    assert_eq!(copies(&mut client), ["a.md:1"]);
    client.close("a.md");
    assert!(copies(&mut client).is_empty());
}

#[test]
fn a_branch_switch_touches_thousands_of_files() {
    let folder = Folder::new(&[("open.md", RETRY)]);
    folder.commit();
    (0..2_000).for_each(|number| folder.write(&format!("{}/{number}.md", number % 20), "Tiny"));
    folder.write("7/copy.md", RETRY);
    folder.commit();
    folder.git(&["branch", "full"]);
    let mut client = Client::start(&folder, json!({}));
    client.open("open.md");
    for (revision, files, expected) in [("full~", 1, &[][..]), ("full", 2_002, &["7/copy.md:1"])] {
        client.settle();
        folder.git(&["checkout", "-q", revision]);
        assert_eq!(copies(&mut client), expected);
        assert_eq!(client.status()["files"], files);
    }
}

#[test]
fn gitignore_and_the_settings_file_apply_at_once() {
    let mut client = watching(&[("build/a.md", RETRY), ("b.md", &RETRY.replace("30", "60"))]);
    let folder = client.folder.clone();
    client.open("build/a.md");
    folder.write(".gitignore", "build/");
    assert_eq!(copies(&mut client), ["b.md:1"]);
    assert!(
        client.diagnostics("build/a.md").is_empty(),
        "opening it does not bring it in"
    );
    folder.write("twicetold.toml", "similarity = 100");
    assert!(copies(&mut client).is_empty());

    folder.write("twicetold.toml", "\nsimilarty = 90");
    assert!(
        copies(&mut client).is_empty(),
        "the last good settings stay"
    );
    assert!(
        client
            .shown()
            .contains("twicetold.toml:2: unknown key `similarty`")
    );

    fs::remove_file(folder.path("twicetold.toml")).unwrap();
    fs::remove_file(folder.path(".gitignore")).unwrap();
    assert_eq!(copies(&mut client), ["build/a.md:1", "b.md:1"]);
}

#[test]
fn the_workspace_folder_may_be_deleted_and_come_back() {
    let mut client = watching(&[("a.md", RETRY)]);
    fs::remove_dir_all(&client.folder.root).unwrap();
    assert!(copies(&mut client).is_empty());
    client.folder.write("b.md", RETRY);
    assert_eq!(copies(&mut client), ["b.md:1"]);
}

#[test]
fn an_unreadable_file_is_named_and_skipped() {
    let mut client = watching(&[("a.md", RETRY)]);
    client
        .folder
        .write("a.md", [0, 1, 2, 0, 0, 0, 3, 255].repeat(100));
    assert!(copies(&mut client).is_empty());
    assert!(
        strings(&client.sent("window/logMessage"), "/message")
            .concat()
            .contains("a.md: binary")
    );
    assert_eq!(
        client.command("report", json!({})).unwrap()["skipped"][0]["path"],
        "a.md"
    );
}

#[test]
#[cfg(unix)]
fn a_file_is_no_copy_of_a_link_to_it() {
    use std::os::unix::fs::symlink;
    let folder = Folder::new(&[("open.md", RETRY), ("../outside/a.md", BACKUP)]);
    symlink("open.md", folder.path("link.md")).unwrap();
    symlink("../outside/a.md", folder.path("a.md")).unwrap();
    let mut client = Client::start(&folder, json!({}));
    client.open("link.md");
    client.open("open.md");
    assert!(client.all_diagnostics().is_empty());
    client.close("link.md");
    folder.write("../outside/a.md", RETRY);
    assert_eq!(copies(&mut client), ["a.md:1"]);
}
