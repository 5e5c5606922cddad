//! All that is used of FLINT, and all `unsafe` code: integers, balls, and some operations on polynomials.
//!
//! Each type owns one initialised FLINT value, which it clears when dropped. Each call gets pointers to such values.

use std::cmp::Ordering;
use std::ffi::CString;
use std::hash::{Hash, Hasher};
use std::mem::zeroed;
use std::ops::{AddAssign, Mul, Neg};

use flint3_sys::*;
use gmp_mpfr_sys as _;
use smallvec::SmallVec;

/// Frees what FLINT keeps for this thread.
pub fn free_caches() {
    unsafe { flint_cleanup() }
}

/// An integer.
#[derive(Debug, Default)]
pub struct Int(fmpz);

impl Int {
    pub const ZERO: Int = Int(0);
    pub const ONE: Int = Int(1);

    fn made_by(write: impl FnOnce(*mut fmpz)) -> Int {
        let mut result = Int::ZERO;
        write(&mut result.0);
        result
    }

    /// FLINT keeps such a value in the word itself.
    fn is_small(&self) -> bool {
        self.0 >> 62 != 1
    }

    /// Reads decimal digits, with nothing else.
    pub fn from_digits(digits: &str) -> Option<Int> {
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if let Ok(small) = digits.parse::<i64>() {
            return Some(small.into());
        }
        let digits = CString::new(digits).ok()?;
        Some(Int::made_by(|z| _ = unsafe { fmpz_set_str(z, digits.as_ptr(), 10) }))
    }

    pub fn sign(&self) -> Ordering {
        if self.is_small() { self.0.cmp(&0) } else { unsafe { fmpz_sgn(&self.0) }.cmp(&0) }
    }

    pub fn bits(&self) -> usize {
        unsafe { fmpz_bits(&self.0) as usize }
    }

    pub fn gcd(&self, other: &Int) -> Int {
        Int::made_by(|z| unsafe { fmpz_gcd(z, &self.0, &other.0) })
    }

    pub fn pow(&self, exponent: u32) -> Int {
        Int::made_by(|z| unsafe { fmpz_pow_ui(z, &self.0, exponent.into()) })
    }

    /// The quotient by a divisor.
    pub fn over(&self, divisor: &Int) -> Int {
        assert!(divisor.sign().is_ne());
        Int::made_by(|z| unsafe { fmpz_divexact(z, &self.0, &divisor.0) })
    }
}

impl From<i64> for Int {
    fn from(value: i64) -> Int {
        Int::made_by(|z| unsafe { fmpz_set_si(z, value) })
    }
}

impl Clone for Int {
    fn clone(&self) -> Int {
        if self.is_small() { Int(self.0) } else { Int::made_by(|z| unsafe { fmpz_set(z, &self.0) }) }
    }
}

impl Drop for Int {
    fn drop(&mut self) {
        if !self.is_small() {
            unsafe { fmpz_clear(&mut self.0) }
        }
    }
}

impl PartialEq for Int {
    fn eq(&self, other: &Int) -> bool {
        if self.is_small() { self.0 == other.0 } else { unsafe { fmpz_equal(&self.0, &other.0) != 0 } }
    }
}

impl Eq for Int {}

impl Hash for Int {
    fn hash<H: Hasher>(&self, state: &mut H) {
        const PRIME: u64 = (1 << 61) - 1;
        state.write_u64(if self.is_small() { self.0 as u64 } else { unsafe { fmpz_fdiv_ui(&self.0, PRIME) } });
    }
}

impl AddAssign<&Int> for Int {
    fn add_assign(&mut self, other: &Int) {
        let this = &raw mut self.0;
        unsafe { fmpz_add(this, this, &other.0) }
    }
}

impl Mul for &Int {
    type Output = Int;
    fn mul(self, other: &Int) -> Int {
        Int::made_by(|z| unsafe { fmpz_mul(z, &self.0, &other.0) })
    }
}

impl Neg for &Int {
    type Output = Int;
    fn neg(self) -> Int {
        Int::made_by(|z| unsafe { fmpz_neg(z, &self.0) })
    }
}

/// A number of bits to round to.
pub type Precision = i64;
/// No rounding, for sums and products of balls that are points.
pub const EXACT: Precision = i64::MAX;

/// An interval of real numbers. The result of an operation holds its result for all numbers of the operands.
pub struct Ball(arb_struct);

macro_rules! ball_operations {
    ($($name:ident: $function:ident),*) => {$(
        pub fn $name(&self, other: &Ball, precision: Precision) -> Ball {
            Ball::made_by(|z| unsafe { $function(z, &self.0, &other.0, precision) })
        }
    )*};
}

impl Ball {
    pub fn zero() -> Ball {
        // This is what arb_init writes.
        Ball(unsafe { zeroed() })
    }

    fn made_by(write: impl FnOnce(*mut arb_struct)) -> Ball {
        let mut result = Ball::zero();
        write(&mut result.0);
        result
    }

    pub fn point(value: &Int) -> Ball {
        Ball::made_by(|z| unsafe { arb_set_fmpz(z, &value.0) })
    }

    // The hull holds both balls, and all between them.
    ball_operations!(add: arb_add, sub: arb_sub, mul: arb_mul, div: arb_div, hull: arb_union);

    pub fn pow(&self, exponent: u32, precision: Precision) -> Ball {
        Ball::made_by(|z| unsafe { arb_pow_ui(z, &self.0, exponent.into(), precision) })
    }

    pub fn add_product(&mut self, a: &Ball, b: &Ball, precision: Precision) {
        unsafe { arb_addmul(&mut self.0, &a.0, &b.0, precision) }
    }

    /// The product with 2 to this power.
    pub fn shifted(&self, exponent: i64) -> Ball {
        Ball::made_by(|z| unsafe { arb_mul_2exp_si(z, &self.0, exponent) })
    }

    /// The middle, as a point.
    pub fn middle(&self) -> Ball {
        Ball::made_by(|z| unsafe { arb_get_mid_arb(z, &self.0) })
    }

    /// The sign, if all its numbers have the same.
    pub fn sign(&self) -> Option<Ordering> {
        match unsafe { arb_sgn_nonzero(&self.0) } {
            0 => (unsafe { arb_is_zero(&self.0) } != 0).then_some(Ordering::Equal),
            sign => Some(sign.cmp(&0)),
        }
    }

    /// Whether all its numbers are less than all of the other's.
    pub fn is_below(&self, other: &Ball) -> bool {
        unsafe { arb_lt(&self.0, &other.0) != 0 }
    }

    /// An e such that no absolute value in the ball is above 2^e.
    pub fn log2_bound(&self) -> i64 {
        let bound = Ball::made_by(|z| unsafe { arb_get_abs_ubound_arf(&raw mut (*z).mid, &self.0, 30) });
        unsafe { arf_abs_bound_lt_2exp_si(&bound.0.mid) }
    }
}

impl Clone for Ball {
    fn clone(&self) -> Ball {
        Ball::made_by(|z| unsafe { arb_set(z, &self.0) })
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        unsafe { arb_clear(&mut self.0) }
    }
}

/// Variables with their positive exponents, the greatest variable first.
pub type Monomial = SmallVec<[(u32, u32); 3]>;
pub type Term = (Monomial, Int);

/// The polynomials over the integers in some variables.
pub struct Ring {
    context: fmpz_mpoly_ctx_struct,
    /// The greatest first.
    variables: Vec<u32>,
}

pub struct Element<'a>(fmpz_mpoly_struct, &'a Ring);

impl Ring {
    pub fn new(mut variables: Vec<u32>) -> Ring {
        variables.sort_unstable_by(|a, b| b.cmp(a));
        variables.dedup();
        let mut context = unsafe { zeroed() };
        unsafe { fmpz_mpoly_ctx_init(&mut context, variables.len().max(1) as slong, ordering_t_ORD_LEX) };
        Ring { context, variables }
    }

    fn index(&self, variable: u32) -> usize {
        self.variables.binary_search_by(|other| variable.cmp(other)).expect("a variable of the ring")
    }

    fn zero(&self) -> Element<'_> {
        let mut zero = unsafe { zeroed() };
        unsafe { fmpz_mpoly_init(&mut zero, &self.context) };
        Element(zero, self)
    }

    /// The terms must be nonzero, with falling monomials.
    pub fn element(&self, terms: &[Term]) -> Element<'_> {
        let mut result = self.zero();
        let mut exponents = vec![0; self.variables.len().max(1)];
        for (monomial, coefficient) in terms {
            exponents.fill(0);
            monomial.iter().for_each(|&(variable, exponent)| exponents[self.index(variable)] = exponent.into());
            unsafe { fmpz_mpoly_push_term_fmpz_ui(&mut result.0, &coefficient.0, exponents.as_ptr(), &self.context) };
        }
        result
    }
}

type Raw = fmpz_mpoly_struct;
type Context = fmpz_mpoly_ctx_struct;

impl<'a> Element<'a> {
    pub fn terms(&self) -> Vec<Term> {
        let ring = self.1;
        let mut exponents = vec![0; ring.variables.len().max(1)];
        let term = |index| {
            unsafe { fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), &self.0, index, &ring.context) };
            let powers = ring.variables.iter().zip(&exponents).filter(|power| *power.1 > 0);
            let monomial = powers.map(|(&v, &e)| (v, u32::try_from(e).expect("a bounded degree"))).collect();
            (monomial, Int::made_by(|z| unsafe { fmpz_mpoly_get_term_coeff_fmpz(z, &self.0, index, &ring.context) }))
        };
        (0..self.0.length).map(term).collect()
    }

    /// The result of an operation that says whether it has one.
    fn with(&self, other: &Self, write: impl FnOnce(*mut Raw, &Raw, &Raw, &Context) -> i32) -> Option<Self> {
        assert!(std::ptr::eq(self.1, other.1));
        let mut result = self.1.zero();
        (write(&mut result.0, &self.0, &other.0, &self.1.context) != 0).then_some(result)
    }

    pub fn product(&self, other: &Self) -> Option<Self> {
        self.with(other, |z, a, b, ring| {
            unsafe { fmpz_mpoly_mul(z, a, b, ring) };
            1
        })
    }

    pub fn exact_quotient(&self, other: &Self) -> Option<Self> {
        self.with(other, |z, a, b, ring| if b.length == 0 { 0 } else { unsafe { fmpz_mpoly_divides(z, a, b, ring) } })
    }

    pub fn gcd(&self, other: &Self) -> Option<Self> {
        self.with(other, |z, a, b, ring| unsafe { fmpz_mpoly_gcd(z, a, b, ring) })
    }

    pub fn resultant(&self, other: &Self, variable: u32) -> Option<Self> {
        let index = self.1.index(variable) as slong;
        self.with(other, |z, a, b, ring| unsafe { fmpz_mpoly_resultant(z, a, b, index, ring) })
    }

    /// The irreducible factors that are not constant, each once.
    pub fn factors(&self) -> Option<Vec<Self>> {
        let context = &self.1.context;
        unsafe {
            let mut list = zeroed();
            fmpz_mpoly_factor_init(&mut list, context);
            let found = fmpz_mpoly_factor(&mut list, &self.0, context) != 0;
            let factor = |index| {
                let mut factor = self.1.zero();
                fmpz_mpoly_set(&mut factor.0, list.poly.add(index), context);
                factor
            };
            let factors = found.then(|| (0..list.num as usize).map(factor).collect());
            fmpz_mpoly_factor_clear(&mut list, context);
            factors
        }
    }
}

impl Drop for Element<'_> {
    fn drop(&mut self) {
        unsafe { fmpz_mpoly_clear(&mut self.0, &self.1.context) }
    }
}

impl Drop for Ring {
    fn drop(&mut self) {
        unsafe { fmpz_mpoly_ctx_clear(&mut self.context) }
    }
}
