//! What users can choose about the analysis.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::diagnostic::{Code, Severity};
use crate::text::quoted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub time_budget: Duration,
    /// The most findings of one code that are listed.
    pub cap: usize,
    severities: BTreeMap<Code, Option<Severity>>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { time_budget: Duration::from_secs(5), cap: 50, severities: BTreeMap::new() }
    }
}

impl Settings {
    /// `None` if the code is switched off.
    pub fn severity(&self, code: Code) -> Option<Severity> {
        self.severities.get(&code).copied().unwrap_or(Some(code.default_severity()))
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
