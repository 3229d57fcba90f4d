//! Miters of two circuits that add up the same bits in different orders.

use super::sums::Encoder;
use super::{Clauses, Random};

/// The bits to add up, by their weight from 1 on.
pub type Columns = Vec<Vec<i32>>;

/// How an adder becomes clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// All gates are conjunctions of two literals, as in an AIG.
    Ands,
    /// An XOR and a majority are one gate each.
    Tables,
    /// The sum of a full adder is defined by its carry, and further clauses help propagation.
    Compact,
}

pub const STYLES: [Style; 3] = [Style::Ands, Style::Tables, Style::Compact];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bug {
    FlippedWire,
    DroppedCarry,
    /// A wire is flipped only under one assignment to the inputs.
    Trigger,
}

/// How one side adds up its columns.
#[derive(Clone, Copy, Debug)]
pub struct Design {
    pub style: Style,
    /// Whether the last two rows go to a Sklansky prefix adder.
    pub has_prefix_adder: bool,
    pub bug: Option<Bug>,
}

impl Design {
    pub fn correct(style: Style, has_prefix_adder: bool) -> Design {
        Design { style, has_prefix_adder, bug: None }
    }

    pub fn any(bug: Option<Bug>, random: &mut Random) -> Design {
        Design { style: STYLES[random.below(3) as usize], has_prefix_adder: random.below(2) == 0, bug }
    }
}

/// A circuit whose first variables are its inputs.
pub struct Circuit {
    pub encoder: Encoder,
    pub inputs: Vec<i32>,
    /// The fanins and the truth table of each later variable.
    gates: Vec<(Vec<i32>, u64)>,
    /// The pairs of outputs that the miter compares.
    pub compared: Vec<[i32; 2]>,
}

impl Circuit {
    pub fn new(inputs: usize) -> Circuit {
        let mut encoder = Encoder::default();
        Circuit { inputs: encoder.fresh(inputs), encoder, gates: Vec::new(), compared: Vec::new() }
    }

    /// Returns the miter of two trees that add up `width` columns of random inputs and products of two.
    pub fn random_miter(inputs: usize, width: usize, bug: Option<Bug>, random: &mut Random) -> Circuit {
        let mut circuit = Circuit::new(inputs);
        let mut columns = vec![Vec::new(); width];
        for index in 0..inputs + random.below(8) as usize {
            let [a, b] = random.clause(2, 0, inputs as i32)[..] else { unreachable!() };
            let bit = circuit.inputs.get(index).copied().unwrap_or_else(|| circuit.and(a, b));
            columns[if index < 3 { 0 } else { random.below(width.min(3) as i32) as usize }].push(bit);
        }
        let designs = [Design::any(None, random), Design::any(bug, random)];
        circuit.compare_sums([columns.clone(), columns], designs, random);
        circuit
    }

    /// Returns the miter of two multipliers, of which the second may have Booth's partial products.
    pub fn multiplier_miter(
        bits: usize,
        designs: [Design; 2],
        is_booth: bool,
        random: &mut Random,
    ) -> Circuit {
        let mut circuit = Circuit::new(2 * bits);
        let [a, b] = [0, bits].map(|start| circuit.inputs[start..start + bits].to_vec());
        let first = circuit.products(&a, &b);
        let second = if is_booth { circuit.booth_products(&a, &b) } else { circuit.products(&b, &a) };
        circuit.compare_sums([first, second], designs, random);
        circuit
    }

    /// Returns the clauses with the demand that some outputs differ, as a clause over one-sided XORs or as
    /// the unit of a gate.
    pub fn clauses(&self, is_one_sided: bool) -> Encoder {
        let mut encoder = Encoder { clauses: self.encoder.clauses.clone(), ..self.encoder };
        let differences = encoder.fresh(self.compared.len());
        for (&[a, b], &differs) in self.compared.iter().zip(&differences) {
            if is_one_sided {
                encoder.clauses.extend([vec![-differs, a, b], vec![-differs, -a, -b]]);
            } else {
                encoder.parity(&[a, b, differs], false);
            }
        }
        if is_one_sided {
            encoder.clauses.push(differences);
        } else {
            let any = encoder.fresh(1)[0];
            encoder.clauses.extend(differences.iter().map(|differs| vec![any, -differs]));
            encoder.clauses.extend([[&[-any], &differences[..]].concat(), vec![any]]);
        }
        encoder
    }

    /// Whether some outputs differ under any assignment to the inputs, by trying them all.
    pub fn has_difference(&self) -> bool {
        (0..1u32 << self.inputs.len()).any(|assignment| {
            let mut values: Vec<bool> = (0..self.inputs.len()).map(|at| assignment >> at & 1 == 1).collect();
            let holds = |values: &[bool], lit: i32| values[lit.unsigned_abs() as usize - 1] == (lit > 0);
            for (fanins, table) in &self.gates {
                let row = fanins.iter().rev().fold(0, |row, &lit| 2 * row + u32::from(holds(&values, lit)));
                values.push(table >> row & 1 == 1);
            }
            self.compared.iter().any(|&[a, b]| holds(&values, a) != holds(&values, b))
        })
    }

    fn declare(&mut self, fanins: &[i32], table: u64) -> i32 {
        self.gates.push((fanins.to_vec(), table));
        self.encoder.fresh(1)[0]
    }

    fn table(&mut self, fanins: &[i32], table: u64) -> i32 {
        let output = self.declare(fanins, table);
        let rows = (0..1 << fanins.len()).map(|row| {
            let premise =
                fanins.iter().zip(0..).map(|(&lit, at)| if row >> at & 1 == 1 { -lit } else { lit });
            premise.chain([if table >> row & 1 == 1 { output } else { -output }]).collect()
        });
        self.encoder.clauses.extend(rows.collect::<Clauses>());
        output
    }

    fn and(&mut self, a: i32, b: i32) -> i32 {
        let output = self.declare(&[a, b], 0b1000);
        self.encoder.clauses.extend([vec![-output, a], vec![-output, b], vec![output, -a, -b]]);
        output
    }

    fn or(&mut self, a: i32, b: i32) -> i32 {
        -self.and(-a, -b)
    }

    fn xor(&mut self, a: i32, b: i32, style: Style) -> i32 {
        if style != Style::Ands {
            return self.table(&[a, b], 0b0110);
        }
        let (first, second) = (self.and(a, -b), self.and(-a, b));
        self.or(first, second)
    }

    /// Returns the sum and the carry of two or three bits.
    fn adder(&mut self, bits: &[i32], style: Style) -> [i32; 2] {
        match (bits, style) {
            (&[a, b, c], Style::Ands) => {
                let [half, first] = self.adder(&[a, b], style);
                let [sum, second] = self.adder(&[half, c], style);
                [sum, self.or(first, second)]
            }
            (&[_, _, _], Style::Tables) => [self.table(bits, 0x96), self.table(bits, 0xe8)],
            (&[a, b, c], Style::Compact) => {
                let [sum, carry] = [self.declare(bits, 0x96), self.declare(bits, 0xe8)];
                for sign in [1, -1] {
                    let signed = |lits: &[i32]| lits.iter().map(|lit| sign * lit).collect::<Vec<i32>>();
                    self.encoder.clauses.push(signed(&[-a, -b, -c, sum]));
                    for (one, other) in [(a, b), (b, c), (c, a)] {
                        self.encoder
                            .clauses
                            .extend([signed(&[-one, -other, carry]), signed(&[-one, carry, sum])]);
                    }
                }
                [sum, carry]
            }
            _ => [self.xor(bits[0], bits[1], style), self.and(bits[0], bits[1])],
        }
    }

    fn products(&mut self, a: &[i32], b: &[i32]) -> Columns {
        let mut columns = vec![Vec::new(); a.len() + b.len()];
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            columns[i + j].push(self.and(a[i], b[j]));
        }
        columns
    }

    /// Returns the partial products of radix 4, with their signs extended.
    fn booth_products(&mut self, a: &[i32], b: &[i32]) -> Columns {
        let zero = self.table(&[], 0);
        let bit =
            |word: &[i32], at: usize| at.checked_sub(1).and_then(|at| word.get(at).copied()).unwrap_or(zero);
        let mut columns = vec![Vec::new(); a.len() + b.len()];
        for shift in (0..=b.len()).step_by(2) {
            let digit = [0, 1, 2].map(|offset| bit(b, shift + offset));
            let (once, twice) = (self.table(&digit[..2], 0b0110), self.table(&digit, 0x18));
            columns[shift].push(digit[2]);
            for (at, column) in columns[shift..].iter_mut().enumerate() {
                let (single, double) = (self.and(once, bit(a, at + 1)), self.and(twice, bit(a, at)));
                let magnitude = self.or(single, double);
                column.push(self.xor(magnitude, digit[2], Style::Tables));
            }
        }
        columns
    }

    /// Adds up the columns of each side, and compares the outputs.
    pub fn compare_sums(&mut self, [first, second]: [Columns; 2], designs: [Design; 2], random: &mut Random) {
        let sums = [self.sum(first, designs[0], random), self.sum(second, designs[1], random)];
        self.compared = sums[0].iter().zip(&sums[1]).map(|(&a, &b)| [a, b]).collect();
    }

    /// Returns the bits of the sum, one for each column. Adders take the bits of a column in random order.
    fn sum(&mut self, mut columns: Columns, design: Design, random: &mut Random) -> Vec<i32> {
        let rows = if design.has_prefix_adder { 2 } else { 1 };
        let buggy_column = random.below(columns.len().div_ceil(2) as i32) as usize;
        let mut bug = design.bug;
        for weight in 0..columns.len() {
            while columns[weight].len() > rows {
                random.shuffle(&mut columns[weight]);
                let is_half = columns[weight].len() == 2 || random.below(6) == 0;
                let bits: Vec<i32> = columns[weight].drain(..if is_half { 2 } else { 3 }).collect();
                let [mut sum, carry] = self.adder(&bits, design.style);
                let here = bug.take_if(|_| weight >= buggy_column);
                match here {
                    Some(Bug::FlippedWire) => sum = -sum,
                    Some(Bug::Trigger) => sum = self.triggered(sum, random),
                    Some(Bug::DroppedCarry) | None => {}
                }
                columns[weight].push(sum);
                if let Some(next) = columns.get_mut(weight + 1).filter(|_| here != Some(Bug::DroppedCarry)) {
                    next.push(carry);
                }
            }
        }
        let zero = self.table(&[], 0);
        let padded = columns.iter().map(|column| [0, 1].map(|row| column.get(row).copied().unwrap_or(zero)));
        if rows == 1 {
            padded.map(|[bit, _]| bit).collect()
        } else {
            self.prefix_sum(padded.collect(), design.style)
        }
    }

    fn triggered(&mut self, wire: i32, random: &mut Random) -> i32 {
        let lits: Vec<i32> = self.inputs.iter().map(|input| input * (2 * random.below(2) - 1)).collect();
        let trigger = lits.into_iter().reduce(|all, lit| self.and(all, lit)).expect("there are inputs");
        self.xor(wire, trigger, Style::Tables)
    }

    fn prefix_sum(&mut self, rows: Vec<[i32; 2]>, style: Style) -> Vec<i32> {
        let halves: Vec<[i32; 2]> = rows.iter().map(|bits| self.adder(bits, style)).collect();
        let mut spans = halves.clone();
        for distance in (0..).map(|level| 1 << level).take_while(|&distance| distance < rows.len()) {
            for at in (0..rows.len()).filter(|at| at & distance != 0) {
                let ([propagates, generates], lower) = (spans[at], spans[at / distance * distance - 1]);
                let passed = self.and(propagates, lower[1]);
                spans[at] = [self.and(propagates, lower[0]), self.or(generates, passed)];
            }
        }
        let upper = (1..rows.len()).map(|at| self.xor(halves[at][0], spans[at - 1][1], style));
        [halves[0][0]].into_iter().chain(upper).collect()
    }
}
