//! Reads the list of tracked paths from git's index file, as gitformat-index(5) describes it.
//!
//! The walk needs this list, and must neither depend on the `git` program nor wait for it.

use std::path::Path;

use super::repository::{Repository, name_of, read};

/// The bytes of an entry before its object id: times, mode, owner and size.
const STAT_BYTES: usize = 40;
const HAS_MORE_FLAGS: usize = 0x4000;
const SKIP_WORKTREE: usize = 0x4000;
/// No longer path can be opened. A small file could repeat one until it fills the memory.
const LONGEST_NAME: usize = 4096;

/// The tracked paths. Those that it is asked about are relative to the top of the working tree.
#[derive(Debug, Default, Hash)]
pub struct Index(Vec<Entry>);

#[derive(Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// In a sparse index, a name that ends with a slash stands for a whole folder.
    name: Box<[u8]>,
    is_sparse: bool,
}

impl Index {
    /// An index that is missing or damaged tracks nothing.
    pub fn of(repository: &Repository) -> Self {
        let mut entries = read_entries(repository).unwrap_or_default();
        entries.sort_unstable();
        Self(entries)
    }

    pub fn has(&self, path: &Path) -> bool {
        self.entry(&name_of(path)).is_some()
    }

    pub fn has_any_under(&self, folder: &Path) -> bool {
        let prefix = [&name_of(folder)[..], b"/"].concat();
        (self.first_from(&prefix)).is_some_and(|entry| entry.name.starts_with(&prefix))
    }

    /// Whether a sparse checkout leaves this file out of the working tree.
    pub fn leaves_out(&self, path: &Path) -> bool {
        let name = name_of(path);
        let folders = memchr::memchr_iter(b'/', &name).map(|slash| &name[..=slash]);
        (folders
            .chain([&name[..]])
            .filter_map(|name| self.entry(name)))
        .any(|entry| entry.is_sparse)
    }

    fn entry(&self, name: &[u8]) -> Option<&Entry> {
        self.first_from(name).filter(|entry| *entry.name == *name)
    }

    fn first_from(&self, name: &[u8]) -> Option<&Entry> {
        (self.0).get(self.0.partition_point(|entry| *entry.name < *name))
    }
}

fn read_entries(repository: &Repository) -> Option<Vec<Entry>> {
    let (bytes, id_length) = (read(&repository.index_file)?, repository.id_length());
    let mut reader = Reader(bytes.get(..bytes.len().checked_sub(id_length)?)?);
    let own = reader.entries(id_length)?;
    // A split index holds only its differences from a shared one.
    let Some(mut link) = reader.extension(b"link") else {
        return Some(own);
    };
    let id = link.take(id_length)?;
    if id.iter().all(|&byte| byte == 0) {
        return Some(own);
    }
    let id: String = id.iter().map(|byte| format!("{byte:02x}")).collect();
    let shared = read(&repository.git_folder.join(format!("sharedindex.{id}")))?;
    let shared = Reader(&shared).entries(id_length)?;
    let (deleted, replaced) = (link.bitmap(shared.len())?, link.bitmap(shared.len())?);
    let (mut own, mut entries) = (own.into_iter(), Vec::new());
    for (position, mut entry) in shared.into_iter().enumerate() {
        if replaced[position] {
            entry.is_sparse = own.next()?.is_sparse;
        }
        if !deleted[position] {
            entries.push(entry);
        }
    }
    entries.extend(own);
    Some(entries)
}

/// The bytes that are still to be read.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn entries(&mut self, id_length: usize) -> Option<Vec<Entry>> {
        let (signature, version) = (self.take(4)?, self.number(4)?);
        if signature != b"DIRC" || !(2..=4).contains(&version) {
            return None;
        }
        let (mut entries, mut name) = (Vec::new(), Vec::new());
        for _ in 0..self.number(4)? {
            let start = self.0.len();
            self.take(STAT_BYTES + id_length)?;
            let has_more_flags = self.number(2)? & HAS_MORE_FLAGS != 0;
            let is_sparse = has_more_flags && self.number(2)? & SKIP_WORKTREE != 0;
            // Version 4 gives only the end in which a name differs from the one before.
            let dropped = if version == 4 {
                self.varint()?
            } else {
                name.len()
            };
            name.truncate(name.len().checked_sub(dropped)?);
            name.extend(self.take(memchr::memchr(0, self.0)?)?);
            let padding = 8 - (start - self.0.len()) % 8;
            self.take(if version == 4 { 1 } else { padding })?;
            let name = if name.len() <= LONGEST_NAME {
                &name[..]
            } else {
                &[]
            }
            .into();
            entries.push(Entry { name, is_sparse });
        }
        Some(entries)
    }

    fn extension(&mut self, wanted: &[u8]) -> Option<Self> {
        loop {
            let (signature, size) = (self.take(4)?, self.number(4)?);
            let contents = self.take(size)?;
            if signature == wanted {
                return Some(Self(contents));
            }
        }
    }

    /// The first `length` bits of an EWAH bitmap: runs of equal words, each followed by literal words.
    fn bitmap(&mut self, length: usize) -> Option<Vec<bool>> {
        self.take(4)?;
        let size = self.number(4)?.checked_mul(8)?;
        let mut words =
            (self.take(size)?.as_chunks().0.iter()).map(|word| u64::from_be_bytes(*word));
        self.take(4)?;
        let mut bits = Vec::new();
        while let Some(marker) = words.next() {
            let run = (((marker >> 1) as u32) as usize).saturating_mul(64);
            bits.resize(length.min(bits.len().saturating_add(run)), marker & 1 == 1);
            for word in words.by_ref().take((marker >> 33) as usize) {
                bits.extend((0..64).map(|bit| word >> bit & 1 == 1));
            }
        }
        bits.resize(length, false);
        Some(bits)
    }

    fn varint(&mut self) -> Option<usize> {
        let mut byte = self.number(1)?;
        let mut value = byte & 0x7f;
        while byte >= 0x80 {
            byte = self.number(1)?;
            value = value.checked_add(1)?.checked_mul(0x80)? | byte & 0x7f;
        }
        Some(value)
    }

    fn number(&mut self, bytes: usize) -> Option<usize> {
        Some((self.take(bytes)?.iter()).fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    fn take(&mut self, bytes: usize) -> Option<&'a [u8]> {
        self.0.split_off(..bytes)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::workspace::sandbox::Sandbox;

    /// As `git ls-files -t` prints it.
    fn listing(index: &Index) -> String {
        let line = |entry: &Entry| {
            let tag = if entry.is_sparse { 'S' } else { 'H' };
            format!("{tag} {}\0", str::from_utf8(&entry.name).unwrap())
        };
        index.0.iter().map(line).collect()
    }

    #[test]
    fn every_form_of_the_index_lists_what_git_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for (format, version) in [("sha1", 2), ("sha1", 4), ("sha256", 2), ("sha256", 4)] {
            let sandbox = Sandbox::new();
            sandbox.git(&format!("init --quiet --object-format {format}"));
            sandbox.git(&format!("config index.version {version}"));
            sandbox.git("config splitIndex.maxPercentChange 100");
            // Long names need two bytes in version 4, and full folders make runs in a bitmap.
            for at in 0..400 {
                let name = "é".repeat(random.usize(..80));
                sandbox.write(
                    &format!("{}/{at}{name}", ["a", "a/b", "c", "c"][at % 4]),
                    "",
                );
            }
            sandbox.write("a.md", "");
            let repository = Repository::at(&sandbox.root).unwrap();
            for step in [
                "add a c",
                "commit --quiet --message First",
                "add --intent-to-add a.md",
                "update-index --split-index",
                "add a.md",
                "update-index --skip-worktree a.md",
                "rm -r --quiet --cached c",
                "add c/1*",
                "reset --quiet --hard",
                "update-index --no-split-index",
                "sparse-checkout set --cone --sparse-index a",
            ] {
                sandbox.git(step);
                let expected = sandbox.git("ls-files -t -z --sparse");
                assert_eq!(listing(&Index::of(&repository)), expected, "{step}");
            }
            let index = Index::of(&repository);
            assert!(index.leaves_out(Path::new("c/2")) && !index.leaves_out(Path::new("a/2")));
        }
    }

    #[test]
    fn a_damaged_index_does_no_harm() {
        let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(1));
        sandbox.write("a/b.md", "");
        sandbox.write("a/c.md", "");
        sandbox.git("init --quiet");
        sandbox.git("-c index.version=4 add a");
        sandbox.git("update-index --split-index");
        let repository = Repository::at(&sandbox.root).unwrap();
        let whole = fs::read(&repository.index_file).unwrap();
        for _ in 0..2000 {
            let mut bytes = whole.clone();
            bytes[random.usize(..whole.len())] = random.u8(..);
            bytes.truncate(random.usize(..4 * whole.len()));
            sandbox.write(".git/index", bytes);
            assert!(Index::of(&repository).0.len() <= 4);
        }
    }
}
