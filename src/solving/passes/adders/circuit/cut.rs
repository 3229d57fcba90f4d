//! Cuts of up to three leaves. A cut of a node is a set of nodes that every path from the inputs to it
//! passes, with the node's truth table over those.

use tierce_checker::{Lit, Var};

use super::aig::CONSTANT;

const MOST_LEAVES: usize = 3;
/// The rows in which each leaf is true.
const LEAF_TABLES: [u8; MOST_LEAVES] = [0xaa, 0xcc, 0xf0];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cut {
    /// The leaves in descending order, padded with the constant.
    leaves: [Var; MOST_LEAVES],
    table: u8,
}

impl Cut {
    /// Returns the cut whose one leaf is the node itself.
    pub fn trivial(node: Var) -> Cut {
        Cut { leaves: [node, CONSTANT, CONSTANT], table: LEAF_TABLES[0] }
    }

    /// Returns the cut of the node's literal with this sign.
    pub fn with_sign(self, is_positive: bool) -> Cut {
        Cut { table: if is_positive { self.table } else { !self.table }, ..self }
    }

    pub fn leaves(&self) -> &[Var] {
        &self.leaves[..self.leaves.iter().position(|&leaf| leaf == CONSTANT).unwrap_or(MOST_LEAVES)]
    }

    /// Whether the other cut has all the leaves of this one.
    pub fn dominates(&self, other: &Cut) -> bool {
        self.leaves().iter().all(|leaf| other.leaves.contains(leaf))
    }

    /// Returns the cut of the conjunction, or `None` if it has too many leaves.
    pub fn and(&self, other: &Cut) -> Option<Cut> {
        let mut leaves = self.leaves;
        for &leaf in other.leaves().iter().filter(|leaf| !self.leaves.contains(leaf)) {
            *leaves.iter_mut().find(|free| **free == CONSTANT)? = leaf;
        }
        leaves.sort_unstable_by(|a, b| b.cmp(a));
        Some(Cut { leaves, table: self.table_over(&leaves) & other.table_over(&leaves) })
    }

    fn table_over(&self, leaves: &[Var; MOST_LEAVES]) -> u8 {
        let tables = self
            .leaves
            .map(|own| leaves.iter().position(|&leaf| leaf == own).map_or(0, |at| LEAF_TABLES[at]));
        let minterm = |row: usize| {
            (0..MOST_LEAVES)
                .fold(u8::MAX, |rows, at| rows & if row >> at & 1 == 1 { tables[at] } else { !tables[at] })
        };
        (0..8).filter(|row| self.table >> row & 1 == 1).fold(0, |table, row| table | minterm(row))
    }

    /// Returns the constant or the literal of a leaf that the table is, if it is one.
    pub fn as_literal(&self) -> Option<Lit> {
        let simple = self.leaves().iter().copied().zip(LEAF_TABLES).chain([(CONSTANT, u8::MAX)]);
        let mut matching = simple.filter(|&(_, table)| table == self.table || table == !self.table);
        matching.next().map(|(leaf, table)| leaf.lit(table == self.table))
    }

    /// Returns the value of the table where all leaves are false.
    pub fn value_at_zero(&self) -> bool {
        self.table & 1 == 1
    }

    /// Whether the table is the XOR of two leaves or of three, or the negation of that.
    pub fn is_xor(&self) -> bool {
        let parity = LEAF_TABLES[..self.leaves().len()].iter().fold(0, |a, b| a ^ b);
        self.leaves().len() >= 2 && (self.table == parity || self.table == !parity)
    }

    /// Returns the cut of the carry of an adder, whose two or three operands have different nodes.
    pub fn of_carry(operands: &[Lit]) -> Cut {
        let mut lits = [0, 1, 2].map(|at| operands.get(at).copied().unwrap_or(Lit::FALSE));
        lits.sort_unstable_by(|a, b| b.cmp(a));
        let [a, b, c] = [0, 1, 2].map(|at| match lits[at] {
            Lit::FALSE => 0,
            lit if lit.is_positive() => LEAF_TABLES[at],
            _ => !LEAF_TABLES[at],
        });
        Cut { leaves: lits.map(Lit::var), table: a & b | c & (a | b) }
    }
}
