//! FLINT's algebraic numbers: a second route to roots and signs, which shares no code with ours.

use std::ffi::CString;
use std::mem::MaybeUninit;

use flint3_sys as sys;
use subcad::{Integer, Polynomial, Rational, Real, Sign};

#[repr(transparent)]
pub struct Qqbar(sys::qqbar_struct);

fn with_fmpz<T>(value: &Integer, job: impl FnOnce(&sys::fmpz) -> T) -> T {
    let (mut number, digits) = (0, CString::new(value.to_string()).unwrap());
    unsafe { sys::fmpz_set_str(&mut number, digits.as_ptr(), 10) };
    let result = job(&number);
    unsafe { sys::fmpz_clear(&mut number) };
    result
}

impl Qqbar {
    fn build(fill: impl FnOnce(*mut sys::qqbar_struct)) -> Self {
        let mut raw = MaybeUninit::uninit();
        unsafe { sys::qqbar_init(raw.as_mut_ptr()) };
        fill(raw.as_mut_ptr());
        Self(unsafe { raw.assume_init() })
    }

    pub fn rational(value: &Rational) -> Self {
        let [a, b] = [value.numer(), value.denom()]
            .map(|part| with_fmpz(part, |part| Self::build(|raw| unsafe { sys::qqbar_set_fmpz(raw, part) })));
        Self::build(|raw| unsafe { sys::qqbar_div(raw, &a.0, &b.0) })
    }

    /// All the complex roots of a polynomial that is not zero.
    pub fn roots(coefficients: &[Integer]) -> Vec<Self> {
        unsafe {
            let mut poly = MaybeUninit::uninit();
            sys::fmpz_poly_init(poly.as_mut_ptr());
            for (power, coefficient) in (0..).zip(coefficients) {
                with_fmpz(coefficient, |coefficient| {
                    sys::fmpz_poly_set_coeff_fmpz(poly.as_mut_ptr(), power, coefficient)
                });
            }
            let mut roots: Vec<_> = (1..poly.assume_init_ref().length).map(|_| Self::build(|_| ())).collect();
            sys::qqbar_roots_fmpz_poly(roots.as_mut_ptr().cast(), poly.as_ptr(), 0);
            sys::fmpz_poly_clear(poly.as_mut_ptr());
            roots
        }
    }

    /// The distinct real roots, ascending, of a polynomial that is not zero.
    pub fn real_roots(coefficients: &[Integer]) -> Vec<Self> {
        let mut roots = Self::roots(coefficients);
        roots.retain(|root| unsafe { sys::qqbar_sgn_im(&root.0) } == 0);
        roots.sort_by(Self::order);
        roots.dedup_by(|a, b| a.order(b).is_eq());
        roots
    }

    /// Also checks that the interval isolates.
    pub fn of(value: &Real) -> Self {
        let value = value.with_limits(&Default::default());
        let (lower, upper) = value.isolating_interval().unwrap();
        let mut roots = Self::real_roots(value.minimal_polynomial().unwrap());
        roots.retain(|root| {
            Self::rational(lower).order(root).is_le() && root.order(&Self::rational(upper)).is_le()
        });
        assert_eq!(roots.len(), 1);
        roots.remove(0)
    }

    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        unsafe { sys::qqbar_cmp_re(&self.0, &other.0) }.cmp(&0)
    }

    /// The sum, difference, product or quotient.
    pub fn operate(&self, operator: char, other: &Self) -> Self {
        let operations = [sys::qqbar_add, sys::qqbar_sub, sys::qqbar_mul, sys::qqbar_div];
        Self::build(|raw| unsafe { operations["+-*/".find(operator).unwrap()](raw, &self.0, &other.0) })
    }

    pub fn sign(&self) -> Sign {
        unsafe { sys::qqbar_sgn_re(&self.0) }.cmp(&0).into()
    }

    /// How the absolute value stands to 1.
    pub fn size(&self) -> std::cmp::Ordering {
        unsafe { sys::qqbar_cmpabs(&self.0, &Self::rational(&1.into()).0) }.cmp(&0)
    }

    /// The root of this degree of a number that is not negative.
    pub fn root(&self, degree: u32) -> Self {
        Self::build(|raw| unsafe { sys::qqbar_root_ui(raw, &self.0, degree.into()) })
    }

    pub fn degree(&self) -> usize {
        self.0.poly.length as usize - 1
    }

    pub fn sign_of(poly: &Polynomial, point: &[Self]) -> Sign {
        let mut sum = Self::build(|_| ());
        for (exponents, coefficient) in poly.terms() {
            let mut term = Self::rational(&coefficient.into());
            for (value, &exponent) in point.iter().zip(exponents) {
                let power = Self::build(|raw| unsafe { sys::qqbar_pow_ui(raw, &value.0, exponent.into()) });
                term = Self::build(|raw| unsafe { sys::qqbar_mul(raw, &term.0, &power.0) });
            }
            sum = Self::build(|raw| unsafe { sys::qqbar_add(raw, &sum.0, &term.0) });
        }
        unsafe { sys::qqbar_sgn_re(&sum.0) }.cmp(&0).into()
    }
}

impl Drop for Qqbar {
    fn drop(&mut self) {
        unsafe { sys::qqbar_clear(&mut self.0) }
    }
}
