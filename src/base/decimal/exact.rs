//! Exact rational arithmetic for the weights of weighted model counting, most of which are decimals.

use std::fmt;
use std::ops::Mul;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The largest power of ten that a number may be written with.
const LARGEST_EXPONENT: u32 = 10_000;
/// The most digits that a number may be written with.
const MOST_DIGITS: usize = 1_000_000;
/// `num_bigint` parses digits in quadratic time, so a longer run of digits is parsed in halves.
const DIGITS_AT_ONCE: usize = 2000;
/// A message shows a number of more bits than this only by its order of magnitude.
const MOST_BITS_SHOWN: u64 = 100_000;

/// The rational number `numerator / (denominator * 10^places)`. The power of ten is kept apart so that
/// decimals, which may have millions of digits, never need a greatest common divisor.
#[derive(Clone, Debug)]
pub struct Exact {
    numerator: BigInt,
    /// The denominator is positive, and divisible by neither 2 nor 5.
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
            return Some(Exact::parse_decimal(above)? * &Exact::reciprocal(digits(below)?)?);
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

    /// Returns the reciprocal of the number, or `None` for 0.
    fn reciprocal(number: BigInt) -> Option<Exact> {
        debug_assert!(number.sign() != Sign::Minus);
        if number == BigInt::ZERO {
            return None;
        }
        let mut denominator = number;
        let [twos, fives] = [2, 5].map(|factor| divide_out(&mut denominator, &factor.into()));
        let numerator = BigInt::from(5).pow(twos) << fives;
        Some(Exact { numerator, denominator, places: (twos + fives) as usize })
    }

    /// Multiplies the factors as a balanced tree, which is faster than multiplying one large product by each.
    pub fn product(mut factors: Vec<Exact>) -> Exact {
        if factors.len() <= 1 {
            return factors.pop().unwrap_or_else(|| BigInt::from(1).into());
        }
        let upper = factors.split_off(factors.len() / 2);
        Exact::product(factors) * &Exact::product(upper)
    }

    /// Returns the number rounded towards 0.
    pub fn whole_part(&self) -> BigInt {
        &self.numerator / (&self.denominator * power_of_ten(self.places))
    }

    pub fn is_negative(&self) -> bool {
        self.numerator.sign() == Sign::Minus
    }

    /// Returns the decimal logarithm of the magnitude, which is minus infinity for 0.
    pub fn log10(&self) -> f64 {
        let log10 = |number: &BigInt| {
            let dropped = number.bits().saturating_sub(f64::MANTISSA_DIGITS.into());
            let leading = (number.magnitude() >> dropped).to_f64().unwrap_or_default();
            leading.log10() + dropped as f64 * std::f64::consts::LOG10_2
        };
        log10(&self.numerator) - log10(&self.denominator) - self.places as f64
    }

    /// Formats the number for a message. Spelling out millions of digits would take minutes, and could not be
    /// stopped.
    pub fn brief(&self) -> String {
        if self.numerator.bits() > MOST_BITS_SHOWN {
            format!("about 10^{:.0}", self.log10())
        } else {
            self.to_string()
        }
    }

    /// Returns 1 minus this number, if this number is from 0 to 1.
    pub fn complement(&self) -> Option<Exact> {
        let numerator = &self.denominator * power_of_ten(self.places) - &self.numerator;
        let is_from_0_to_1 = numerator.sign() != Sign::Minus && self.numerator.sign() != Sign::Minus;
        is_from_0_to_1.then(|| Exact { numerator, ..self.clone() })
    }

    /// Returns the two numbers as whole multiples of one unit, and that unit.
    pub fn in_one_unit([a, b]: [&Exact; 2]) -> ([BigInt; 2], Exact) {
        let denominator = a.denominator.lcm(&b.denominator);
        let places = a.places.max(b.places);
        let multiples = [a, b].map(|number| {
            &number.numerator * (&denominator / &number.denominator) * power_of_ten(places - number.places)
        });
        (multiples, Exact { numerator: 1.into(), denominator, places })
    }

    pub fn exceeds(&self, other: &Exact) -> bool {
        let ([own, other], _) = Exact::in_one_unit([self, other]);
        own > other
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

/// Writes a decimal with every digit, or a fraction in lowest terms if the digits would never end.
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
    if text.len() > MOST_DIGITS || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    if text.len() <= DIGITS_AT_ONCE {
        return text.parse().ok();
    }
    let (high, low) = text.split_at(text.len() / 2);
    Some(digits(high)? * power_of_ten(low.len()) + digits(low)?)
}

/// Divides the number by the factor as often as it goes, and returns how often that is.
fn divide_out(number: &mut BigInt, factor: &BigInt) -> u32 {
    debug_assert!(*number != BigInt::ZERO);
    if !number.is_multiple_of(factor) {
        return 0;
    }
    let mut times = 2 * divide_out(number, &(factor * factor));
    if number.is_multiple_of(factor) {
        *number /= factor;
        times += 1;
    }
    times
}

fn power_of_ten(exponent: usize) -> BigInt {
    BigInt::from(10).pow(exponent as u32)
}
