//! Writing a number with radicals.

use std::sync::Arc;

use super::readable::Writer;
use crate::algebra::Poly;
use crate::error::Result;
use crate::problem::Radical;
use crate::real::{Fibre, NothingKnown, Point, Prepared, Real};

impl Real {
    /// The number as text that reads back, such as `3/2`, `1 - sqrt(2)` or `2^(1/3)`, if it has such a form.
    ///
    /// Those are the numbers that two square roots of rationals generate, and a rational plus or minus any
    /// root of a number of degree 1 or 2. It takes the [minimal polynomial](Self::minimal_polynomial).
    pub fn to_radicals(&self) -> Result<Option<String>> {
        if let Some(rational) = self.as_rational()? {
            return Ok(Some(rational.to_string()));
        }
        let terms =
            (0..).zip(self.minimal_polynomial()?).map(|(power, value)| ([power][..].into(), value.clone()));
        let (poly, index) = (Poly::from_terms(1, terms), self.root_number()? as usize - 1);
        self.allowance().run(1, |watch| {
            let radicals = Radical::roots_of(&poly, 0, watch)?;
            if radicals.is_empty() {
                return Ok(None);
            }
            let fibre =
                Fibre::over(&Arc::new(Prepared::irreducible(poly)), &Point::ORIGIN, &NothingKnown, watch)?;
            for (radical, fibre) in radicals.iter().zip(fibre.iter().cycle()) {
                if radical.place(fibre, &Point::ORIGIN, watch)? == index {
                    return Ok(Some(Writer::new(&[], Vec::new(), false).radical(radical)));
                }
            }
            Ok(None)
        })
    }
}
