//! Paths as includes and links spell them.

use std::path::{Component, Path, PathBuf};

/// `path` seen from `folder`, with no `.` or `..`. A leading `/` counts for nothing.
pub fn joined(folder: &Path, path: &str) -> PathBuf {
    let mut result = folder.to_owned();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => drop(result.pop()),
            _ => result.push(part),
        }
    }
    result
}

/// The relative path from `folder` to `file`, with `/` between its parts.
pub fn route(folder: &Path, file: &Path) -> String {
    let pairs = folder.components().zip(file.components());
    let common = pairs.take_while(|(a, b)| a == b).count();
    let up = (folder.components().skip(common)).map(|_| Component::ParentDir);
    let parts = up.chain(file.components().skip(common));
    let parts: Vec<_> = parts.map(|it| it.as_os_str().to_string_lossy()).collect();
    parts.join("/")
}

/// [`route`], if no generator would take a character of it for markup.
pub fn plain_route(folder: &Path, file: &Path) -> Result<String, String> {
    let route = route(folder, file);
    match (route.chars()).find(|&c| !c.is_alphanumeric() && !"-_./@+".contains(c)) {
        Some(c) => Err(format!("an include cannot name {route}, which has {c:?}")),
        None => Ok(route),
    }
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

pub fn extension_of(file: &Path) -> &str {
    file.extension().and_then(|it| it.to_str()).unwrap_or("")
}

pub fn stem_of(file: &Path) -> &str {
    file.file_stem().and_then(|it| it.to_str()).unwrap_or("")
}

/// Whether a link's target names a file of the site, and not an anchor, a URL or a template's value.
pub fn is_path(target: &str) -> bool {
    !target.is_empty() && !target.starts_with(['#', '?']) && !target.contains([':', '{', '$', '|'])
}
