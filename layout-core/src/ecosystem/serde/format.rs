//! Tells apart the two formats that need other calls than the rest.
//!
//! Serde lets a format say nothing of itself but `is_human_readable`, and no one set of calls serves all: `csv`
//! takes structs and no maps, while what RON has stored as a map is no struct. So these go by the name of the
//! type. A format that is not recognised gets the usual calls.

use core::any::type_name;

/// Whether the serializer or deserializer is that of `csv`, or of `csv-async`.
pub(super) fn is_csv<Format>() -> bool {
    type_name::<Format>().trim_start_matches("&mut ").starts_with("csv")
}

/// Whether it replays what serde has buffered for `tag`, `untagged` or `flatten`. It then claims to be
/// human-readable, whatever format the data came from.
pub(super) fn is_replay<Format>() -> bool {
    let name = type_name::<Format>();
    name.starts_with("serde") && name.contains("::content::Content")
}
