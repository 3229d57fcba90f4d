//! What the checks of all kinds of claim about one formula have in common.

use std::path::Path;
use std::time::Duration;

use super::entry::Entry;
use super::manifest::sha256;
use super::offence::{Ground, Offence, name, word};
use super::subject::{Subject, open_regular};
use crate::files;
use crate::stop::Stop;
use crate::verify::{Cause, CheckError, CheckOptions};

pub struct Bench<'a> {
    pub subject: &'a Subject,
    pub is_strict: bool,
    /// For each certificate.
    pub timeout: Option<Duration>,
}

impl Bench<'_> {
    /// For a check that starts now.
    pub fn options(&self) -> CheckOptions {
        CheckOptions {
            strict: self.is_strict,
            stop: Stop::new().child(self.timeout),
            ..CheckOptions::default()
        }
    }

    /// If that is why the check failed.
    pub fn timeout(&self, error: &CheckError, certificate: &Path) -> Option<Offence> {
        (error.cause == Cause::Stopped).then(|| {
            let message = format!(
                "the check against {} timed out after {} s",
                name(&self.subject.formula),
                self.timeout.unwrap_or_default().as_secs_f64()
            );
            let remedy = "raise the limit with `tierce gate --timeout`, or give the proof hints with `tierce check --emit-lrat`";
            Offence::new(Ground::Timeout, certificate, message, remedy.into())
        })
    }

    pub fn what_changed(&self, certificate: &Path, entry: Option<&Entry>) -> &'static str {
        let differs = |path: &Path, hash: &Option<String>| {
            hash.is_some() && open_regular(path).and_then(sha256).ok() != *hash
        };
        match entry {
            Some(entry) if differs(&self.subject.formula, &entry.formula_sha256) => {
                " (the formula has changed since it was certified)"
            }
            Some(entry) if differs(certificate, &entry.certificate_sha256) => {
                " (the certificate has changed since it was written)"
            }
            _ => "",
        }
    }

    /// The command that certifies the formula, in this manifest or the usual one.
    pub fn certify(&self, manifest: Option<&Path>) -> String {
        let folder =
            manifest.map(|manifest| word(files::folder_of(manifest))).filter(|folder| folder != "certs");
        let out = folder.map_or(String::new(), |folder| format!(" --out {folder}"));
        format!("tierce certify {}{out}", word(&self.subject.formula))
    }
}
