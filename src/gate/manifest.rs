//! Reading and updating a manifest, `claims.json`. Fields that this version does not know are kept.

use std::io::{self, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use sha2::{Digest, Sha256};

use super::claims::Entry;
use crate::base::files::{self, Lock, Output};
use crate::base::text::hex;

pub const NAME: &str = "claims.json";
const FORMAT: &str = "tierce-claims";
/// Earlier versions differ only in that they have fewer kinds of entry.
const VERSION: u64 = 3;

#[derive(Debug, Serialize, Deserialize)]
pub struct Manifest {
    format: String,
    version: u64,
    pub claims: Vec<Entry>,
    #[serde(flatten)]
    others: Map<String, Value>,
}

impl Manifest {
    pub fn read(input: impl Read + Send) -> io::Result<Manifest> {
        #[derive(Deserialize)]
        struct Label {
            format: Option<String>,
            version: Option<u64>,
        }
        let mut bytes = Vec::new();
        files::decoded(Box::new(input))?.read_to_end(&mut bytes)?;
        let problem = match serde_json::from_slice(&bytes)? {
            Label { format, .. } if format.as_deref() != Some(FORMAT) => {
                format!("`format` must be \"{FORMAT}\"")
            }
            Label { version: Some(1..=VERSION), .. } => {
                return Ok(serde_json::from_slice(&bytes)?);
            }
            Label { version: Some(other), .. } => {
                format!("version {other} is unknown; a newer Tierce may read it")
            }
            Label { version: None, .. } => "`version` is missing".into(),
        };
        Err(io::Error::new(io::ErrorKind::InvalidData, problem))
    }

    /// Reads the folder's manifest, or returns an empty one if there is none.
    pub fn of_folder(folder: &Path) -> io::Result<Manifest> {
        match files::open_regular(&folder.join(NAME)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Manifest {
                format: FORMAT.into(),
                version: VERSION,
                claims: Vec::new(),
                others: Map::new(),
            }),
            file => Manifest::read(file?),
        }
    }

    /// Changes the folder's manifest under a lock, so that runs side by side lose no entry.
    pub fn update(folder: &Path, change: impl FnOnce(&mut Vec<Entry>)) -> io::Result<()> {
        let _lock = Lock::take(&folder.join(".claims.lock"))?;
        let mut manifest = Manifest::of_folder(folder)?;
        change(&mut manifest.claims);
        manifest.claims.sort_by(|a, b| a.formula.cmp(&b.formula));
        manifest.version = VERSION;
        let mut output = Output::replace(&folder.join(NAME))?;
        output.write_all(format!("{}\n", serde_json::to_string_pretty(&manifest)?).as_bytes())?;
        output.commit_durably()
    }
}

/// Whether the file opens as a manifest does, whatever its name.
pub fn has_label(input: impl Read + Send) -> bool {
    const OPENING: usize = 4096;
    let start = files::decoded(Box::new(input)).and_then(|input| files::peek(input, OPENING));
    let label = format!("\"{FORMAT}\"");
    start.is_ok_and(|(start, _)| {
        start.trim_ascii_start().starts_with(b"{") && memchr::memmem::find(&start, label.as_bytes()).is_some()
    })
}

/// Returns a relative path as a manifest holds it, unless it is not UTF-8.
pub fn stored(path: &Path) -> Option<String> {
    Some(path.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?.join("/"))
}

/// Hashes the bytes as they are stored, without unpacking a compressed file.
pub fn sha256(mut input: impl Read) -> io::Result<String> {
    let mut hasher = Sha256::new();
    let mut buffer = vec![0; 64 << 10];
    loop {
        match files::read_fully(&mut input, &mut buffer)? {
            0 => return Ok(hex(&hasher.finalize())),
            count => hasher.update(&buffer[..count]),
        }
    }
}
