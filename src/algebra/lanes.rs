//! A few `f64`s that are worked on side by side, with the widest vector instructions that the processor has.
//!
//! Each lane is rounded as a lone number would be, and nothing is fused. So no result depends on the processor.

use std::array::from_fn;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Not, Sub};

#[derive(Clone, Copy)]
pub(crate) struct Lanes<const N: usize>(pub [f64; N]);

/// For each lane, all bits or none.
#[derive(Clone, Copy)]
pub(crate) struct Mask<const N: usize>([u64; N]);

/// Runs `job`, compiled for AVX2 if the processor has that. Only what is inlined into it gains.
#[inline(always)]
pub(crate) fn vectorised<T>(job: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(job: impl FnOnce() -> T) -> T {
            job()
        }
        // SAFETY: the processor has it.
        return unsafe { with_avx2(job) };
    }
    job()
}

macro_rules! lanewise {
    ($type:ident: $($operator:ident $method:ident),*) => {$(
        impl<const N: usize> $operator for $type<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}

lanewise!(Lanes: Add add, Sub sub, Mul mul, Div div);
lanewise!(Mask: BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<const N: usize> Lanes<N> {
    #[inline(always)]
    pub fn all(value: f64) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(from_fn(|lane| self.0[lane].abs()))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(from_fn(|lane| self.0[lane].sqrt()))
    }

    /// False for NaN.
    #[inline(always)]
    pub fn below(self, other: Self) -> Mask<N> {
        Mask(from_fn(|lane| if self.0[lane] < other.0[lane] { u64::MAX } else { 0 }))
    }

    /// False for NaN.
    #[inline(always)]
    pub fn at_most(self, other: Self) -> Mask<N> {
        Mask(from_fn(|lane| if self.0[lane] <= other.0[lane] { u64::MAX } else { 0 }))
    }
}

impl<const N: usize> Mask<N> {
    pub const NONE: Self = Self([0; N]);

    #[inline(always)]
    pub fn select(self, set: Lanes<N>, clear: Lanes<N>) -> Lanes<N> {
        let bits =
            |lane: usize| self.0[lane] & set.0[lane].to_bits() | !self.0[lane] & clear.0[lane].to_bits();
        Lanes(from_fn(|lane| f64::from_bits(bits(lane))))
    }

    #[inline(always)]
    pub fn is_full(self) -> bool {
        self.0.iter().fold(u64::MAX, |all, lane| all & lane) != 0
    }
}

impl<const N: usize> Not for Mask<N> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(from_fn(|lane| !self.0[lane]))
    }
}
