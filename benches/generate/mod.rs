//! Random formulas for the Rust benchmarks and the tests.
#![allow(dead_code, reason = "each program that includes this uses a part of it")]

pub mod adders;
pub mod sums;
pub mod symmetric;

pub type Clauses = Vec<Vec<i32>>;

/// The SplitMix64 generator of pseudorandom numbers.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: i32) -> i32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as i32
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for at in 1..items.len() {
            items.swap(at, self.below(at as i32 + 1) as usize);
        }
    }

    /// Draws a clause of distinct variables from the `span` variables that follow `before`.
    pub fn clause(&mut self, length: i32, before: i32, span: i32) -> Vec<i32> {
        let mut clause: Vec<i32> = Vec::new();
        while clause.len() < length.min(span) as usize {
            let var = before + 1 + self.below(span);
            if clause.iter().all(|lit| lit.abs() != var) {
                clause.push(var * (2 * self.below(2) - 1));
            }
        }
        clause
    }

    /// Draws clauses that each lie within `span` of the variables, starting at a multiple of `step`.
    pub fn band(&mut self, variables: i32, count: i32, span: i32, step: i32) -> Clauses {
        let starts: Vec<i32> = (0..count).map(|_| step * self.below((variables - span) / step + 1)).collect();
        starts.into_iter().map(|start| self.clause(3, start, span)).collect()
    }
}
