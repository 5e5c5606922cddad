//! Primes of at most 31 bits, and arithmetic modulo them.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::algebra::{Poly, next_prime, vectorised};
use crate::control::{Rare, Watch};

/// Ascending primes, from a start that depends on the equations alone.
pub(super) struct Primes(u32);

impl Primes {
    pub fn new(equations: &[Poly], watch: &Watch) -> Self {
        if watch.forces(Rare::SmallPrimes) {
            return Self(2);
        }
        // There are ten million primes from any start up to 2^31, more than a computation has memory for.
        Self((3 << 29) + (FxBuildHasher.hash_one(equations) % (1 << 28)) as u32)
    }

    pub fn take(&mut self) -> u32 {
        self.0 = next_prime(self.0);
        assert!(self.0 < 1 << 31);
        self.0
    }
}

#[inline(always)]
pub(super) fn product(a: u32, b: u32, prime: u32) -> u32 {
    (u64::from(a) * u64::from(b) % u64::from(prime)) as u32
}

/// It is 0 for 0.
pub(super) fn inverse(value: u32, prime: u32) -> u32 {
    let (mut remainders, mut factors) = ((prime, value), (0_i64, 1_i64));
    while remainders.1 != 0 {
        let quotient = remainders.0 / remainders.1;
        remainders = (remainders.1, remainders.0 - quotient * remainders.1);
        factors = (factors.1, factors.0 - i64::from(quotient) * factors.1);
    }
    factors.0.rem_euclid(prime.into()) as u32
}

/// Subtracts a product from a sum, which stays from 0 up to the `square` of the prime.
#[inline(always)]
pub(super) fn subtract(sum: &mut i64, a: u32, b: u32, square: i64) {
    let difference = sum.wrapping_sub((u64::from(a) * u64::from(b)) as i64);
    *sum = difference.wrapping_add(difference >> 63 & square);
}

pub(super) fn dot(a: &[u32], b: &[u32], prime: u32) -> u32 {
    let (high, low) = vectorised(
        #[inline(always)]
        || {
            let (mut high, mut low) = (0_u64, 0_u64);
            for (&a, &b) in a.iter().zip(b) {
                let product = u64::from(a) * u64::from(b);
                high = high.wrapping_add(product >> 32);
                low = low.wrapping_add(product & 0xffff_ffff);
            }
            (high, low)
        },
    );
    let prime = u64::from(prime);
    ((((high % prime) << 32) + low % prime) % prime) as u32
}
