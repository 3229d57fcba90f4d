//! Taking a folder of cubes beside a formula for the certificate of its verdict, in place of solving it
//! again.

use super::{Certifier, ClaimStatus, paths};
use crate::base::files::{self, Tree};
use crate::base::text::{path_name, verdict_word};
use crate::checking::{self, Cause};
use crate::formats::cubes::CubeFolder;
use crate::gate::claims::{Entry, Instance, Obligation};

impl Certifier<'_> {
    /// Returns `None` if there is no such folder. The gate fails on one that does not check, so that is
    /// refused.
    pub(super) fn certify_by_cubes(
        &self,
        instance: &Instance<'_>,
        claimed: Option<bool>,
    ) -> Option<ClaimStatus> {
        let (run, task) = (self.run, self.task);
        let place = |stored: &String| files::located(&run.folder.path.join(stored)).ok();
        let mut beside = paths::cube_folders(&run.stored_path)
            .into_iter()
            .filter_map(|stored| Some((place(&stored)?, stored)));
        let (path, stored) = beside.find(|(path, _)| CubeFolder::is_at(&Tree::Disk, path))?;
        let name = path_name(&files::from_here(&path));
        Some(match checking::check_folder(instance.formula(), &Tree::Disk, &path, &self.check_options()) {
            Ok(proved) if claimed.is_some_and(|claimed| claimed != proved.is_satisfiable()) => {
                ClaimStatus::False(format!("{name} proves it {}", verdict_word(proved.is_satisfiable())))
            }
            Ok(proved) => {
                let entry = Entry {
                    formula: run.stored_path.clone(),
                    formula_sha256: run.formula_sha256.clone().filter(|_| !task.is_users),
                    obligation: Obligation::of_own_verdict(proved.is_satisfiable()),
                    is_plain_verdict: true,
                    certificate: Some(stored),
                    certificate_sha256: None,
                    others: task.earlier.map(|earlier| earlier.others.clone()).unwrap_or_default(),
                };
                ClaimStatus::Certified { entry: Box::new(entry), engine: Some("cubes") }
            }
            Err(error) if error.cause == Cause::Stopped => ClaimStatus::Unknown(error.to_string()),
            Err(error) => {
                ClaimStatus::Refused(format!("{name} is no certificate: {error}; or else remove that folder"))
            }
        })
    }
}
