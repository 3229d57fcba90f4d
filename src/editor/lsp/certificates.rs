//! The lens on a certificate or a manifest, and the command that checks it. The files are read
//! from the disk as the gate reads them, so a client need not send their text.

use std::path::Path;

use serde_json::json;
use tower_lsp::lsp_types::{CodeLens, Command, Range, Url};

use super::convert::file_path;
use crate::base::files;
use crate::base::pool::WorkerPool;
use crate::base::stop::Stop;
use crate::base::text::{counted, io_reason, path_name};
use crate::gate::{self, Failure, GateOptions, MANIFEST, Name, Role};

pub const CHECK: &str = "tierce.check";

/// Returns the lens of a file that can be checked. It never shows a result, since the formula may change
/// unseen.
pub fn lens(uri: &Url) -> Option<CodeLens> {
    let path = file_path(uri)?;
    let title = match Name::of(&path).role {
        Role::PROOF => "Check this proof",
        Role::WITNESS => "Check this witness",
        Role::Census => "Check this census",
        Role::Optimum => "Check this optimum",
        Role::Equivalence => "Check this equivalence",
        _ if is_manifest(&path) => "Check these claims",
        _ => return None,
    };
    let command = Command::new(title.into(), CHECK.into(), Some(vec![json!(uri)]));
    Some(CodeLens { range: Range::default(), command: Some(command), data: None })
}

/// Other tools have files named `claims.json` too.
fn is_manifest(path: &Path) -> bool {
    path.ends_with(MANIFEST) && files::open_regular(path).is_ok_and(gate::has_manifest_label)
}

/// Returns what the file proves, or why it does not.
pub fn check(uri: &Url, stop: Stop) -> Result<String, String> {
    let path = file_path(uri).filter(|_| lens(uri).is_some());
    let path = path.ok_or("this is no certificate or claims.json that has been saved")?;
    let options = GateOptions::for_file(&path, stop);
    let pool = WorkerPool::new(1, "file");
    let found = gate::find_claims(&options, &pool);
    let found =
        found.map_err(|(path, error)| format!("cannot read {}: {}", path_name(path), io_reason(&error)))?;
    if !is_manifest(&path) {
        return gate::check_one_certificate(&found, &options).map_err(|failure| worded(&failure));
    }
    let reports = gate::check_claims(found, |formulas| formulas, &options, &pool);
    let failures: Vec<&Failure> = reports.iter().flat_map(|report| &report.failures).collect();
    match failures[..] {
        [] => {
            let claims: usize = reports.iter().map(|report| report.claims).sum();
            Ok(format!("{} about {} proved", counted(claims, "claim"), counted(reports.len(), "formula")))
        }
        [only] => Err(worded(only)),
        [first, ..] => {
            Err(format!("{} (`tierce gate` lists all {} failures)", worded(first), failures.len()))
        }
    }
}

fn worded(failure: &Failure) -> String {
    format!("{}: {}; {}", failure.place(), failure.message, failure.remedy)
}
