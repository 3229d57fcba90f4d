//! Rational numbers that are mostly decimals, as weights are.

use std::fmt;
use std::ops::Mul;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

/// The largest power of ten that a number may be written with.
const LARGEST_EXPONENT: u32 = 10_000;

/// `numerator / (denominator * 10^places)`. The tens are kept apart so that decimals, which may
/// have millions of digits, never need a greatest common divisor.
#[derive(Clone, Debug)]
pub struct Exact {
    numerator: BigInt,
    /// Positive, and divisible by neither 2 nor 5.
    denominator: BigInt,
    places: usize,
}

impl From<BigInt> for Exact {
    fn from(numerator: BigInt) -> Exact {
        Exact { numerator, denominator: 1.into(), places: 0 }
    }
}

impl Exact {
    /// Reads `3`, `-0.25`, `1.5e-3` and `1/3`.
    pub fn parse(text: &str) -> Option<Exact> {
        if let Some((above, below)) = text.split_once('/') {
            return Some(Exact::parse_decimal(above)? * &Exact::inverse(digits(below)?)?);
        }
        Exact::parse_decimal(text)
    }

    fn parse_decimal(text: &str) -> Option<Exact> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent = exponent.parse::<i32>().ok().filter(|n| n.unsigned_abs() <= LARGEST_EXPONENT)?;
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let magnitude = digits(&[whole, fraction].concat())? * power_of_ten(exponent.max(0) as usize);
        let numerator = if mantissa.starts_with('-') { -magnitude } else { magnitude };
        let places = fraction.len() + exponent.min(0).unsigned_abs() as usize;
        Some(Exact { places, ..numerator.into() })
    }

    /// Of a number that is not negative.
    fn inverse(number: BigInt) -> Option<Exact> {
        if number == BigInt::ZERO {
            return None;
        }
        let mut inverse = Exact { numerator: 1.into(), denominator: number, places: 0 };
        for (factor, rest_of_ten) in [(2u8, 5u8), (5, 2)] {
            while &inverse.denominator % factor == BigInt::ZERO {
                inverse.denominator /= factor;
                inverse.numerator *= rest_of_ten;
                inverse.places += 1;
            }
        }
        Some(inverse)
    }

    /// One less this number, if that is from 0 to 1.
    pub fn complement(&self) -> Option<Exact> {
        let numerator = &self.denominator * power_of_ten(self.places) - &self.numerator;
        let is_share = numerator.sign() != Sign::Minus && self.numerator.sign() != Sign::Minus;
        is_share.then(|| Exact { numerator, ..self.clone() })
    }

    /// The two as whole multiples of one unit, and that unit.
    pub fn in_one_unit([a, b]: [&Exact; 2]) -> ([BigInt; 2], Exact) {
        let denominator = a.denominator.lcm(&b.denominator);
        let places = a.places.max(b.places);
        let multiples = [a, b].map(|number| {
            &number.numerator * (&denominator / &number.denominator) * power_of_ten(places - number.places)
        });
        (multiples, Exact { numerator: 1.into(), denominator, places })
    }

    pub fn equals(&self, other: &Exact) -> bool {
        let ([own, others], _) = Exact::in_one_unit([self, other]);
        own == others
    }
}

impl Mul<&Exact> for Exact {
    type Output = Exact;

    fn mul(self, other: &Exact) -> Exact {
        Exact {
            numerator: self.numerator * &other.numerator,
            denominator: self.denominator * &other.denominator,
            places: self.places + other.places,
        }
    }
}

/// A decimal with every digit, or a fraction in lowest terms if the digits would never end.
impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shifted, rest) = self.numerator.div_rem(&self.denominator);
        if rest != BigInt::ZERO {
            let below = &self.denominator * power_of_ten(self.places);
            let common = self.numerator.gcd(&below);
            return write!(f, "{}/{}", &self.numerator / &common, below / &common);
        }
        let mut digits = shifted.magnitude().to_string();
        digits.insert_str(0, &"0".repeat((self.places + 1).saturating_sub(digits.len())));
        let (whole, fraction) = digits.split_at(digits.len() - self.places);
        let sign = if shifted.sign() == Sign::Minus { "-" } else { "" };
        match fraction.trim_end_matches('0') {
            "" => write!(f, "{sign}{whole}"),
            fraction => write!(f, "{sign}{whole}.{fraction}"),
        }
    }
}

fn digits(text: &str) -> Option<BigInt> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

fn power_of_ten(exponent: usize) -> BigInt {
    BigInt::from(10).pow(exponent as u32)
}
