//! Tells from git's files whether HEAD has moved, whichever program moved it.

use std::fs;
use std::path::{Path, PathBuf};

use memchr::memmem;

use super::repository::{Repository, path_from, read};

/// Git gives up on a longer chain of refs that name other refs.
const LONGEST_CHAIN: usize = 5;

/// Stands for the parents of the next commit in one working tree. It differs whenever they do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Head {
    top: PathBuf,
    /// The id of the commit. Where refs are kept in tables, the list of those, which any ref changes.
    commit: Vec<u8>,
    merging: Vec<String>,
}

impl Repository {
    /// `None` before the first commit. Adds the folders in which a move would show to `folders`.
    pub fn head(&self, folders: &mut impl Extend<PathBuf>) -> Option<Head> {
        let homes = [&self.git_folder, &self.common_folder];
        folders.extend(homes.map(PathBuf::clone));
        let tables = homes.map(|home| home.join("reftable"));
        let commit = if tables[1].is_dir() {
            let lists = tables
                .iter()
                .flat_map(|home| read(&home.join("tables.list")));
            let lists = lists.flatten().collect();
            folders.extend(tables);
            lists
        } else {
            self.follow_head(folders)?
        };
        Some(Head {
            top: self.top.clone(),
            commit,
            merging: self.merge_heads(),
        })
    }

    /// The commits that are being merged into HEAD.
    pub(super) fn merge_heads(&self) -> Vec<String> {
        let bytes = read(&self.git_folder.join("MERGE_HEAD")).unwrap_or_default();
        (String::from_utf8_lossy(&bytes).split_whitespace())
            .filter(|id| id.bytes().all(|byte| byte.is_ascii_hexdigit()))
            .map(str::to_owned)
            .collect()
    }

    fn follow_head(&self, folders: &mut impl Extend<PathBuf>) -> Option<Vec<u8>> {
        let head = self.git_folder.join("HEAD");
        let mut value = match fs::read_link(&head) {
            Ok(target) => [b"ref:", target.as_os_str().as_encoded_bytes()].concat(),
            Err(_) => read(&head)?,
        };
        for _ in 0..LONGEST_CHAIN {
            let Some(name) = value.strip_prefix(b"ref:").map(<[u8]>::trim_ascii) else {
                return Some(value.trim_ascii().to_vec());
            };
            let file = self.common_folder.join(path_from(name));
            let is_inside = |folder: &&Path| folder.starts_with(&self.common_folder);
            folders.extend((file.ancestors().skip(1).take_while(is_inside)).map(Path::to_owned));
            // Git packs a ref before it deletes the ref's file, so this order misses nothing.
            value = read(&file).or_else(|| self.packed_ref(name))?;
        }
        None
    }

    fn packed_ref(&self, name: &[u8]) -> Option<Vec<u8>> {
        let refs = read(&self.common_folder.join("packed-refs"))?;
        let end = memmem::find(&refs, &[b" ", name, b"\n"].concat())?;
        (refs[..end].rsplit(|&byte| byte == b'\n').next()).map(<[u8]>::to_vec)
    }
}
