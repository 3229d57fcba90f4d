//! Findings as SARIF 2.1.0, with the properties that GitHub's code scanning requires.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};

use super::annotations::{Annotation, Region, SourceLine, file_from_root};
use crate::formats::diagnostic::Severity;

/// `advice` says what to do about the findings of a code.
pub fn log(annotations: &[Annotation], advice: impl Fn(&str) -> String) -> Value {
    let explanations: BTreeMap<&str, &str> =
        annotations.iter().map(|annotation| (annotation.code, annotation.explanation)).collect();
    let rules: Vec<Value> =
        explanations.into_iter().map(|(code, explanation)| rule(code, explanation, &advice(code))).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "tierce", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "results": annotations.iter().map(result).collect::<Vec<_>>(),
        }],
    })
}

fn rule(code: &str, explanation: &str, advice: &str) -> Value {
    let first_sentence = explanation.split_inclusive(". ").next().unwrap_or(explanation).trim_end();
    json!({
        "id": code,
        "shortDescription": {"text": first_sentence},
        "fullDescription": {"text": explanation},
        "help": {"text": format!("{explanation} {advice}")},
    })
}

fn result(annotation: &Annotation) -> Value {
    let own = uri(&file_from_root(&annotation.file));
    let clauses = annotation.related.iter().map(|related| (location(&own, related.region), &related.message));
    let sources = annotation.sources.iter().map(|SourceLine { file, line, message }| {
        (location(&uri(&file_from_root(file)), Region::start_of(*line)), message)
    });
    let related = clauses.chain(sources).zip(1..);
    let related = related
        .map(|((place, text), id)| json!({"id": id, "physicalLocation": place, "message": message(text)}));
    json!({
        "ruleId": annotation.code,
        "level": match annotation.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info | Severity::Hint => "note",
        },
        "message": message(&format!("{}; {}", annotation.message, annotation.remedy)),
        "locations": [{"physicalLocation": location(&own, annotation.region.unwrap_or(Region::start_of(1)))}],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

/// Escapes the text, in which brackets would make a link, and braces a placeholder.
fn message(text: &str) -> Value {
    json!({"text": text.replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")})
}

fn location(uri: &str, Region { line, column, end_line, end_column }: Region) -> Value {
    json!({
        "artifactLocation": {"uri": uri},
        "region": {"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column},
    })
}

fn uri(file: &str) -> String {
    let encode = |byte: u8| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = file.bytes().map(encode).collect();
    if Path::new(file).is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    }
}
