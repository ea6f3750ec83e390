//! The language server, driven through its real binary. `twicetold/settle` stands in for sleeping.

mod agreement;
mod capabilities;
mod client;
mod disk;
mod folder;
#[cfg(unix)]
mod git;
mod hardening;
mod highlights;
mod left_behind;
mod random;
mod search;
mod stale;
mod workspace;

/// One sentence of 24 words, so one passage.
const RETRY: &str = "The client retries a failed request for 30 seconds and then reports the last \
                     error to the caller, who may choose to try again.";
/// Has nothing in common with `RETRY`.
const BACKUP: &str = "Nightly backups are encrypted on each machine before they travel, so nobody \
                      at our storage provider can read what your team has saved.";

fn retry(seconds: u32) -> String {
    RETRY.replace("30", &seconds.to_string())
}

/// A page that has `text` on line 3, under a heading that no other page has.
fn page(title: &str, text: &str) -> String {
    format!("# {title}\n\n{text}\n")
}
