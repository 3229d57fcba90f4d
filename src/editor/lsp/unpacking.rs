//! The text of a compressed formula, for a client that cannot unpack it.

use std::io::Read;
use std::path::Path;

use crate::base::files;
use crate::base::text::{io_reason, path_name};
use crate::editor::analysis::Storage;
use crate::formats::dimacs::is_dimacs;

/// VS Code gives no longer text to an extension.
const MOST_BYTES: u64 = 50 << 20;

pub fn text(path: &Path) -> Result<String, String> {
    let name = path_name(path);
    let mut bytes = Vec::new();
    let input = files::open_regular(path).and_then(|file| files::unpacked(Box::new(file)));
    let length = input.and_then(|input| input.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    if length.map_err(|error| format!("cannot read {name}: {}", io_reason(&error)))? as u64 > MOST_BYTES {
        return Err(format!("{name} is over {} MB when unpacked; run `tierce lint` on it", MOST_BYTES >> 20));
    }
    if !is_dimacs(path) {
        return Err(format!("{name} is no formula"));
    }
    Ok(Storage::decode(bytes).0)
}
