//! Tells from a file's metadata that it need not be read again.

use std::fs::{self, Metadata};
use std::path::Path;
use std::time::{Duration, SystemTime};

/// The coarsest clock among common file systems, that of FAT.
const CLOCK_TICK: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    bytes: u64,
    changed: SystemTime,
    inode: u64,
}

impl Stamp {
    /// The file's stamp, and whether `path` is a link. A file that was changed just now has no
    /// stamp, since another change within the same tick of the clock would not show.
    pub fn of(path: &Path) -> (Option<Self>, bool) {
        let own = fs::symlink_metadata(path);
        let is_link = own.as_ref().is_ok_and(Metadata::is_symlink);
        let metadata = if is_link { fs::metadata(path) } else { own };
        let stamp = metadata.ok().and_then(|metadata| Self::new(&metadata));
        (
            stamp.filter(|stamp| stamp.is_before(SystemTime::now())),
            is_link,
        )
    }

    /// Whether the last change to `path` was surely made before `time`.
    pub fn predates(path: &Path, time: SystemTime) -> bool {
        Self::of(path).0.is_some_and(|stamp| stamp.is_before(time))
    }

    fn is_before(&self, time: SystemTime) -> bool {
        time.duration_since(self.changed)
            .is_ok_and(|age| age > CLOCK_TICK)
    }

    /// Unlike the time of modification, the time of the last change cannot be set back.
    #[cfg(unix)]
    fn new(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let since_epoch = Duration::new(
            metadata.ctime().try_into().ok()?,
            metadata.ctime_nsec().try_into().ok()?,
        );
        Some(Self {
            bytes: metadata.len(),
            changed: SystemTime::UNIX_EPOCH.checked_add(since_epoch)?,
            inode: metadata.ino(),
        })
    }

    #[cfg(not(unix))]
    fn new(metadata: &Metadata) -> Option<Self> {
        Some(Self {
            bytes: metadata.len(),
            changed: metadata.modified().ok()?,
            inode: 0,
        })
    }
}
