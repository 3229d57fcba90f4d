//! The settings of the analysis: its time budget, its limits, and the severity of each diagnostic code.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::base::text::quoted;
use crate::formats::diagnostic::{Code, Severity};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub time_budget: Duration,
    /// The most findings of one code that are listed.
    pub cap: usize,
    /// Whether the forced variables of a satisfiable formula are wanted.
    pub seeks_forced: bool,
    /// In an editor, solving starts once typing has paused for this long.
    pub typing_pause: Duration,
    pub header_update: HeaderUpdate,
    severities: BTreeMap<Code, Option<Severity>>,
}

/// When an editor sets the header's counts to those of the clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum HeaderUpdate {
    Off,
    OnSave,
    /// The header is updated when typing pauses, and also on saving, which may come before the pause.
    OnType,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            time_budget: Duration::from_secs(5),
            cap: 50,
            seeks_forced: true,
            typing_pause: Duration::from_millis(120),
            header_update: HeaderUpdate::Off,
            severities: BTreeMap::new(),
        }
    }
}

impl Settings {
    /// Returns the severity to report the code with, or `None` if the code is switched off.
    pub fn severity(&self, code: Code, usual: Severity) -> Option<Severity> {
        self.severities.get(&code).copied().unwrap_or(Some(usual))
    }

    /// Whether the user has given the code a severity, or switched it off.
    pub fn has_severity(&self, code: Code) -> bool {
        self.severities.contains_key(&code)
    }

    /// Whether the user has asked for a code that is off by default.
    pub fn is_asked_for(&self, code: Code) -> bool {
        self.severities.get(&code).is_some_and(Option::is_some)
    }

    pub fn set_severity(&mut self, code: &str, level: &str) -> Result<(), String> {
        let code = Code::from_name(code).ok_or_else(|| {
            let names: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
            format!("{} is no diagnostic code; the codes are {}", quoted(code.as_bytes()), names.join(", "))
        })?;
        let severity = match level {
            "error" => Some(Severity::Error),
            "warning" => Some(Severity::Warning),
            "info" | "information" => Some(Severity::Info),
            "hint" => Some(Severity::Hint),
            "off" => None,
            _ => {
                return Err(format!(
                    "{} is no severity; use error, warning, info, hint or off",
                    quoted(level.as_bytes())
                ));
            }
        };
        self.severities.insert(code, severity);
        Ok(())
    }
}
