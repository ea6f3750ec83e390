//! `twicetold scan`.

use std::fs;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

/// The size of the blocks in which input is read.
const BLOCK: usize = 4 << 20;

struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

/// Starts a scan in a folder that holds `a.log` and `b.log`.
fn start(args: &[&str]) -> (Child, TempDir) {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.log"), "ok\r\nconection refused\r\n").unwrap();
    fs::write(folder.path().join("b.log"), "é: connection refused").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_twicetold"));
    command.arg("scan").args(args).current_dir(&folder);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    (command.spawn().unwrap(), folder)
}

fn scan(args: &[&str], input: &[u8]) -> Run {
    let (mut child, _folder) = start(args);
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run {
        code: output.status.code(),
        stdout,
        stderr,
    }
}

#[test]
fn both_algorithms_give_the_known_answer() {
    for algorithm in ["auto", "landau-vishkin"] {
        let run = scan(
            &["-k", "1", "--algorithm", algorithm, "--ends", "ACA"],
            b"ACTAGACATAGCAA",
        );
        assert_eq!(run.stdout, "1\n2\n3\n5\n6\n7\n8\n9\n12\n13\n");
        let run = scan(
            &["-k", "1", "--algorithm", algorithm, "ACA"],
            b"ACTAGACATAGCAA",
        );
        assert_eq!(
            run.stdout,
            "<stdin>:1:1: 1: AC\n<stdin>:1:6: 0: ACA\n<stdin>:1:12: 1: CA\n"
        );
        assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
    }
}

#[test]
fn matches_name_their_file_line_and_character() {
    let run = scan(&["-k", "2", "connection", "a.log", "b.log"], b"");
    assert_eq!(
        run.stdout,
        "a.log:2:1: 1: conection\nb.log:1:4: 0: connection\n"
    );
    let run = scan(&["-k", "0", "--ends", "refused", "a.log", "-"], b"refused");
    assert_eq!(run.stdout, "a.log:20\n<stdin>:6\n");
}

#[test]
fn no_match_exits_with_one() {
    for input in ["", "x", "something else"] {
        let run = scan(&["-k", "1", "needle"], input.as_bytes());
        assert_eq!((run.code, run.stdout.as_str()), (Some(1), ""));
    }
}

#[test]
fn control_and_invalid_bytes_are_spelled_out() {
    let run = scan(&["-k", "5", "begin.....end"], b"begin\x1b\n\xff\xc2\x9bend");
    assert_eq!(
        run.stdout,
        "<stdin>:1:1: 5: begin\\u{1b}\\n\\xff\\u{9b}end\n"
    );
}

#[test]
fn an_occurrence_across_two_blocks_is_found_once() {
    for start in [
        BLOCK - 70,
        BLOCK - 62,
        BLOCK - 11,
        BLOCK - 10,
        BLOCK - 4,
        BLOCK,
    ] {
        let mut text = vec![b'.'; start];
        text[99] = b'\n';
        text.extend(b"hello world");
        let run = scan(&["-k", "1", "helloworld"], &text);
        assert_eq!(
            run.stdout,
            format!("<stdin>:2:{}: 1: hello world\n", start - 99)
        );
        let run = scan(&["-k", "1", "--ends", "helloworld"], &text);
        assert_eq!(run.stdout, format!("{}\n", start + 10));
    }
}

#[test]
fn bad_arguments_are_refused_with_the_reason() {
    let long = "x".repeat(10_001);
    for (args, reason) in [
        (&["-k", "0", ""][..], "the pattern is empty"),
        (
            &["-k", "3", "abc"],
            "below the pattern's length in bytes, which is 3",
        ),
        (&["-k", "-1", "abc"], "invalid value '-1'"),
        (&["-k", "1", &long], "the limit is 10000"),
        (
            &["-k", "1", "abc", "missing.log"],
            "cannot read missing.log",
        ),
        (&["-k", "1", "abc", "."], "cannot read ."),
    ] {
        let run = scan(args, b"");
        assert_eq!((run.code, run.stdout.as_str()), (Some(2), ""));
        assert!(run.stderr.contains(reason), "{}", run.stderr);
    }
}

#[test]
fn an_unreadable_file_is_named_and_the_rest_are_scanned() {
    let run = scan(&["-k", "0", "refused", "missing.log", "a.log"], b"");
    assert_eq!(
        (run.code, run.stdout.as_str()),
        (Some(2), "a.log:2:11: 0: refused\n")
    );
    assert!(run.stderr.contains("cannot read missing.log"));
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let (mut child, _folder) = start(&["-k", "0", "--ends", "a"]);
    child
        .stdin
        .take()
        .unwrap()
        .write_all(&[b'a'; 500_000])
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 2])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
