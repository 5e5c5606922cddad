//! Equations that make multiple solutions simple, and lose none.
//!
//! If an ideal holds a square-free polynomial in each variable, it is radical (Seidenberg's lemma).

use rug::Integer;

use super::exact::{ExactBasis, Vector, charge};
use super::field::Primes;
use super::lift::{Image, lift};
use super::monomials::Monomial;
use super::quotient::{Place, Quotient};
use super::replay::{LANES, Replay, Residues};
use super::representation::univariate;
use super::trace::Trace;
use crate::algebra::Poly;
use crate::control::{Watch, Workers};
use crate::error::Result;

/// Polynomials that vanish on every solution, of which some are outside the ideal. `None` if a prime was unlucky.
///
/// Lemma 3 of `docs/systems.md`: a minimal polynomial is guessed modulo primes, and used only once it has
/// been reduced to zero over the integers.
pub(super) fn nilpotents(
    trace: &mut Trace,
    standard: &[Monomial],
    primes: &mut Primes,
    workers: &Workers,
    watch: &Watch,
) -> Result<Option<Vec<Poly>>> {
    let Some(basis) = ExactBasis::new(trace, watch)? else { return Ok(None) };
    let quotient = Quotient::new(trace, standard, |_| true, watch)?;
    let Some(minimal) = minimal_polynomials(trace, &quotient, primes, workers, watch)? else {
        return Ok(None);
    };
    let forms = basis.normal_forms(&quotient.forms, watch)?;
    let nilpotent = |(minimal, products): &(&Poly, &Vec<Place>)| -> Result<Option<Vec<Integer>>> {
        let repeated = minimal.gcd(&minimal.derivative(0), watch)?;
        if repeated.is_constant() {
            return Ok(None);
        }
        let multiplication = Multiplication { products, forms: &forms };
        if multiplication.value(minimal, watch)?.iter().any(|entry| !entry.is_zero()) {
            return Ok(None);
        }
        multiplication.value(&minimal.exact_quotient(&repeated, watch)?, watch).map(Some)
    };
    let found =
        workers.map(&Vec::from_iter(minimal.iter().zip(&quotient.products)), watch, |_| (), nilpotent)?;
    let mut polys: Vec<_> =
        found.iter().flatten().map(|value| trace.poly(standard, value).primitive()).collect();
    polys.retain(|poly| !poly.is_zero());
    if polys.is_empty() {
        return Ok(None);
    }
    // The basis spares the next run most of its work.
    polys.extend(
        trace.pairs.active.iter().map(|&member| trace.poly(&trace.members[member], &basis.0[member])),
    );
    Ok(Some(polys))
}

/// A guess for each variable.
fn minimal_polynomials(
    trace: &Trace,
    quotient: &Quotient,
    primes: &mut Primes,
    workers: &Workers,
    watch: &Watch,
) -> Result<Option<Vec<Poly>>> {
    let variables = trace.table.variables();
    let images = |batch: Residues| -> Result<Vec<Option<Vec<Vec<u32>>>>> {
        let replay = Replay::new(trace, batch, watch)?;
        let forms = replay.normal_forms(&quotient.forms, watch)?;
        let minimal = |lane: usize, variable: usize| {
            let weights: Vec<_> = (0..variables).map(|other| u32::from(other == variable)).collect();
            let minimal = quotient.powers(&weights, &forms, lane, batch[lane], watch)?.minimal;
            Ok((0..=minimal.degree()).map(|power| minimal.coefficient(power)).collect())
        };
        let all = |lane| (0..variables).map(|variable| minimal(lane, variable)).collect::<Result<_>>();
        (0..LANES).map(|lane| replay.agrees[lane].then(|| all(lane)).transpose()).collect()
    };
    let lengths_of = |image: &Vec<Vec<u32>>| Vec::from_iter(image.iter().map(Vec::len));
    // An unlucky prime lowers a degree. The first round has one batch, so the threads do not matter.
    let lengths = std::sync::OnceLock::new();
    let lifted = lift(primes, workers, watch, |batch, _| {
        let images = images(batch)?;
        let lengths =
            lengths.get_or_init(|| images.iter().flatten().map(lengths_of).max().unwrap_or_default());
        let image = |image: Option<Vec<Vec<u32>>>| match image {
            Some(image) if lengths_of(&image) == *lengths => Image::Numbers(image.concat()),
            _ => Image::Unlucky,
        };
        Ok(images.into_iter().map(image).collect())
    })?;
    Ok(lifted.zip(lengths.into_inner()).map(|(lifted, lengths)| {
        let mut numerators = lifted.numbers.numerators.into_iter();
        lengths.iter().map(|&length| univariate(numerators.by_ref().take(length)).primitive()).collect()
    }))
}

/// By one variable, over the rationals.
struct Multiplication<'a> {
    products: &'a [Place],
    forms: &'a [Vector],
}

impl Multiplication<'_> {
    /// A multiple, by a number that is not zero, of the normal form of a polynomial in the variable.
    fn value(&self, poly: &Poly, watch: &Watch) -> Result<Vec<Integer>> {
        let mut common = Integer::from(1);
        for place in self.products {
            if let Place::Reduced(at) = *place {
                charge(10, &common, &self.forms[at].denominator, watch)?;
                common.lcm_mut(&self.forms[at].denominator);
            }
        }
        let zeros = vec![Integer::new(); self.products.len()];
        let mut value = Vector { numerators: zeros.clone(), denominator: Integer::from(1) };
        for coefficient in poly.coefficients(0).iter().rev() {
            let mut next = Vector { numerators: zeros.clone(), denominator: value.denominator * &common };
            for (entry, place) in
                value.numerators.iter().zip(self.products).filter(|(entry, _)| !entry.is_zero())
            {
                match *place {
                    Place::Standard(at) => next.numerators[at] += entry * &common,
                    Place::Reduced(at) => {
                        let form = &self.forms[at];
                        let factor = Integer::from(common.div_exact_ref(&form.denominator)) * entry;
                        charge(zeros.len(), &factor, &form.denominator, watch)?;
                        for (sum, other) in next.numerators.iter_mut().zip(&form.numerators) {
                            *sum += &factor * other;
                        }
                    }
                }
            }
            next.numerators[0] += coefficient.as_constant().unwrap_or_default() * &next.denominator;
            value = next.in_lowest_terms(watch)?;
        }
        Ok(value.numerators)
    }
}
