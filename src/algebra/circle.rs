//! What angles need from FLINT: the polynomial of a cosine, and numerical values.

use std::mem::MaybeUninit;

use flint3_sys as sys;
use rug::Rational;

use super::{Ball, Poly};

impl Poly {
    /// The minimal polynomial of 2 cos(2π/n), for n at least 1.
    pub fn of_cosine(variables: usize, variable: usize, n: u32) -> Self {
        let own = Self::variable(variables, variable);
        // SAFETY: as for `Poly`. The temporary is initialised before use, and cleared once.
        own.derive(|result| unsafe {
            let mut dense = MaybeUninit::uninit();
            sys::fmpz_poly_init(dense.as_mut_ptr());
            sys::fmpz_poly_cos_minpoly(dense.as_mut_ptr(), n.into());
            sys::fmpz_mpoly_set_fmpz_poly(
                result,
                dense.as_ptr(),
                own.flint_variable(variable),
                own.raw_ring(),
            );
            sys::fmpz_poly_clear(dense.as_mut_ptr());
        })
    }
}

/// The angle of the point (x, y), above -π and at most π, to about this many bits.
pub(crate) fn angle_of(x: &Rational, y: &Rational, bits: i64) -> Rational {
    let [x, y] = [x, y].map(|value| Ball::from_rational(value, bits).into_midpoint());
    // SAFETY: as for `Ball`.
    Ball::build(|result| unsafe { sys::arb_atan2(result, &y.0, &x.0, bits) }).to_rational()
}
