//! All the complex solutions of equations that have finitely many: guessed modulo primes, and then proved.

use rug::Integer;

use super::exact::ExactBasis;
use super::f4::learn;
use super::field::Primes;
use super::lift::{Image, Lifted, lift};
use super::monomials::Monomial;
use super::quotient::Quotient;
use super::radical::nilpotents;
use super::replay::{LANES, Replay, Residues};
use super::representation::Representation;
use super::trace::Trace;
use crate::algebra::{ModPoly, Poly};
use crate::control::{Rare, Watch, Workers};
use crate::error::Result;

/// How many sums of the variables are tried for `t` before the prime is given up.
const SUMS: u32 = 12;

/// The solutions of the equations, which are in a ring of `variables` variables, at least one.
///
/// `None` if there seem to be infinitely many. That is not proved, so the caller must turn to another method.
pub(crate) fn complex_solutions(
    equations: &[Poly],
    variables: usize,
    workers: &Workers,
    watch: &Watch,
) -> Result<Option<Representation>> {
    let given: Vec<Poly> =
        equations.iter().filter(|poly| !poly.is_zero()).map(|poly| poly.clone().primitive()).collect();
    let primes = Primes::new(&given, watch);
    let mut solver = Solver { given: &given, extra: Vec::new(), variables, primes, workers };
    loop {
        match watch.scoped(|| solver.attempt(watch))? {
            Outcome::Proved(representation) => return Ok(Some(representation)),
            Outcome::SeemsInfinite => return Ok(None),
            Outcome::Again => {}
        }
    }
}

enum Outcome {
    Proved(Representation),
    SeemsInfinite,
    /// A prime was unlucky, or there are more equations now.
    Again,
}

/// What one prime shows of the linear forms.
enum Separation {
    /// The one with these weights has a different value at each solution, and they are simple.
    By(Vec<u32>),
    Multiple,
    Unlucky,
}

struct Solver<'a> {
    given: &'a [Poly],
    /// Polynomials that are proved to vanish wherever the given ones do.
    extra: Vec<Poly>,
    variables: usize,
    primes: Primes,
    workers: &'a Workers,
}

impl Solver<'_> {
    fn attempt(&mut self, watch: &Watch) -> Result<Outcome> {
        watch.check()?;
        let (equations, prime) = ([self.given, &self.extra].concat(), self.primes.take());
        let Some(mut trace) = learn(&equations, self.variables, prime, watch)? else {
            return Ok(Outcome::Again);
        };
        let Some(standard) = trace.pairs.staircase(&mut trace.table, watch)? else {
            return Ok(if self.extra.is_empty() { Outcome::SeemsInfinite } else { Outcome::Again });
        };
        if standard.is_empty() {
            let is_proved = ExactBasis::new(&trace, watch)?.is_some();
            return Ok(if is_proved {
                Outcome::Proved(Representation::empty(self.variables))
            } else {
                Outcome::Again
            });
        }
        let weights = match self.separation(&mut trace, &standard, prime, watch)? {
            Separation::By(weights) => weights,
            Separation::Multiple => {
                if let Some(polys) = nilpotents(&mut trace, &standard, &mut self.primes, self.workers, watch)?
                {
                    self.extra = polys;
                }
                return Ok(Outcome::Again);
            }
            Separation::Unlucky => return Ok(Outcome::Again),
        };
        let quotient = Quotient::new(&mut trace, &standard, |variable| weights[variable] != 0, watch)?;
        let images = |batch, checks| images(self.given, &trace, &quotient, &weights, batch, checks, watch);
        let Some(Lifted { numbers, primes }) = lift(&mut self.primes, self.workers, watch, images)? else {
            return Ok(Outcome::Again);
        };
        let guess = Representation::new(&numbers, weights);
        let is_proved = primes.iter().any(|&prime| guess.is_regular_at(prime))
            && guess.satisfies(self.given, self.workers, watch)?
            && self.is_complete(&guess, &trace, watch)?;
        Ok(if is_proved { Outcome::Proved(guess) } else { Outcome::Again })
    }

    /// Whether there are no solutions but those of the guess, which are distinct, as many as the standard
    /// monomials, and integral at a prime that agrees with the trace.
    fn is_complete(&mut self, guess: &Representation, trace: &Trace, watch: &Watch) -> Result<bool> {
        let bezout: Integer = self.given.iter().map(Poly::total_degree).product();
        // Theorem 2 of `docs/systems.md`.
        if self.extra.is_empty() && bezout == guess.degree() && !watch.forces(Rare::ExactTrace) {
            return Ok(true);
        }
        // Theorem 1.
        Ok(ExactBasis::new(trace, watch)?.is_some())
    }

    /// Tries the variables, which give the shortest numbers, and then sums with ever larger weights.
    fn separation(
        &self,
        trace: &mut Trace,
        standard: &[Monomial],
        prime: u32,
        watch: &Watch,
    ) -> Result<Separation> {
        let replay = Replay::new(trace, [prime; LANES], watch)?;
        if !replay.agrees[0] {
            return Ok(Separation::Unlucky);
        }
        let variables = self.variables;
        let mut candidates: Vec<Vec<u32>> = (0..variables)
            .map(|variable| (0..variables).map(|other| u32::from(other == variable)).collect())
            .collect();
        let mut random = fastrand::Rng::with_seed(prime.into());
        candidates.extend((0..SUMS).map(|size| (0..variables).map(|_| random.u32(1..=8 << size)).collect()));
        // The least variable needs by far the fewest normal forms.
        for (candidates, multipliers) in [(&candidates[..1], 1), (&candidates[1..], variables)] {
            let quotient = Quotient::new(trace, standard, |variable| variable < multipliers, watch)?;
            let forms = replay.normal_forms(&quotient.forms, watch)?;
            for weights in candidates {
                let minimal = quotient.powers(weights, &forms, 0, prime, watch)?.minimal;
                if !minimal.is_square_free() {
                    return Ok(Separation::Multiple);
                }
                if minimal.degree() == standard.len() {
                    return Ok(Separation::By(weights.clone()));
                }
            }
        }
        Ok(Separation::Unlucky)
    }
}

/// The numbers of a [`Representation`] modulo each prime. If it `checks`, one image is put into the equations:
/// a trace that lacks a member would go on giving numbers that take very long to settle.
fn images(
    equations: &[Poly],
    trace: &Trace,
    quotient: &Quotient,
    weights: &[u32],
    primes: Residues,
    mut checks: bool,
    watch: &Watch,
) -> Result<Vec<Image>> {
    let replay = Replay::new(trace, primes, watch)?;
    let forms = replay.normal_forms(&quotient.forms, watch)?;
    let mut image = |lane: usize| {
        if !replay.agrees[lane] {
            return Ok(Image::Unlucky);
        }
        let powers = quotient.powers(weights, &forms, lane, primes[lane], watch)?;
        let (minimal, degree) = (&powers.minimal, quotient.dimension());
        watch.spend((weights.len() * degree) as f64 * (degree as f64).sqrt() / 20.0)?;
        let Some(coordinates) = powers.coordinates() else { return Ok(Image::Unlucky) };
        if std::mem::take(&mut checks) {
            for equation in equations {
                if !value(equation, &coordinates, minimal, primes[lane], watch)?.is_zero() {
                    return Ok(Image::Refuted);
                }
            }
        }
        let derivative = minimal.derivative();
        let mut numbers: Vec<_> = (0..degree).map(|power| minimal.coefficient(power)).collect();
        for coordinate in coordinates {
            let numerator = coordinate.product(&derivative).remainder(minimal);
            numbers.extend((0..degree).map(|power| numerator.coefficient(power)));
        }
        Ok(Image::Numbers(numbers))
    };
    (0..LANES).map(&mut image).collect()
}

/// The polynomial at a point whose coordinates are taken modulo `minimal`.
fn value(
    poly: &Poly,
    coordinates: &[ModPoly],
    minimal: &ModPoly,
    prime: u32,
    watch: &Watch,
) -> Result<ModPoly> {
    let Some(variable) = poly.main_variable() else {
        return Ok(ModPoly::new(prime, poly.as_constant().map(|constant| constant.mod_u(prime))));
    };
    let mut sum = ModPoly::new(prime, []);
    for coefficient in poly.coefficients(variable).iter().rev() {
        watch.spend(minimal.degree() as f64 / 4.0)?;
        watch.check()?;
        let term = value(coefficient, coordinates, minimal, prime, watch)?;
        sum = sum.product(&coordinates[variable]).remainder(minimal).sum(&term);
    }
    Ok(sum)
}
