//! What the checks of all kinds of claim about one formula have in common.

use std::path::Path;
use std::time::Duration;

use super::entry::Entry;
use super::manifest::sha256;
use super::offence::{Ground, Offence, name, word};
use super::subject::{Subject, open_regular};
use crate::files;
use crate::files::Tracked;
use crate::stop::Stop;
use crate::verify::{Cause, CheckError, CheckOptions, SecondChecker, UNASKED_REMEDY};

/// How certificates are checked.
pub struct Rules {
    pub tracked: Tracked,
    pub is_strict: bool,
    /// For each certificate.
    pub timeout: Option<Duration>,
    pub second_checker: Option<SecondChecker>,
}

pub struct Bench<'a> {
    pub subject: &'a Subject,
    pub rules: &'a Rules,
}

impl Bench<'_> {
    /// For a check that starts now.
    pub fn options(&self) -> CheckOptions {
        CheckOptions {
            strict: self.rules.is_strict,
            stop: Stop::new().child(self.rules.timeout),
            second_checker: self.rules.second_checker.clone(),
            ..CheckOptions::default()
        }
    }

    /// If the check has failed with no fault found in the certificate.
    pub fn setback(&self, error: &CheckError, certificate: &Path) -> Option<Offence> {
        let formula = name(&self.subject.formula);
        let unconfirmed = || format!("the proof for {formula} is not confirmed: {error}");
        let (ground, message, remedy) = match error.cause {
            Cause::Stopped => {
                let seconds = self.rules.timeout.unwrap_or_default().as_secs_f64();
                let remedy = "raise the limit with `tierce gate --timeout`, or give the proof hints with `tierce check --emit-lrat`";
                (Ground::Timeout, format!("the check against {formula} timed out after {seconds} s"), remedy)
            }
            Cause::Unconfirmed => {
                let remedy = "to see what the checker is given, gate this formula with `--checker 'cp {cnf} {proof} FOLDER'`";
                (Ground::Unconfirmed, unconfirmed(), remedy)
            }
            Cause::Unasked => (Ground::Unconfirmed, unconfirmed(), UNASKED_REMEDY),
            Cause::Rejected | Cause::Unreadable | Cause::TooStrong => return None,
        };
        Some(Offence::new(ground, certificate, message, remedy.into()))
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
