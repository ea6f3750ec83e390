//! Reads the files that the walk lists.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::{Settings, Skipped, describe, walk};
use crate::clones::{Cancelled, File, Monitor};
use crate::text::{self, Format};

/// Each list is in order of path.
#[derive(Debug, Default)]
pub struct Loaded {
    pub files: Vec<Arc<File>>,
    pub skipped: Vec<Skipped>,
}

/// Walks `roots`, which are absolute, and reads every document on all cores.
pub fn load(
    roots: &[PathBuf],
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Loaded, Cancelled> {
    let listing = walk(roots, settings);
    let (done, total) = (AtomicUsize::new(0), listing.files.len());
    // Sizes vary widely, so the work is shared out in small pieces.
    let results: Vec<_> = (listing.files.into_par_iter().with_max_len(8))
        .map(|entry| {
            if monitor.is_cancelled() {
                return Ok(None);
            }
            let source = read_sized(&entry.path, entry.bytes, settings);
            let file = source.map(|source| {
                (entry.is_named || is_wanted(&entry.path, &source, entry.format, settings))
                    .then(|| Arc::new(settings.file(entry.path, source, entry.format)))
            });
            monitor.advance(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            file
        })
        .collect();
    if monitor.is_cancelled() {
        return Err(Cancelled);
    }
    let mut loaded = Loaded {
        files: Vec::with_capacity(total),
        skipped: listing.skipped,
    };
    for result in results {
        match result {
            Ok(file) => loaded.files.extend(file),
            Err(skipped) => loaded.skipped.push(skipped),
        }
    }
    loaded.skipped.sort();
    Ok(loaded)
}

/// Reads one file as [`load`] would. `None` stands for a file that is not documentation.
pub fn read_file(path: &Path, settings: &Settings) -> Result<Option<File>, Skipped> {
    let Some(format) = settings.format_of(path) else {
        return Ok(None);
    };
    let source = read_text(path, settings)?;
    Ok(is_wanted(path, &source, format, settings)
        .then(|| settings.file(path.to_owned(), source, format)))
}

/// Reads a file that the user named, whatever the settings say of it.
pub fn read_named(path: &Path, settings: &Settings) -> Result<File, Skipped> {
    let format = settings.known_format(path).unwrap_or(Format::Plain);
    Ok(settings.file(path.to_owned(), read_text(path, settings)?, format))
}

/// The decoded text of a regular file within the size limit.
pub fn read_text(path: &Path, settings: &Settings) -> Result<String, Skipped> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => read_sized(path, metadata.len(), settings),
        Ok(_) => Err(Skipped::new(path, "not a regular file")),
        Err(error) => Err(Skipped::new(path, describe(&error))),
    }
}

fn read_sized(path: &Path, size: u64, settings: &Settings) -> Result<String, Skipped> {
    let limit = settings.max_file_bytes();
    if size > limit {
        return Err(too_large(path, settings));
    }
    // The file may have grown since it was measured.
    let mut bytes = Vec::with_capacity(size as usize);
    fs::File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| Skipped::new(path, describe(&error)))?;
    if bytes.len() as u64 > limit {
        return Err(too_large(path, settings));
    }
    text::decode(bytes).map_err(|error| Skipped::new(path, error))
}

pub(super) fn too_large(path: &Path, settings: &Settings) -> Skipped {
    let megabytes = settings.max_file_mb;
    Skipped::new(
        path,
        format!("larger than the limit of {megabytes} MB (max-file-mb)"),
    )
}

/// `[formats]` is the way to insist on XML of a vocabulary that is not known as documentation.
pub(super) fn is_wanted(path: &Path, source: &str, format: Format, settings: &Settings) -> bool {
    format.is_documentation(source) || settings.configured_format(path).is_some()
}
