//! The settings as JSON: given at the start, pushed by the client, or pulled from it.

use serde_json::Value;

use crate::analysis::Settings;

/// Whether a notification carries settings, and does not just say that they have changed.
pub fn has_any(value: &Value) -> bool {
    ["tierce", "timeBudget", "severity"].iter().any(|key| value.get(key).is_some())
}

/// The settings are bare or under `tierce`.
pub fn section(value: &Value) -> &Value {
    value.get("tierce").unwrap_or(value)
}

/// The settings, of which a later layer overrides what it names, and what was wrong with them.
pub fn settings(layers: &[&Value]) -> (Settings, Vec<String>) {
    let mut settings = Settings::default();
    let mut complaints = Vec::new();
    for value in layers.iter().map(|layer| section(layer)) {
        if let Some(budget) = value.get("timeBudget").filter(|budget| !budget.is_null()) {
            match budget.as_f64().and_then(|seconds| std::time::Duration::try_from_secs_f64(seconds).ok()) {
                Some(budget) => settings.time_budget = budget,
                None => complaints.push("`timeBudget` must be a number of seconds, such as 5".into()),
            }
        }
        for (code, level) in value.get("severity").and_then(Value::as_object).into_iter().flatten() {
            complaints
                .extend(settings.set_severity(code, level.as_str().unwrap_or(&level.to_string())).err());
        }
    }
    (settings, complaints)
}
