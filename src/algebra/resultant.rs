//! Resultants and discriminants, up to sign.

use super::chain::Meter;
use super::guard::call;
use super::modular::Modular;
use super::{Chain, Poly};
use crate::control::{Event, Rare, Watch};
use crate::error::{Error, Result};

/// With more steps by estimate, one of FLINT's products could keep the limits waiting. Our own chain does not.
const LONGEST_FOR_FLINT: f64 = 100_000.0;

/// Below this degree, FLINT's subresultants are faster than interpolation even on dense input.
const MODULAR_DEGREE: f64 = 7.0;

impl Poly {
    /// The resultant of two polynomials that both have `variable`.
    pub fn resultant(&self, other: &Self, variable: usize, watch: &Watch) -> Result<Self> {
        self.check_resultant_degree(other, variable)?;
        watch.observe(Event::Resultant);
        if watch.forces(Rare::StepwiseResultants) {
            return Ok(Chain::new(self, other, variable, watch)?.principal(0));
        }
        if watch.forces(Rare::InterpolatedResultants) {
            let modular = Modular::new([self, other], variable);
            watch.afford(modular.bytes(), "a resultant")?;
            return modular.resultant(watch);
        }
        let shorter = self.degree(variable).min(other.degree(variable)) as f64;
        let bytes = self.resultant_bytes(other, variable);
        let steps = 10.0 + shorter * libm::pow(bytes, 1.2) / 400.0;
        if let Some(modular) = (shorter >= MODULAR_DEGREE).then(|| Modular::new([self, other], variable))
            && modular.beats(steps)
            && watch.afford(modular.bytes(), "a resultant").is_ok()
        {
            // No bound shows how sparse the subresultants are, and sparse ones are faster by any factor.
            if let Some(chain) = Chain::within(self, other, variable, modular.steps() / 4.0, watch)? {
                return Ok(chain.principal(0));
            }
            watch.spend(modular.steps())?;
            return modular.resultant(watch);
        }
        if steps > LONGEST_FOR_FLINT {
            watch.spend(steps)?;
            return Ok(Chain::new(self, other, variable, watch)?.principal(0));
        }
        if shorter == 1.0 {
            watch.spend(steps)?;
            // Substituting the root saves FLINT's set-up, which is most of the cost of small resultants.
            let (line, rest) = if self.degree(variable) == 1 { (self, other) } else { (other, self) };
            return rest.compose(
                variable,
                &-&line.coefficient(variable, 0),
                &line.coefficient(variable, 1),
                watch,
            );
        }
        let variable = self.flint_variable(variable);
        // SAFETY: as for `Poly`.
        let resultant = |result| unsafe {
            call!(fmpz_mpoly_resultant(
                result,
                &raw const self.raw,
                self.operand(other),
                variable,
                self.raw_ring()
            ))
        };
        unsafe { self.derive_guarded(watch, steps, resultant, |status| status != 0) }?
            .ok_or_else(|| Error::internal("FLINT could not compute a resultant"))
    }

    /// The discriminant, up to sign, of a polynomial of degree 2 or more in `variable`.
    pub fn discriminant(&self, variable: usize, watch: &Watch) -> Result<Self> {
        if self.degree(variable) == 2 {
            self.check_resultant_degree(self, variable)?;
            watch.observe(Event::Resultant);
            let [c, b, a] = [0, 1, 2].map(|power| self.coefficient(variable, power));
            let meter = Meter::unlimited(watch);
            return Ok(&meter.product(&b, &b)? - &meter.product(&a, &c)?.scaled(&4.into()));
        }
        let leading = self.coefficient(variable, self.degree(variable));
        self.resultant(&self.derivative(variable), variable, watch)?.exact_quotient(&leading, watch)
    }
}
