//! `c p weight -3 0.25 0` of the Model Counting Competition, and Arjun's `c MUST MULTIPLY BY 2**7`.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::directives::{BadDirective, Directive, Directives, Topic};
use crate::cnf::{Lit, MAX_VARIABLE, Var};
use crate::decimal::Exact;
use crate::text::quoted;

const HOW_TO_WEIGH: &str = "write a literal, its weight and 0, as in `c p weight -3 0.25 0`, `1e-3` or `1/3`";
const HOW_TO_MULTIPLY: &str = "write a number or a power of two, as in `c MUST MULTIPLY BY 2**7`";

/// For each variable that has any, the weight of false and of true.
pub type Weights = BTreeMap<Var, [Exact; 2]>;

impl Directives {
    /// In a formula of so many variables. A literal whose negation alone has a weight gets the rest of 1.
    pub fn weights(&self, variables: u32) -> Result<Weights, Box<BadDirective>> {
        let mut given: BTreeMap<Lit, (Exact, &Directive)> = BTreeMap::new();
        for directive in self.about(Topic::Weight) {
            let (lit, weight) = weight(directive, variables)?;
            if let Some((earlier, _)) = given.get(&lit).filter(|(earlier, _)| !earlier.equals(&weight)) {
                let message = format!("literal {lit} has the weight {earlier} already");
                return Err(directive.fault(directive.whole(), message, "remove one of the two"));
            }
            given.insert(lit, (weight, directive));
        }
        let mut weights = Weights::new();
        for (&lit, (weight, directive)) in &given {
            let other = given.get(&!lit).map(|(other, _)| other.clone()).or_else(|| weight.complement());
            let other = other.ok_or_else(|| {
                let message = format!("literal {} has no weight, and this one is not from 0 to 1", !lit);
                directive.fault(directive.whole(), message, "give both literals a weight")
            })?;
            let pair = if lit.is_positive() { [other, weight.clone()] } else { [weight.clone(), other] };
            weights.insert(lit.var(), pair);
        }
        Ok(weights)
    }

    /// The product of all, if there are any.
    pub fn multiplier(&self) -> Result<Option<Exact>, Box<BadDirective>> {
        let mut product = None;
        for directive in self.about(Topic::Multiplier) {
            let words: Vec<&str> = directive.values().map(|(word, _)| word).collect();
            let factor = if let [word] | [word, "0"] = words[..] { factor(word) } else { None };
            let factor = factor.ok_or_else(|| {
                directive.fault(
                    directive.whole(),
                    "this multiplier is not understood".into(),
                    HOW_TO_MULTIPLY,
                )
            })?;
            product = Some(product.iter().fold(factor, |factor, earlier| factor * earlier));
        }
        Ok(product)
    }
}

fn weight(directive: &Directive, variables: u32) -> Result<(Lit, Exact), Box<BadDirective>> {
    let values: Vec<_> = directive.values().collect();
    let ([(lit, lit_at), (weight, weight_at)] | [(lit, lit_at), (weight, weight_at), ("0", _)]) = &values[..]
    else {
        return Err(directive.fault(directive.whole(), "this weight is not understood".into(), HOW_TO_WEIGH));
    };
    let known = lit.parse().ok().and_then(Lit::from_dimacs).filter(|lit| lit.var().to_dimacs() <= variables);
    let lit = known.ok_or_else(|| {
        let message = format!("{} is no literal of the variables 1 to {variables}", quoted(lit.as_bytes()));
        directive.fault(lit_at.clone(), message, HOW_TO_WEIGH)
    })?;
    let weight = Exact::parse(weight).ok_or_else(|| {
        directive.fault(
            weight_at.clone(),
            format!("{} is no weight", quoted(weight.as_bytes())),
            HOW_TO_WEIGH,
        )
    })?;
    Ok((lit, weight))
}

fn factor(word: &str) -> Option<Exact> {
    let Some(exponent) = word.strip_prefix("2**").or(word.strip_prefix("2^")) else {
        return Exact::parse(word);
    };
    let exponent = exponent.parse::<u32>().ok().filter(|&exponent| exponent <= MAX_VARIABLE)?;
    Some((BigInt::from(1) << exponent).into())
}
