//! Gcds of integers. On long ones they take far longer than products, so they run under the guard.

use flint3_sys as sys;
use rug::{Integer, Rational};

use super::flint::{self, Fmpz};
use super::guard::{call, guarded};
use crate::control::Watch;

/// A gcd of numbers this long takes a few milliseconds.
const LONG_BITS: u32 = 1 << 16;

/// The gcd, which is not negative.
///
/// # Safety
/// All must be initialised.
pub(super) unsafe fn content(values: &[sys::fmpz]) -> Integer {
    let (start, length) = (|| values.as_ptr(), values.len() as i64);
    let long = |watch: &Watch| {
        guarded(watch, 0.0, |guard| unsafe {
            let mut gcd: sys::fmpz = 0;
            let gcd = &raw mut gcd;
            let copy = |_| Ok(flint::integer(&*gcd));
            guard.run(call!(_fmpz_vec_content(gcd, start(), length)), copy, call!(fmpz_clear(gcd)))
        })
    };
    if unsafe { sys::_fmpz_vec_max_bits(start(), length) }.unsigned_abs() > u64::from(LONG_BITS)
        && let Some(gcd) = Watch::or_stop(long)
    {
        return gcd;
    }
    let mut gcd = Fmpz::default();
    unsafe { sys::_fmpz_vec_content(&mut gcd.0, start(), length) };
    gcd.to_integer()
}

/// The fraction in lowest terms. The denominator must not be zero.
pub(super) fn ratio(numerator: Integer, denominator: Integer) -> Rational {
    if numerator.significant_bits().min(denominator.significant_bits()) <= LONG_BITS {
        return Rational::from((numerator, denominator));
    }
    let both = [Fmpz::new(&numerator), Fmpz::new(&denominator)];
    // SAFETY: both are initialised, and outlive these copies.
    let gcd = unsafe { content(&[both[0].0, both[1].0]) };
    let gcd = if denominator < 0 { -gcd } else { gcd };
    // SAFETY: the two are coprime, and the second is positive.
    unsafe { Rational::from_canonical(numerator.div_exact(&gcd), denominator.div_exact(&gcd)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Limits;

    #[test]
    fn long_fractions_come_in_lowest_terms() {
        let power = |base| Integer::from(Integer::u_pow_u(base, LONG_BITS));
        let (above, below) = (power(6) * 5u32, -power(10));
        let found = Watch::run(&Limits::default(), |_| Ok(ratio(above.clone(), below.clone()))).unwrap();
        assert!(found.into_numer_denom() == Rational::from((above, below)).into_numer_denom());
    }
}
