//! These functions are the bodies of the targets in fuzz/. Each asserts more than the absence of a panic.

use std::io;
use std::path::Path;

use tierce_checker::{Formula, Var};

use crate::base::decimal::Exact;
use crate::base::files::{compression, utf16_flavour};
use crate::base::stop::Stop;
use crate::checking::{self, CheckOptions, Proved, check_model, pipeline};
use crate::editor::analysis::Document;
use crate::formats::certificate::{Encoding, Expected, Kind, Map, ProofFormat, ProofWriter, Rule, Scanner};
use crate::formats::dimacs::{Dimacs, ReadOptions, WcnfPolicy};
use crate::gate::Manifest;
use crate::gate::claims::Entry;
use crate::solving;
use crate::solving::lift::Lifter;

const UNSATISFIABLE: [&[i32]; 7] =
    [&[1, 2, 3], &[-1, 2], &[1, -2], &[-1, -2, 3], &[-3, 4], &[-3, -4, 5], &[-5, -4, -3]];

/// Returns [`UNSATISFIABLE`], or the satisfiable formula that lacks its last clause.
fn formula(is_satisfiable: bool) -> Formula {
    Formula::from_clauses(&UNSATISFIABLE[..UNSATISFIABLE.len() - usize::from(is_satisfiable)])
}

pub fn dimacs(bytes: &[u8]) {
    let Some(Ok(file)) =
        compression(bytes).is_none().then(|| Dimacs::read(bytes, &ReadOptions::relaxed_if(true)))
    else {
        return;
    };
    // Reading in pieces needs each word and header to fit in one piece, so only short lines are compared.
    if bytes.split(|&byte| byte == b'\n').all(|line| line.len() < 30) && utf16_flavour(bytes).is_none() {
        assert_eq!(Dimacs::read_in_pieces(bytes, 64).unwrap().formula, file.formula);
    }
    let variables = file.formula.variable_count();
    if let Ok(Some(shown)) = file.directives.projection(variables) {
        assert!(shown.is_sorted() && shown.iter().all(|var| var.to_dimacs() <= variables));
    }
    for weight in file.directives.weights(variables, &Stop::new()).unwrap_or_default().values().flatten() {
        assert!(Exact::parse(&weight.to_string()).unwrap().equals(weight));
    }
    let mut text = Vec::new();
    file.write_with_names(&file.formula, &mut text).unwrap();
    assert_eq!(Dimacs::read(&text[..], &ReadOptions::default()).unwrap().formula, file.formula);
}

/// Checks the bytes as a certificate. Whatever is proved must be true, and an accepted proof must survive
/// trimming.
fn certificate(bytes: &[u8], expected: Expected) {
    for (is_satisfiable, strict) in
        [(true, false), (true, true), (false, false)].into_iter().filter(|_| compression(bytes).is_none())
    {
        let formula = formula(is_satisfiable);
        let options = CheckOptions { strict, expected, keeps_derivation: !strict, ..CheckOptions::default() };
        let Ok(checked) = checking::examine(&formula, Box::new(bytes), &options) else { continue };
        assert_eq!(matches!(checked.proved, Proved::Satisfiable(_)), is_satisfiable);
        if let Some(derivation) = checked.derivation {
            let mut writer = ProofWriter::new(io::sink(), ProofFormat::Drat, 0);
            pipeline::replay(&formula, &derivation.prepared(&formula), &mut writer, &Stop::new()).unwrap();
            let mut trimmed = Vec::new();
            pipeline::write_trimmed(&formula, derivation, Rule::Sr, &mut trimmed, &Stop::new()).unwrap();
            checking::check(&formula, &trimmed[..], &CheckOptions::default()).unwrap();
        }
    }
}

/// Takes steps with witnesses through their text, its two readings and trimming, which the target `checker`
/// leaves out. Each byte is a literal of one of seven variables, or ends a clause or a step. The clauses come
/// first, so the fuzzer picks the formula too.
pub fn witnessed_steps(bytes: &[u8]) {
    const VARIABLES: i32 = 7;
    let number = |byte: &u8| i32::from(byte % 16) - VARIABLES;
    let mut lines = bytes.split(|byte| number(byte) == 0);
    let clauses: Vec<Vec<i32>> = lines
        .by_ref()
        .take_while(|line| !line.is_empty())
        .map(|line| line.iter().map(|byte| number(byte).min(VARIABLES)).collect())
        .collect();
    let mut text = String::new();
    for line in lines {
        if line.first().is_some_and(|byte| number(byte) > VARIABLES) && line.len() > 1 {
            text += "d ";
        }
        text.extend(line.iter().map(number).filter(|&lit| lit <= VARIABLES).map(|lit| format!("{lit} ")));
        text += "0\n";
    }
    let formula = Formula::from_clauses(&clauses);
    let holds = |bits: u32, lit: &i32| (bits >> (lit.abs() - 1) & 1 == 1) == (*lit > 0);
    let is_model = |bits| clauses.iter().all(|clause| clause.iter().any(|lit| holds(bits, lit)));
    let expected = Expected { kind: Some(Kind::Proof(ProofFormat::Drat.into())), ..Expected::default() };
    for strict in [false, true] {
        let options = CheckOptions { strict, expected, keeps_derivation: true, ..CheckOptions::default() };
        let Ok(checked) = checking::examine(&formula, Box::new(text.as_bytes()), &options) else { continue };
        assert!(!(0..1 << VARIABLES).any(is_model));
        if let Some(derivation) = checked.derivation {
            for rule in [Rule::Rat, Rule::Sr] {
                pipeline::write_trimmed(&formula, &derivation, rule, io::sink(), &Stop::new()).unwrap();
            }
        }
    }
}

pub fn text_proof(bytes: &[u8]) {
    certificate(bytes, Expected { encoding: Some(Encoding::Text), ..Expected::default() });
}

pub fn binary_proof(bytes: &[u8]) {
    certificate(bytes, Expected { encoding: Some(Encoding::Binary), ..Expected::default() });
}

pub fn witness(bytes: &[u8]) {
    certificate(
        bytes,
        Expected {
            kind: Some(if bytes.contains(&b'{') { Kind::Witness } else { Kind::Answer }),
            ..Expected::default()
        },
    );
}

/// Checks the bytes as a census. The satisfiable formula has two models over its variables 1 and 5, so an
/// accepted census must count two.
pub fn census(bytes: &[u8]) {
    let shown = [Var::new(1), Var::new(5)];
    let scanner = Scanner::new(Box::new(bytes));
    if let Ok(count) = checking::check_census(&formula(true), Some(&shown), scanner, &CheckOptions::default())
    {
        assert_eq!(count, 2);
    }
}

/// Checks the bytes as the certificate of an optimum. The first problem is that of the stored sample, and the
/// others differ from it in a weight or a literal.
pub fn optimum(bytes: &[u8]) {
    const PROBLEM: &str = "h 1 2 0\nh 2 3 0\nh 1 3 0\nh 3 4 0\n2 -1 0\n2 -2 0\n3 -3 0\n1 -4 -1 0\n1 4 0\n";
    for (before, after, cost) in [("", "", 5), ("2 -1 0", "1 -1 0", 4), ("h 1 3 0", "h -1 3 0", 2)] {
        let options = ReadOptions::default().with_wcnf(WcnfPolicy::Expected);
        let file = Dimacs::read(PROBLEM.replace(before, after).as_bytes(), &options).unwrap();
        let (soft, scanner) = (file.soft.unwrap(), Scanner::new(Box::new(bytes)));
        if let Ok(proved) = checking::check_optimum(&file.formula, &soft, scanner, &CheckOptions::default()) {
            assert_eq!(proved.map(|optimum| optimum.cost), Some(cost));
        }
    }
}

/// Checks the bytes as the certificate of an equivalence. The formulas of the stored sample allow at most one
/// of three variables. With a literal changed, one of them allows more.
pub fn equivalence(bytes: &[u8]) {
    let pairwise = |last: i32| Formula::from_clauses([[-1, -2], [-1, -3], [-2, last]]);
    let counter = |last: i32| Formula::from_clauses([[-1, 4], [-4, 5], [-2, -4], [-2, 5], [-3, last]]);
    let pairs = Vec::from_iter(Var::up_to(3).map(|var| [var.lit(true); 2]));
    for (formulas, is_mutual) in [([pairwise(-1), counter(-5)], false), ([pairwise(-3), counter(-4)], true)] {
        let (scanner, options) = (Scanner::new(Box::new(bytes)), CheckOptions::default());
        assert!(
            checking::check_implication(formulas.each_ref(), &pairs, is_mutual, scanner, &options).is_err()
        );
    }
}

/// Reads the bytes as WCNF, at once and as the editor does.
pub fn wcnf(bytes: &[u8]) {
    let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains('\0')) else { return };
    let options = ReadOptions::relaxed_if(true).with_wcnf(WcnfPolicy::Allowed);
    let Some(Ok(file)) =
        compression(bytes).is_none().then(|| Dimacs::read_named("f.wcnf", Box::new(bytes), &options))
    else {
        return;
    };
    let edited = Document::with_chunk_size(text, Some(Path::new("f.wcnf")), 16).snapshot().located_formula();
    assert!(edited.formula.clauses().eq(file.formula.clauses()));
    assert!(
        edited.soft.iter().flat_map(|soft| soft.iter()).eq(file.soft.iter().flat_map(|soft| soft.iter()))
    );
}

pub fn manifest(bytes: &[u8]) {
    let Ok(manifest) = Manifest::read(bytes) else { return };
    let again = Manifest::read(&serde_json::to_vec(&manifest).unwrap()[..]).unwrap();
    let claim = |entry: &Entry| (entry.formula.clone(), entry.obligation.clone(), entry.is_plain_verdict);
    assert!(again.claims.iter().map(claim).eq(manifest.claims.iter().map(claim)));
}

pub fn map(bytes: &[u8]) {
    let Some(Ok(mut scanner)) = compression(bytes).is_none().then(|| Scanner::open(Box::new(bytes))) else {
        return;
    };
    let Ok(map) = Map::read(&mut scanner) else { return };
    if let (Ok(model), ..=1000) =
        (check_model(&map.simplified, map.simplified.literals()), map.simplified.variable_count())
    {
        assert!(solving::lift_model(&formula(false), &map, &model).is_err());
    }
    let options = CheckOptions { keeps_derivation: true, ..CheckOptions::default() };
    let refutation = checking::examine(&map.simplified, Box::new(&b"1 0\n0\n"[..]), &options)
        .ok()
        .and_then(|checked| checked.derivation);
    if let Some(refutation) = refutation {
        let mut writer = ProofWriter::new(io::sink(), ProofFormat::Lrat, 0);
        let lifter =
            Lifter { original: &formula(true), map, derivation: scanner, may_define_variables: true };
        assert!(lifter.lift_proof(&refutation, &mut writer).is_err());
    }
}

/// Applies the bytes as edits to a document. The byte 0xff separates the edits, and each edit is an offset, a
/// length and the new text.
pub fn edits(bytes: &[u8]) {
    let mut text = String::new();
    let mut document = Document::with_chunk_size("", None, 16);
    for edit in bytes.split(|&byte| byte == 0xff).take(16) {
        let [start, length, new @ ..] = edit else { continue };
        // No position of the protocol lies inside a character or a CRLF.
        let boundary = |at: usize| {
            (0..=at.min(text.len()))
                .rfind(|&at| {
                    text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
                })
                .unwrap_or(0)
        };
        let span = boundary(usize::from(*start))..boundary(usize::from(*start) + usize::from(*length % 32));
        let new = String::from_utf8_lossy(new);
        document.edit(span.clone(), &new);
        text.replace_range(span.clone(), &new);
        document.forget_edits();
        assert_eq!(document.findings(3), Document::new(&text).findings(3));
        document
            .hover(span.start, &Default::default(), Default::default())
            .map(|hover| hover.finish(&document.snapshot()));
    }
    document.snapshot().formatted();
    document.snapshot().outline();
    document.picture(document.windows_around(None, 4), None, &Default::default()).to_svg();
}
