//! Decimal numbers, eight digits at a time in one machine word. Formulas and text proofs are
//! little else, so these two routines set the speed of reading and writing them.

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The value and the count of the digits that `bytes` starts with.
#[inline(always)]
fn leading_digits(bytes: [u8; 8]) -> (u32, usize) {
    let digits = u64::from_le_bytes(bytes) ^ ZEROS;
    let count = non_digits(digits).trailing_zeros() / 8;
    (value(digits.checked_shl(64 - 8 * count).unwrap_or(0)), count as usize)
}

/// The sign, the value and the length of the number that `bytes` starts with, if a space follows it.
/// The value is 0 if not, and for more than eight digits.
#[inline(always)]
pub fn leading_word(bytes: &[u8; 10]) -> (bool, u32, usize) {
    let (word, negative) = (u64::from_le_bytes(*bytes.first_chunk().unwrap_or(&[0; 8])), bytes[0] == b'-');
    // The next word's place waits for this alone: the first blank after the first byte, as
    // blanks lack a bit that all digits have.
    let length = (!word & 0x1010_1010_1010_1000).trailing_zeros() as usize / 8;
    if bytes[length] != b' ' {
        let (number, digits) =
            leading_digits(*bytes[usize::from(negative)..].first_chunk().unwrap_or(&[0; 8]));
        let length = usize::from(negative) + digits;
        return (negative, if bytes[length] == b' ' { number } else { 0 }, length);
    }
    let digits = (word ^ ZEROS ^ (u64::from(negative) * u64::from(b'-' ^ b'0'))) << (64 - 8 * length);
    (negative, if non_digits(digits) == 0 { value(digits) } else { 0 }, length)
}

/// The top bit of each byte above 9. A carry can only disturb bytes after the first of them.
#[inline(always)]
fn non_digits(digits: u64) -> u64 {
    (digits.wrapping_add(0x7676_7676_7676_7676) | digits) & 0x8080_8080_8080_8080
}

/// Of eight digits, the first in the lowest byte.
#[inline(always)]
fn value(digits: u64) -> u32 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (quads.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}

/// The four digits of each number below 10,000, as bytes from 0 to 9.
static QUADS: [u32; 10_000] = {
    let (mut quads, mut n) = ([0; 10_000], 0);
    while n < 10_000 {
        quads[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    quads
};

/// The room that [`put_word`] needs.
pub const WORD: usize = 24;

/// Writes the number and a space at `at`, and returns where they end. Bytes after that are spoilt.
#[inline(always)]
pub fn put_word(out: &mut [u8], at: usize, negative: bool, magnitude: u64) -> usize {
    let out: &mut [u8; WORD] = out[at..].first_chunk_mut().expect("room for a word");
    // Signs are random, so a branch on them would be mispredicted.
    let sign = usize::from(negative);
    out[0] = b'-';
    if magnitude >= 100_000_000 {
        return at + sign + put_long_word(&mut out[sign..], magnitude);
    }
    let high = magnitude as u32 / 10_000;
    let digits =
        u64::from(QUADS[high as usize]) | u64::from(QUADS[(magnitude as u32 - 10_000 * high) as usize]) << 32;
    let skipped = (digits | 1 << 56).trailing_zeros() as usize / 8;
    out[sign..sign + 8].copy_from_slice(&((digits | ZEROS) >> (8 * skipped)).to_le_bytes());
    out[sign + 8 - skipped] = b' ';
    at + sign + 9 - skipped
}

#[cold]
fn put_long_word(out: &mut [u8], magnitude: u64) -> usize {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(magnitude).as_bytes();
    out[..digits.len()].copy_from_slice(digits);
    out[digits.len()] = b' ';
    digits.len() + 1
}

/// Appends the number and a space.
#[inline(always)]
pub fn push_word(out: &mut Vec<u8>, negative: bool, magnitude: u64) {
    let at = out.len();
    out.extend_from_slice(&[0; WORD]);
    let end = put_word(out, at, negative, magnitude);
    out.truncate(end);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::cases(5000))]

        #[test]
        fn words_are_as_std_formats_them(n in any::<i64>(), shift in 0..64u32) {
            let n = n >> shift;
            let mut out = b"x".to_vec();
            push_word(&mut out, n < 0, n.unsigned_abs());
            prop_assert_eq!(out, format!("x{n} ").into_bytes());
        }

        #[test]
        fn a_leading_word_is_a_whole_number_or_zero(text in "-?[0-9]{0,9}[ \n:-]?[-0-9 p\u{b9}]{10}") {
            let word = text.split(' ').next().unwrap();
            let number = word.parse::<i32>().ok().filter(|_| word.trim_start_matches('-').len() <= 8).unwrap_or(0);
            let (negative, value, length) = leading_word(text.as_bytes().first_chunk().unwrap());
            prop_assert_eq!(value, number.unsigned_abs());
            prop_assert!(value == 0 || (negative, length) == (number < 0, word.len()));
        }

        #[test]
        fn digits_are_as_std_parses_them(digits in "[0-9]{0,8}", rest: [u8; 8]) {
            let bytes = [digits.as_bytes(), &rest].concat();
            let count = bytes[..8].iter().take_while(|byte| byte.is_ascii_digit()).count();
            let value = std::str::from_utf8(&bytes[..count]).unwrap().parse().unwrap_or(0);
            prop_assert_eq!(leading_digits(bytes[..8].try_into().unwrap()), (value, count));
        }
    }
}
