//! A repository cannot make us run a command. Each test sets a trap, which is a script that leaves a file.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::{env, fs, thread};

use super::{B_IS_AHEAD, edited, left_behind, repository};
use crate::project::{KEY, Project, Run, TIMEOUT, paths};

struct Trap(Project);

impl Trap {
    fn new() -> Self {
        let folder = Project::new(&[]);
        let body = format!("touch '{}'; exit 1", folder.path("sprung").display());
        folder.write_script("trap", &body);
        Self(folder)
    }

    fn command(&self) -> String {
        self.0.path("trap").display().to_string()
    }

    #[track_caller]
    fn assert_unsprung(&self) {
        assert!(!self.0.path("sprung").exists(), "a command was run");
    }
}

/// A repository whose last commit edits two files, and a clone of it that lacks their earlier versions.
fn partial_clone(filter: &str) -> (Project, Project) {
    let (origin, clone) = (repository(), Project::new(&[]));
    origin.write("docs/b.md", TIMEOUT.replace("30", "20"));
    origin.write("key.md", KEY);
    origin.commit();
    origin.write(
        "docs/b.md",
        TIMEOUT.replace("30", "20").replace("five", "nine"),
    );
    origin.write("key.md", KEY.replace("printed", "paper"));
    origin.commit();
    origin.git("config uploadpack.allowFilter true");
    origin.git("config uploadpack.allowAnySHA1InWant true");
    clone.git(&format!(
        "clone --quiet --filter={filter} file://{} .",
        origin.path("").display()
    ));
    (origin, clone)
}

fn with_first_on_path<'a>(command: &'a mut Command, entry: &str) -> &'a mut Command {
    command.env("PATH", format!("{entry}:{}", env::var("PATH").unwrap()))
}

#[test]
fn committed_files_cannot_pass_for_a_repository() {
    let (project, trap) = (repository(), Trap::new());
    let config = format!(
        "[core]\nrepositoryformatversion = 1\nworktree = .\n[extensions]\npartialclone = origin\n\
         [remote \"origin\"]\nurl = .\npromisor = true\nuploadpack = {}\n",
        trap.command()
    );
    project.write("docs/config", config);
    project.write("docs/HEAD", "1".repeat(40));
    project.write("docs/objects/keep", "");
    project.write("docs/refs/keep", "");
    project.commit();
    project.write("docs/b.md", edited());
    project.git("add docs");
    assert_eq!(project.left_behind("HEAD docs"), B_IS_AHEAD);
    let mut from_inside = project.check("--staged");
    from_inside.current_dir(project.path("docs"));
    assert_eq!(left_behind(&mut from_inside), ["b.md: a.md c.txt"]);
    trap.assert_unsprung();
}

#[test]
fn no_setting_or_hook_is_run() {
    let (project, trap) = (repository(), Trap::new());
    project.write("docs/b.md", edited());
    project.git("add docs");
    project.write(
        ".gitattributes",
        "a.md filter=x\nc.txt filter=y\n* diff=x merge=x\n",
    );
    let keys = "core.fsmonitor core.pager core.alternateRefsCommand diff.external diff.x.command \
                diff.x.textconv filter.x.clean filter.x.smudge filter.y.process merge.x.driver";
    // Git reads a file that is no older than the index, and cleans it to compare.
    let index = fs::File::open(project.path(".git/index")).unwrap();
    index
        .set_modified(
            fs::metadata(project.path("docs/a.md"))
                .unwrap()
                .modified()
                .unwrap(),
        )
        .unwrap();
    for key in keys.split(' ') {
        project.git(&format!("config {key} {}", trap.command()));
    }
    project.write_script(".git/hooks/post-index-change", &trap.command());
    assert_eq!(project.left_behind("HEAD"), B_IS_AHEAD);
    assert_eq!(project.left_behind_if_committed(), B_IS_AHEAD);
    trap.assert_unsprung();
}

#[test]
fn a_file_behind_a_filter_is_listed_as_skipped() {
    let project = repository();
    project.write_script(".git/clean", "sed s/60/30/");
    project.git("config filter.x.clean .git/clean");
    project.write(".gitattributes", "*.md filter=x\n");
    project.write("docs/b.md", edited());
    let check = Run::of(&mut project.check("--since HEAD"), "").json(0);
    assert_eq!(paths(&check["skipped"]), ["docs/b.md"]);
}

#[test]
fn a_program_named_git_in_the_repository_is_not_run() {
    let (project, trap) = (repository(), Trap::new());
    project.write_script("git", &trap.command());
    project.write("docs/b.md", edited());
    for entry in [".", ""] {
        let mut check = project.check("--since HEAD");
        assert_eq!(
            left_behind(with_first_on_path(&mut check, entry)),
            B_IS_AHEAD
        );
    }
    trap.assert_unsprung();
}

#[test]
fn a_partial_clone_fetches_at_once_and_not_by_its_own_commands() {
    for (filter, fetches) in [("blob:none", 1), ("tree:0", 2)] {
        let ((_origin, clone), trap) = (partial_clone(filter), Trap::new());
        for key in [
            "remote.origin.uploadpack",
            "core.alternateRefsCommand",
            "core.fsmonitor",
        ] {
            clone.git(&format!("config {key} {}", trap.command()));
        }
        clone.write_script(".git/hooks/reference-transaction", &trap.command());
        let mut forbidden = clone.check("--since HEAD~");
        Run::of(forbidden.env("GIT_NO_LAZY_FETCH", "1"), "").fails_with("GIT_NO_LAZY_FETCH");
        let packs = || {
            let files = fs::read_dir(clone.path(".git/objects/pack"))
                .unwrap()
                .flatten();
            files
                .filter(|file| file.path().extension().unwrap() == "promisor")
                .count()
        };
        let before = packs();
        assert_eq!(clone.left_behind("HEAD~"), B_IS_AHEAD);
        assert_eq!(packs() - before, fetches);
        trap.assert_unsprung();
    }
}

#[test]
fn a_remote_cannot_name_a_helper() {
    let ((_origin, clone), trap) = (partial_clone("blob:none"), Trap::new());
    trap.0.write_script("git-remote-trap", &trap.command());
    clone.git("config protocol.allow always");
    for url in [&format!("ext::{}", trap.command()), "trap::x", "trap://x"] {
        clone.git(&format!("config remote.origin.url {url}"));
        let mut check = clone.check("--since HEAD~");
        with_first_on_path(&mut check, trap.0.path("").to_str().unwrap());
        Run::of(&mut check, "").fails_with("names a helper program");
    }
    trap.assert_unsprung();
}

#[test]
fn a_fetch_uses_the_users_ssh_and_not_the_repositorys() {
    let ((origin, clone), trap) = (partial_clone("blob:none"), Trap::new());
    let serve = format!("exec git upload-pack '{}'", origin.path("").display());
    trap.0.write_script("ssh", &serve);
    clone.git("config remote.origin.url host.invalid:docs");
    clone.git(&format!("config core.sshCommand {}", trap.command()));
    let mut check = clone.check("--since HEAD~");
    check.env_remove("GIT_SSH").env_remove("GIT_SSH_COMMAND");
    with_first_on_path(&mut check, trap.0.path("").to_str().unwrap());
    assert_eq!(left_behind(&mut check), B_IS_AHEAD);
    trap.assert_unsprung();
}

#[test]
fn a_fetch_sends_the_repositorys_headers_but_runs_none_of_its_helpers() {
    let ((_origin, clone), trap) = (partial_clone("blob:none"), Trap::new());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let server = thread::spawn(move || {
        let stream = listener.accept().unwrap().0;
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let refusal = "HTTP/1.1 401 No\r\nWWW-Authenticate: Basic\r\nContent-Length: 0\r\n\r\n";
        _ = (&stream).write_all(refusal.as_bytes());
        request
    });
    clone.git(&format!("config remote.origin.url http://{address}/docs"));
    clone.git(&format!(
        "config http.http://{address}/.extraHeader X-Job:7"
    ));
    for key in ["credential.helper", "core.askPass"] {
        clone.git(&format!("config {key} {}", trap.command()));
    }
    let mut check = clone.check("--since HEAD~");
    check.env("no_proxy", "*").env("GIT_TERMINAL_PROMPT", "0");
    let run = Run::of(
        check.env_remove("GIT_ASKPASS").env_remove("SSH_ASKPASS"),
        "",
    );
    // This ends the server's wait, if git never came.
    _ = TcpStream::connect(address);
    assert!(
        server.join().unwrap().contains(&"X-Job:7".to_owned()),
        "{}",
        run.stderr
    );
    trap.assert_unsprung();
    run.fails_with("clone without `--filter`");
}
