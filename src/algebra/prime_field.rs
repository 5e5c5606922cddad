//! Arithmetic modulo primes of one word, and the way back to the integers.

use std::mem::MaybeUninit;

use flint3_sys as sys;

use super::flint::{self, Fmpz};

/// The integers modulo a prime. Every call into FLINT is on reduced numbers, in slices of the stated lengths.
pub(super) struct PrimeField(sys::nmod_t);

impl PrimeField {
    pub fn new(prime: u64) -> Self {
        flint::enter();
        let mut modulus = MaybeUninit::uninit();
        unsafe {
            sys::nmod_init(modulus.as_mut_ptr(), prime);
            Self(modulus.assume_init())
        }
    }

    pub fn prime(&self) -> u64 {
        self.0.n
    }

    fn modulus(&self) -> sys::nmod_t {
        sys::nmod_t { ..self.0 }
    }

    /// For a number under twice the prime.
    #[inline]
    pub fn reduced(&self, value: u64) -> u64 {
        value.min(value.wrapping_sub(self.0.n))
    }

    pub fn mul(&self, a: u64, b: u64) -> u64 {
        unsafe { sys::nmod_mul(a, b, self.modulus()) }
    }

    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        unsafe { sys::nmod_pow_ui(base, exponent, self.modulus()) }
    }

    /// Prepares `factor` for Shoup's multiplication.
    pub fn multiplier(&self, factor: u64) -> (u64, u64) {
        (factor, unsafe { sys::n_mulmod_precomp_shoup(factor, self.0.n) })
    }

    #[inline]
    pub fn mul_by(&self, value: u64, (factor, scaled): (u64, u64)) -> u64 {
        let quotient = ((u128::from(value) * u128::from(scaled)) >> 64) as u64;
        self.reduced(value.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(self.0.n)))
    }

    /// A number whose square has more than `count` different powers.
    pub fn root_of_progression(&self, count: usize) -> u64 {
        let is_long = |&root: &u64| {
            let ratio = self.multiplier(self.mul(root, root));
            std::iter::successors(Some(ratio.0), |&power| Some(self.mul_by(power, ratio)))
                .take(count)
                .all(|power| power != 1)
        };
        (3..self.0.n).find(is_long).expect("the prime has a primitive root")
    }

    /// Sylvester's determinant for these lengths, whether or not the leading coefficients are zero.
    pub fn resultant(&self, p: &[u64], q: &[u64]) -> u64 {
        let degree = |poly: &[u64]| poly.iter().rposition(|&coefficient| coefficient != 0);
        let (Some(m), Some(n)) = (degree(p), degree(q)) else { return 0 };
        let (scale, negate) = match (p.len() - 1 - m, q.len() - 1 - n) {
            (0, 0) => (1, false),
            (0, lost) => (self.pow(p[m], lost as u64), false),
            (lost, 0) => (self.pow(q[n], lost as u64), lost * n % 2 == 1),
            _ => return 0,
        };
        let (long, short) = if m >= n { (&p[..=m], &q[..=n]) } else { (&q[..=n], &p[..=m]) };
        let value = unsafe {
            sys::_nmod_poly_resultant(
                long.as_ptr(),
                long.len() as i64,
                short.as_ptr(),
                short.len() as i64,
                self.modulus(),
            )
        };
        let value = self.mul(value, scale);
        if negate != (m < n && m * n % 2 == 1) { self.reduced(self.0.n - value) } else { value }
    }

    /// The polynomial that has these values at the powers of the square of `root`.
    pub fn interpolate(&self, root: u64, values: &[u64]) -> Vec<u64> {
        const FOR_INTERPOLATION: u64 = 2;
        let (mut coefficients, length) = (values.to_vec(), values.len() as i64);
        if length > 1 {
            let mut progression = MaybeUninit::zeroed();
            let progression = progression.as_mut_ptr();
            coefficients.fill(0);
            unsafe {
                sys::_nmod_geometric_progression_init_function(
                    progression,
                    root,
                    length,
                    self.modulus(),
                    FOR_INTERPOLATION,
                );
                sys::_nmod_poly_interpolate_geometric_nmod_vec_fast_precomp(
                    coefficients.as_mut_ptr(),
                    values.as_ptr(),
                    progression,
                    length,
                    self.modulus(),
                );
                sys::nmod_geometric_progression_clear(progression);
            }
        }
        coefficients
    }
}

/// Chinese remaindering for one list of primes.
pub(crate) struct Remainders {
    comb: sys::fmpz_comb_struct,
    scratch: sys::fmpz_comb_temp_struct,
    value: Fmpz,
}

impl Remainders {
    pub fn new(primes: &[u64]) -> Self {
        let (mut comb, mut scratch) = (MaybeUninit::zeroed(), MaybeUninit::zeroed());
        // SAFETY: the calls initialise both, which hold no pointer to themselves or to `primes`.
        unsafe {
            sys::fmpz_comb_init(comb.as_mut_ptr(), primes.as_ptr(), primes.len() as i64);
            sys::fmpz_comb_temp_init(scratch.as_mut_ptr(), comb.as_ptr());
            Self { comb: comb.assume_init(), scratch: scratch.assume_init(), value: Fmpz::default() }
        }
    }

    /// The integer nearest to zero that has these residues.
    pub(super) fn combine(&mut self, residues: &[u64]) -> &sys::fmpz {
        assert_eq!(residues.len() as i64, self.comb.num_primes);
        // SAFETY: all are initialised, and there is a residue for each prime.
        unsafe {
            sys::fmpz_multi_CRT_ui(&mut self.value.0, residues.as_ptr(), &self.comb, &mut self.scratch, 1)
        };
        &self.value.0
    }

    /// As [`combine`](Self::combine), for use outside FLINT.
    pub fn integer(&mut self, residues: &[u64]) -> rug::Integer {
        self.combine(residues);
        self.value.to_integer()
    }
}

impl Drop for Remainders {
    fn drop(&mut self) {
        // SAFETY: initialised, and not used again.
        unsafe {
            sys::fmpz_comb_temp_clear(&mut self.scratch);
            sys::fmpz_comb_clear(&mut self.comb);
        }
    }
}
