//! Resultants by evaluation and interpolation modulo primes (Collins 1971).
//!
//! The other variables are packed into one by Kronecker's substitution, and that one runs through a
//! geometric progression. Degrees and coefficients are bounded in advance, so nothing is left to chance.
//! The cost goes with the dense size of the result, and unlike a call to FLINT it can be interrupted.

use flint3_sys as sys;
use rug::Integer;
use smallvec::smallvec;

use super::Poly;
use super::flint;
use super::montgomery::Montgomery;
use super::poly::Exponents;
use super::prime_field::{PrimeField, Remainders};
use crate::control::{Watch, share};
use crate::error::Result;

/// Each prime is just above 2 to this power.
const PRIME_BITS: u64 = 61;

/// Above this degree, FLINT's half-gcd is faster than Euclid's algorithm.
const LONGEST_WITHOUT_DIVISION: usize = 256;

/// The powers that one variable can have in the resultant: `count` multiples of `step`.
struct Axis {
    variable: usize,
    step: u32,
    count: u64,
}

/// A resultant with its bounds worked out.
pub(super) struct Modular<'a> {
    polys: [&'a Poly; 2],
    exponents: [Vec<Exponents>; 2],
    variable: usize,
    degrees: [usize; 2],
    /// From the lowest variable.
    axes: Vec<Axis>,
    primes: u64,
}

impl<'a> Modular<'a> {
    /// Both polynomials must have `variable`.
    pub fn new(polys: [&'a Poly; 2], variable: usize) -> Self {
        let exponents = polys
            .map(|poly| (0..poly.term_count()).map(|term| poly.term_exponents(term)).collect::<Vec<_>>());
        let degrees = polys.map(|poly| poly.degree(variable));
        let axis = |other: usize| {
            let all = exponents.iter().flatten().map(|term| u64::from(term[other]));
            // SAFETY: plain arithmetic.
            let step = all.fold(0, |step, exponent| unsafe { sys::n_gcd(step, exponent) });
            let bound = || degree_bound(&exponents, degrees, variable, other);
            (other != variable && step > 0).then(|| Axis {
                variable: other,
                step: step as u32,
                count: bound() / step + 1,
            })
        };
        let axes = (0..polys[0].variables()).filter_map(axis).collect();
        // Goldstein and Graham 1974: Hadamard's bound holds with each entry's sum of absolute values in its place.
        let [p_row, q_row] = [0, 1].map(|at| {
            let mut entries = vec![Integer::new(); degrees[at] + 1];
            for (term, exponents) in exponents[at].iter().enumerate() {
                entries[exponents[variable] as usize] += polys[at].term_coefficient(term).abs();
            }
            u64::from(Integer::from(Integer::dot(entries.iter().zip(&entries))).significant_bits())
        });
        let bits = (degrees[1] as u64 * p_row + degrees[0] as u64 * q_row).div_ceil(2) + 1;
        Self { polys, exponents, variable, degrees, axes, primes: bits.div_ceil(PRIME_BITS) }
    }

    fn points(&self) -> f64 {
        self.axes.iter().map(|axis| axis.count as f64).product()
    }

    /// About the microseconds that it takes.
    pub fn steps(&self) -> f64 {
        let [m, n] = self.degrees.map(|degree| degree as f64);
        let terms = (self.exponents[0].len() + self.exponents[1].len()) as f64;
        let primes = self.primes as f64;
        primes
            * (10.0
                + 0.2 * terms
                + self.points() * (0.4 + 0.001 * terms + 0.002 * m * n + 0.04 * m.min(n) + 0.001 * primes))
    }

    /// Whether this is likely to be faster than subresultants whose dense cost is `steps`. With each further
    /// variable they gain more from sparseness, by a factor that was measured.
    pub fn beats(&self, steps: f64) -> bool {
        self.steps() * 6f64.powi(self.axes.len() as i32 - 1) < steps
    }

    /// The residues, the result, and room for one interpolation on each of a few threads.
    pub fn bytes(&self) -> f64 {
        let bits = (self.primes * PRIME_BITS) as f64;
        self.polys[0].bytes_for(self.points(), bits) + self.points() * (bits / 7.0 + 800.0)
    }

    /// The caller must have checked that there is room for [`bytes`](Self::bytes).
    pub fn resultant(&self, watch: &Watch) -> Result<Poly> {
        flint::enter();
        // SAFETY: plain arithmetic.
        let next = |&prime: &u64| Some(unsafe { sys::n_nextprime(prime, 1) });
        let primes: Vec<_> =
            std::iter::successors(next(&(1 << PRIME_BITS)), next).take(self.primes as usize).collect();
        let images = share(&primes, |&prime| self.image(&PrimeField::new(prime), watch))?;

        let (mut result, mut remainders) = (Poly::zero(self.polys[0].variables()), Remainders::new(&primes));
        let (mut residues, mut exponents): (Vec<u64>, Exponents) =
            (Vec::new(), smallvec![0; result.variables()]);
        // From the top, which is the order of terms.
        for power in (0..self.points() as usize).rev() {
            residues.clear();
            residues.extend(images.iter().map(|image| image[power]));
            if residues.iter().any(|&residue| residue != 0) {
                watch.check()?;
                self.axes.iter().fold(power as u64, |rest, axis| {
                    exponents[axis.variable] = (rest % axis.count) as u32 * axis.step;
                    rest / axis.count
                });
                result.push(&exponents, remainders.combine(&residues));
            }
        }
        Ok(result)
    }

    /// The packed resultant modulo one prime.
    fn image(&self, field: &PrimeField, watch: &Watch) -> Result<Vec<u64>> {
        let points = self.points() as usize;
        let root = field.root_of_progression(points);
        let mut terms = [0, 1].map(|at| self.terms(at, field, field.mul(root, root)));
        let mut rows = self.degrees.map(|degree| vec![0; degree + 1]);
        let (ring, [m, n]) = (Montgomery::new(field.prime()), self.degrees);
        let is_short = m.max(n) <= LONGEST_WITHOUT_DIVISION.min(4 * m.min(n));
        // The rows are taken to be in Montgomery's form, which divides each of them by `R`.
        let scale = field.pow(ring.one, (m + n) as u64);
        let between_polls = ((1 << 20) / (m * n)).clamp(1, 64);
        let mut fractions = Vec::with_capacity(points);
        for point in 0..points {
            if point % between_polls == 0 {
                watch.check()?;
            }
            for (terms, row) in terms.iter_mut().zip(&mut rows) {
                row.fill(0);
                for term in terms {
                    row[term.power] = field.reduced(row[term.power] + term.value);
                    term.value = field.mul_by(term.value, term.ratio);
                }
            }
            let [p, q] = &mut rows;
            fractions.push(match is_short && p[m] != 0 && q[n] != 0 {
                true => ring.resultant(p, q),
                false => (field.resultant(p, q), scale),
            });
        }
        Ok(field.interpolate(root, &ring.quotients(&fractions, scale)))
    }

    /// The terms of one polynomial at the first point of the progression with this ratio.
    fn terms(&self, at: usize, field: &PrimeField, ratio: u64) -> Vec<Term> {
        let term = |(exponents, coefficient): (&Exponents, &sys::fmpz)| {
            let packed = self.axes.iter().rev().fold(0, |packed, axis| {
                packed * axis.count + u64::from(exponents[axis.variable] / axis.step)
            });
            // SAFETY: the coefficient is initialised.
            let value = unsafe { sys::fmpz_fdiv_ui(coefficient, field.prime()) };
            Term {
                power: exponents[self.variable] as usize,
                value,
                ratio: field.multiplier(field.pow(ratio, packed)),
            }
        };
        self.exponents[at].iter().zip(self.polys[at].raw_coefficients()).map(term).collect()
    }
}

/// A bound on the resultant's degree in `other`.
///
/// Each product in Sylvester's determinant has `n` coefficients of one polynomial and `m` of the other,
/// whose powers add up to `m n`. So any weight for `variable` gives a bound; that of Bezout has weight 1.
fn degree_bound(exponents: &[Vec<Exponents>; 2], [m, n]: [usize; 2], variable: usize, other: usize) -> u64 {
    const UNIT: i64 = 6;
    let (m, n) = (m as i64, n as i64);
    let bound = |weight: i64| {
        let weigh = |term: &Exponents| UNIT * i64::from(term[other]) + weight * i64::from(term[variable]);
        let [p, q] = [0, 1].map(|at| exponents[at].iter().map(weigh).max().unwrap_or(0));
        (n * p + m * q - weight * m * n).max(0) as u64 / UNIT as u64
    };
    [-6, -3, 0, 2, 3, 4, 6, 9, 12, 18].into_iter().map(bound).fold(u64::MAX, u64::min)
}

struct Term {
    power: usize,
    value: u64,
    ratio: (u64, u64),
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Chain;

    /// Small coefficients make leading ones vanish at the first point, and long ones need many primes.
    #[test]
    fn interpolation_agrees_with_the_subresultant_chain() {
        let (rng, watch) = (&mut fastrand::Rng::with_seed(4), &Watch::unlimited());
        for _ in 0..1500 {
            let (variable, step, shift) =
                (rng.usize(..3), rng.u32(1..3), rng.choice([0, 0, 58, 200]).unwrap());
            let sides = [rng.u32(1..4), rng.u32(1..4), rng.u32(1..4)];
            let polys = [(); 2].map(|()| {
                let term = |_| {
                    let mut exponents: Exponents = sides.iter().map(|&side| rng.u32(..side) * step).collect();
                    exponents[variable] = rng.u32(..6);
                    (exponents, (Integer::from(rng.i32(-2..3)) << shift) + rng.i32(-1..2))
                };
                Poly::from_terms(3, (0..6).map(term))
            });
            let [p, q] = &polys;
            if p.degree(variable) > 0 && q.degree(variable) > 0 {
                let ours = Modular::new([p, q], variable).resultant(watch).unwrap();
                let chain = Chain::new(p, q, variable, watch).unwrap().principal(0);
                assert!(ours == chain || ours == -&chain, "{polys:?} in {variable}");
            }
        }
    }
}
