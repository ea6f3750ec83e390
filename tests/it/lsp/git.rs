//! The server beside git: when it runs it, and what edits are measured from.

use std::ffi::OsString;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::PathBuf;
use std::{env, fs};

use serde_json::{Value, json};

use super::client::{Client, Folder, uri_of};
use super::{BACKUP, RETRY, page, retry};

const BEHIND: &str = "left-behind";

fn repository() -> Folder {
    let folder = Folder::new(&[("a.md", RETRY), ("b.md", RETRY)]);
    folder.commit();
    folder
}

/// A `git` for the server's PATH. It logs each call, and waits for as long as a gate file exists.
struct WatchedGit(PathBuf);

impl WatchedGit {
    fn beside(folder: &Folder) -> Self {
        let home = folder.root.with_file_name("bin");
        let script = "#!/bin/sh\nhome=$(dirname \"$0\")\necho \"$*\" >>\"$home/log\"\n\
                      while [ -e \"$home/gate\" ]; do sleep 0.05; done\n\
                      PATH=${PATH#*:} exec git \"$@\"\n";
        fs::create_dir(&home).unwrap();
        fs::write(home.join("git"), script).unwrap();
        fs::set_permissions(home.join("git"), PermissionsExt::from_mode(0o755)).unwrap();
        Self(home)
    }

    fn serve(&self, folder: &Folder, params: Value) -> Client {
        let mut path = OsString::from(&self.0);
        path.extend([":".into(), env::var_os("PATH").unwrap()]);
        let mut client = Client::spawn_with(folder, &[("PATH", path)]);
        client.initialize(params);
        client
    }

    fn calls(&self) -> usize {
        fs::read_to_string(self.0.join("log")).map_or(0, |log| log.lines().count())
    }
}

#[test]
fn requests_are_answered_while_git_hangs() {
    let folder = repository();
    let git = WatchedGit::beside(&folder);
    fs::write(git.0.join("gate"), "").unwrap();
    let mut client = git.serve(&folder, json!({}));
    client.open("a.md");
    client.replace("a.md", "30", "60");
    client.next_where(|it| it["params"]["diagnostics"][0]["code"] == "near-duplicate");
    while git.calls() == 0 {
        std::thread::yield_now();
    }
    assert!(
        client
            .request_at("textDocument/hover", "a.md", "60")
            .is_object()
    );
    let found = client.command("find", client.locate("a.md", &retry(60)));
    assert_eq!(found.unwrap()["total"], 1);

    fs::remove_file(git.0.join("gate")).unwrap();
    assert_eq!(client.messages("a.md", BEHIND).len(), 1);
}

#[test]
fn git_runs_again_only_when_head_moves() {
    let folder = repository();
    let git = WatchedGit::beside(&folder);
    let mut client = git.serve(&folder, json!({}));
    client.open("a.md");
    client.settle();
    let calls = git.calls();
    client.open("b.md");
    client.replace("a.md", "30", "60");
    folder.write("a.md", retry(60));
    folder.write("c.md", BACKUP);
    folder.git(&["status"]);
    folder.git(&["tag", "v1"]);
    assert_eq!(client.messages("a.md", BEHIND).len(), 1);
    assert_eq!(git.calls(), calls);
    folder.commit();
    assert!(client.messages("a.md", BEHIND).is_empty());
}

#[test]
fn git_stays_off_until_a_setting_allows_it() {
    let folder = repository();
    folder.write("a.md", retry(60));
    let git = WatchedGit::beside(&folder);
    let options = json!({ "git": false, "similarity": "a mistake" });
    let mut client = git.serve(&folder, json!({ "initializationOptions": options }));
    client.open("a.md");
    let configure = |client: &mut Client, settings: Value| {
        client.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": settings }),
        );
        client.messages("a.md", BEHIND).len()
    };
    assert_eq!(configure(&mut client, json!({ "similarity": 85 })), 0);
    assert_eq!(git.calls(), 0);
    assert_eq!(configure(&mut client, json!({ "git": true })), 1);
}

#[test]
fn a_commit_that_writes_only_the_branch_ends_a_warning() {
    let folder = repository();
    folder.git(&["branch", "-M", "main"]);
    folder.write("a.md", retry(60));
    folder.commit();
    let with_edit = folder.read(".git/refs/heads/main");
    folder.git(&["reset", "-q", "--soft", "HEAD~"]);
    let mut client = Client::start(&folder, json!({}));
    client.open("a.md");
    assert_eq!(client.messages("a.md", BEHIND).len(), 1);

    // This is how libgit2 does it.
    folder.write(".git/refs/heads/main.lock", with_edit);
    let [lock, branch] = ["main.lock", "main"].map(|it| folder.path(".git/refs/heads").join(it));
    fs::rename(lock, branch).unwrap();
    assert!(client.messages("a.md", BEHIND).is_empty());
}

#[test]
fn a_buffer_that_has_not_reloaded_after_a_switch_is_not_edited() {
    let folder = repository();
    folder.git(&["switch", "-qc", "longer"]);
    folder.write("a.md", retry(60));
    folder.write("b.md", retry(60));
    folder.commit();
    folder.git(&["switch", "-q", "-"]);
    let mut client = Client::start(&folder, json!({}));
    client.open("a.md");
    client.settle();

    folder.git(&["switch", "-q", "longer"]);
    assert!(client.messages("a.md", BEHIND).is_empty());
    client.edit("a.md", 0..0, "# Typed into the old text\n\n");
    assert!(client.messages("a.md", BEHIND).is_empty());

    client.edit("a.md", 0..client.text("a.md").len(), &retry(60));
    assert!(client.messages("a.md", BEHIND).is_empty());
    client.replace("a.md", "60", "30");
    assert_eq!(
        client.messages("a.md", BEHIND).len(),
        1,
        "now it is an edit"
    );
}

#[test]
fn a_reload_is_told_even_with_a_keystroke_and_other_line_ends() {
    let folder = repository();
    let mut client = Client::start(&folder, json!({}));
    client.open("a.md");
    client.settle();
    folder.write("a.md", retry(60) + "\r\n");
    folder.commit();
    client.settle();
    client.edit("a.md", 0..RETRY.len(), &format!("{}\n\nTyped\n", retry(60)));
    assert!(client.messages("a.md", BEHIND).is_empty());
}

#[test]
fn a_file_outside_the_folders_follows_a_switch_and_is_not_deleted_by_closing() {
    let folder = Folder::new(&[("a.md", RETRY), ("in/b.md", RETRY), ("in/c.md", BACKUP)]);
    folder.commit();
    let inside = json!([{ "uri": folder.uri("in"), "name": "in" }]);
    let mut client = Client::start(&folder, json!({ "workspaceFolders": inside }));
    client.open("a.md");
    client.open("in/c.md");
    client.settle();
    folder.write("a.md", retry(60));
    folder.write("in/b.md", retry(60));
    folder.commit();
    assert!(client.messages("a.md", BEHIND).is_empty());
    client.close("a.md");
    client.edit("in/c.md", 0..0, &format!("{}\n\n", retry(90)));
    assert!(client.messages("in/c.md", BEHIND).is_empty());
}

#[test]
fn a_broken_repository_costs_only_its_own_warnings() {
    let (good, broken) = (repository(), Folder::new(&[("c.md", BACKUP)]));
    broken.commit();
    let mut git = std::process::Command::new("git");
    let tree = git
        .args(["rev-parse", "HEAD:"])
        .current_dir(&broken.root)
        .output();
    let tree = String::from_utf8(tree.unwrap().stdout).unwrap();
    fs::remove_file(broken.path(&format!(".git/objects/{}/{}", &tree[..2], tree[2..].trim())))
        .unwrap();
    good.write("a.md", retry(60));
    let roots = [&good, &broken].map(|it| json!({ "uri": uri_of(&it.root), "name": "docs" }));
    let mut client = Client::start(&good, json!({ "workspaceFolders": roots }));
    client.open("a.md");
    assert_eq!(client.messages("a.md", BEHIND).len(), 1);
}

#[test]
fn a_paragraph_that_moved_to_another_file_is_followed() {
    let folder = repository();
    folder.write("c.md", page("Gamma", BACKUP));
    folder.commit();
    let mut client = Client::start(&folder, json!({}));
    client.open("c.md");
    client.edit("c.md", 0..0, &format!("{}\n\n", retry(60)));
    assert!(
        client.messages("c.md", BEHIND).is_empty(),
        "pasted and adapted"
    );
    folder.write("a.md", "# Alpha\n");
    assert_eq!(client.messages("c.md", BEHIND).len(), 1);
}

#[test]
fn a_file_with_two_names_is_no_copy_of_itself() {
    let folder = Folder::new(&[("site/b.md", BACKUP), ("vendor/a.md", RETRY)]);
    symlink(folder.path("vendor"), folder.path("site/linked")).unwrap();
    symlink(folder.path("site"), folder.path("alias")).unwrap();
    folder.write("site/twicetold.toml", "");
    for roots in [&["site"][..], &["alias", "vendor"], &["", "site"]] {
        let entry = |name: &&str| json!({ "uri": uri_of(&folder.path(name)), "name": name });
        let roots: Vec<_> = roots.iter().map(entry).collect();
        let mut client = Client::start(&folder, json!({ "workspaceFolders": roots }));
        client.open("vendor/a.md");
        client.open("site/b.md");
        assert!(client.all_diagnostics().is_empty(), "{roots:?}");
        assert_eq!(client.status()["files"], 2);
    }
}
