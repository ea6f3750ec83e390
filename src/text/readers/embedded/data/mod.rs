//! JSON and YAML as one stream of events, with the place of each string.

pub mod json;
pub mod scalar;
pub mod yaml;

use scalar::Scalar;

/// A key is `None` for an item of a list, and for the root.
pub enum Event<'a> {
    /// A map or a list starts.
    Enter {
        key: Option<&'a str>,
    },
    Leave,
    String {
        key: Option<&'a str>,
        scalar: Scalar<'a>,
    },
}
