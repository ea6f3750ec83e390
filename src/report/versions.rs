//! Notices when most repeats are versioned snapshots of the same pages, and words the `isolate`
//! setting that leaves them out.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::name;
use crate::analysis::Finding;
use crate::text::Role;

/// Folders whose children are versions, whatever they are called.
const VERSION_FOLDERS: [&str; 2] = ["versioned_docs", "versions"];

#[derive(Debug)]
pub struct Advice {
    /// A TOML array.
    pub globs: String,
    /// The percentage of the repeated text that is in those versions.
    pub share: usize,
}

/// Advice for the `twicetold.toml` in `home`, if versions make up a third of the repeated text.
pub fn advise(groups: &[Finding], home: &Path) -> Option<Advice> {
    let mut files: BTreeMap<&Path, FileTally> = BTreeMap::new();
    for group in groups {
        let mut versions = Vec::new();
        for place in group.copies().iter().map(|copy| &copy.place) {
            let tally = files.entry(&place.file.path).or_insert_with(|| FileTally {
                version: version_of(&place.file.path, home),
                marks: vec![Mark::Unique; place.file.document.symbols().len()],
                prose: (place.file.document.blocks().iter())
                    .filter(|block| block.role == Role::Prose)
                    .map(|block| block.words.len())
                    .sum(),
            });
            versions.push(tally.version.as_ref().map(|version| version.path.clone()));
        }
        let is_across = versions.iter().any(|version| *version != versions[0]);
        let mark = if is_across {
            Mark::AcrossVersions
        } else {
            Mark::Repeated
        };
        for place in group.copies().iter().map(|copy| &copy.place) {
            let marks = &mut files.get_mut(place.file.path.as_path())?.marks;
            marks[place.words.indices()]
                .iter_mut()
                .for_each(|old| *old = mark.max(*old));
        }
    }

    let mut by_glob: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for tally in files.values() {
        if let Some(version) = &tally.version {
            let (across, prose) = by_glob.entry(&version.glob).or_default();
            *across += tally.count(Mark::AcrossVersions);
            *prose += tally.prose;
        }
    }
    // Release notes have version numbers too, but are not mostly copies of each other.
    by_glob.retain(|_, (across, prose)| *across * 2 > *prose);
    let across: usize = by_glob.values().map(|(across, _)| across).sum();
    let repeated: usize = files
        .values()
        .map(|tally| tally.count(Mark::Repeated))
        .sum();
    (across * 3 > repeated).then(|| Advice {
        globs: toml::Value::from(by_glob.keys().copied().collect::<Vec<_>>()).to_string(),
        share: 100 * across / repeated,
    })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Unique,
    Repeated,
    AcrossVersions,
}

struct FileTally {
    version: Option<Version>,
    /// One for each word.
    marks: Vec<Mark>,
    prose: usize,
}

impl FileTally {
    fn count(&self, least: Mark) -> usize {
        self.marks.iter().filter(|&&mark| mark >= least).count()
    }
}

/// A file or folder that is named for a version, and the glob for it and its siblings.
struct Version {
    path: PathBuf,
    glob: String,
}

fn version_of(file: &Path, home: &Path) -> Option<Version> {
    let mut parent = PathBuf::new();
    for part in file.strip_prefix(home).ok()? {
        let path = parent.join(part);
        let is_file = home.join(&path) == file;
        let pattern = if !is_file && VERSION_FOLDERS.iter().any(|name| parent.ends_with(name)) {
            Some("*".to_owned())
        } else {
            version_pattern(part.to_str()?, is_file)
        };
        if let Some(pattern) = pattern {
            let folder = if parent.as_os_str().is_empty() {
                String::new()
            } else {
                globset::escape(&name(&home.join(parent), home))
            };
            let glob = format!("{folder}/{pattern}");
            return Some(Version { path, glob });
        }
        parent = path;
    }
    None
}

/// A glob for names like this one, if it ends in a version number: `v2`, `1.4.x` or `api-1.18.md`.
fn version_pattern(name: &str, is_file: bool) -> Option<String> {
    let (stem, extension) = name.split_at(if is_file {
        name.rfind('.')?
    } else {
        name.len()
    });
    let (prefix, number) = stem.split_at(stem.find(|c: char| c.is_ascii_digit())?);
    let is_number = number
        .chars()
        .all(|c| c.is_ascii_digit() || ".x_-".contains(c));
    let label = prefix
        .trim_end_matches(['-', '_'])
        .rsplit(['-', '_'])
        .next()?;
    let is_labelled = ["v", "version", "release"]
        .iter()
        .any(|word| label.eq_ignore_ascii_case(word));
    let is_version = is_labelled || number.contains('.') || (prefix.is_empty() && !is_file);
    (is_number && is_version).then(|| {
        format!(
            "{}[0-9]*{}",
            globset::escape(prefix),
            globset::escape(extension)
        )
    })
}
