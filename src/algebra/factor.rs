//! Factoring over the rationals.

use std::mem::MaybeUninit;

use flint3_sys as sys;
use rug::Integer;

use super::Poly;
use super::guard::{call, guarded};
use crate::control::Watch;
use crate::error::{Error, Result};

impl Poly {
    /// The irreducible factors with their multiplicities. Each is primitive, with a positive first term,
    /// so their product has the sign of the polynomial times [`leading_sign`](Self::leading_sign).
    ///
    /// Zero is an error, since an empty list would say that it is never zero.
    pub fn factors(&self, watch: &Watch) -> Result<Vec<(Self, u32)>> {
        if self.is_zero() {
            return Err(Error::internal("the zero polynomial was factored"));
        }
        match self.total_degree() {
            0 => return Ok(Vec::new()),
            1 => return Ok(vec![(self.clone().normal_form(), 1)]),
            _ => {}
        }
        let steps = self.factoring_steps();
        match self.main_variable().filter(|_| self.is_univariate()) {
            Some(variable) => self.factors_in_one(variable, steps, watch),
            None => {
                watch.spend(steps)?;
                if self.is_shown_irreducible(watch)? {
                    return Ok(vec![(self.clone().normal_form(), 1)]);
                }
                self.factors_in_several(watch)
            }
        }
    }

    /// Most polynomials of a projection have one variable, and for small ones this is twice as fast.
    fn factors_in_one(&self, variable: usize, steps: f64, watch: &Watch) -> Result<Vec<(Self, u32)>> {
        watch.afford(8.0 * self.degree(variable) as f64, "factoring")?;
        let variable = self.flint_variable(variable);
        // SAFETY: as for `Poly`. Both temporaries are initialised before use, and cleared once.
        guarded(watch, steps, |guard| unsafe {
            let (mut dense, mut found) = (MaybeUninit::uninit(), MaybeUninit::uninit());
            let (dense, found) = (dense.as_mut_ptr(), found.as_mut_ptr());
            sys::fmpz_poly_init(dense);
            sys::fmpz_poly_factor_init(found);
            sys::fmpz_mpoly_get_fmpz_poly(dense, &self.raw, variable, self.ring);
            let take = |at| {
                let copy = self.derive(|copy| {
                    sys::fmpz_mpoly_set_fmpz_poly(copy, (*found).p.add(at), variable, self.ring)
                });
                (copy.with_positive_lead(), *(*found).exp.add(at) as u32)
            };
            let copy = |_| Ok((0..(*found).num as usize).map(take).collect());
            let factors =
                guard.run(call!(fmpz_poly_factor(found, dense)), copy, call!(fmpz_poly_factor_clear(found)));
            sys::fmpz_poly_clear(dense);
            factors
        })
    }

    /// Without a content in some variable, each factor has that variable, and splits any image of full
    /// degree in it. FLINT tries one image, at 0, 1 or -1, where many split by chance, and then lifts at great cost.
    fn is_shown_irreducible(&self, watch: &Watch) -> Result<bool> {
        let degrees = self.degrees();
        let Some(variable) = self.support().min_by_key(|&variable| degrees[variable]) else {
            return Ok(false);
        };
        let degree = degrees[variable] as usize;
        let keeps_whole = |first| -> Result<bool> {
            let image = self.image(variable, first, watch)?;
            Ok(image.degree(variable) == degree
                && matches!(&image.factors_in_one(variable, 0.0, watch)?[..], [(_, 1)]))
        };
        Ok(self.term_count() > 1
            && self.has_no_content(variable, watch)?
            && (degree == 1 || keeps_whole(2)? || keeps_whole(5)?))
    }

    /// Whether the coefficients in `variable` are shown to have only numbers in common.
    fn has_no_content(&self, variable: usize, watch: &Watch) -> Result<bool> {
        let variable = self.flint_variable(variable);
        // SAFETY: as for `Poly`. FLINT only reads the list of variables.
        let content = |result| unsafe {
            let list = (&raw const variable).cast_mut();
            call!(fmpz_mpoly_content_vars(result, &raw const self.raw, list, 1, self.raw_ring()))
        };
        let content = unsafe { self.derive_guarded(watch, 0.0, content, |status| status != 0) }?;
        Ok(content.is_some_and(|content| content.is_constant()))
    }

    /// The polynomial with the integers from `first` up for all variables but one. It takes one pass
    /// over the terms, where [`substitute`](Self::substitute) would take one for each variable.
    fn image(&self, variable: usize, first: u32, watch: &Watch) -> Result<Self> {
        let mut sums = vec![Integer::new(); self.degree(variable) + 1];
        for (term, (mut exponents, mut value)) in self.terms().enumerate() {
            if term % 256 == 255 {
                watch.poll()?;
            }
            let power = std::mem::take(&mut exponents[variable]);
            for (base, &exponent) in (first..).zip(&exponents).filter(|&(_, &exponent)| exponent > 0) {
                value *= Integer::from(Integer::u_pow_u(base, exponent));
            }
            sums[power as usize] += value;
        }
        let constants: Vec<_> = sums.iter().map(|sum| Self::constant(self.variables(), sum)).collect();
        Ok(Self::from_coefficients(self.variables(), variable, &constants))
    }

    fn factors_in_several(&self, watch: &Watch) -> Result<Vec<(Self, u32)>> {
        // SAFETY: as above.
        guarded(watch, 0.0, |guard| unsafe {
            let mut found = MaybeUninit::uninit();
            let (found, ring) = (found.as_mut_ptr(), self.raw_ring());
            sys::fmpz_mpoly_factor_init(found, ring);
            let take = |at| {
                Ok((
                    self.copy_of((*found).poly.add(at), watch)?.with_positive_lead(),
                    *(*found).exp.add(at) as u32,
                ))
            };
            let copy = |status| match status {
                0 => Err(Error::internal("FLINT could not factor a polynomial")),
                _ => (0..(*found).num as usize).map(take).collect(),
            };
            guard.run(
                call!(fmpz_mpoly_factor(found, &raw const self.raw, ring)),
                copy,
                call!(fmpz_mpoly_factor_clear(found, ring)),
            )
        })
    }

    /// An estimate. FLINT lifts images that are dense in two variables, so a few long coefficients cost far
    /// more than their own size.
    fn factoring_steps(&self) -> f64 {
        let mut degrees = self.degrees();
        degrees.sort_unstable();
        let sides = degrees.iter().rev().take(2).map(|&degree| f64::from(degree) + 1.0);
        let (dense, bytes) = (if self.term_count() > 1 { sides.product() } else { 0.0 }, self.bytes() as f64);
        10.0 + libm::pow(bytes, 1.2) / 60.0 + dense * libm::pow(self.coefficient_bits() as f64, 1.5) / 4000.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_shown(poly: &Poly) -> bool {
        poly.is_shown_irreducible(&Watch::unlimited()).unwrap()
    }

    #[test]
    fn zero_is_not_a_unit() {
        let factors = |value: i32| Poly::constant(2, &value.into()).factors(&Watch::unlimited());
        assert_eq!(factors(-3).unwrap(), []);
        assert_eq!(factors(0).unwrap_err().kind(), crate::ErrorKind::Internal);
    }

    #[test]
    fn only_irreducible_polynomials_are_shown_to_be() {
        let (rng, mut shown) = (&mut fastrand::Rng::with_seed(1), 0);
        for _ in 0..3000 {
            let mut draw = || {
                let sides = [(); 3].map(|()| rng.u32(1..4));
                let term = |_| (sides.iter().map(|&side| rng.u32(..side)).collect(), rng.i32(-5..6).into());
                Poly::from_terms(3, (0..3).map(term))
            };
            let (p, q) = (draw(), draw());
            for poly in [&p * &q, p].into_iter().filter(is_shown) {
                assert_eq!(
                    poly.factors_in_several(&Watch::unlimited()).unwrap(),
                    [(poly.clone().normal_form(), 1)]
                );
                shown += 1;
            }
        }
        assert!(shown > 500);
    }

    #[test]
    fn an_image_counts_only_at_full_degree_and_need_not_be_the_first() {
        let [x, y] = [0, 1].map(|variable| Poly::variable(2, variable));
        let number = |value: i32| Poly::constant(2, &value.into());
        // The first factor is a constant at x = 2.
        let product = &(&(&(&x - &number(2)) * &y) + &number(1)) * &(&y + &x.pow(5));
        assert!(!is_shown(&product));
        assert!(is_shown(&(&y.pow(2) - &(&x.pow(3) + &number(1)))));
        assert!(is_shown(&(&y.pow(3) - &x.pow(2000))));
    }
}
