//! Resultants modulo a prime without division, which would cost more than all else at a low degree.
//!
//! A number `x` is held as `x R` with `R = 2^64`, so that a product is reduced by two more products (Montgomery 1985).

/// For an odd prime under `2^62`.
pub(super) struct Montgomery {
    prime: u64,
    /// Of the prime, modulo `R`.
    inverse: u64,
    pub one: u64,
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl Montgomery {
    pub fn new(prime: u64) -> Self {
        assert!(prime % 2 == 1 && prime < 1 << 62);
        // Each of Newton's steps doubles the correct bits, from 3.
        let inverse = (0..5).fold(prime, |x, _| x.wrapping_mul(2_u64.wrapping_sub(prime.wrapping_mul(x))));
        Self { prime, inverse, one: prime.wrapping_neg() % prime }
    }

    /// Divides by `R` a sum of up to four products.
    #[inline(always)]
    fn reduce(&self, sum: u128) -> u64 {
        let multiple = wide((sum as u64).wrapping_mul(self.inverse), self.prime);
        let difference = ((sum >> 64) as u64).wrapping_sub((multiple >> 64) as u64);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(wide(a, b))
    }

    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The resultant as a numerator and a denominator. The leading coefficients must not be zero. Both are overwritten.
    ///
    /// If `c` leads `b`, and `c^k a` leaves `r` on division by `b`, then `res(b, a) = res(b, r) / c^(k deg b - deg a + deg r)`.
    pub fn resultant<'a>(&self, mut a: &'a mut [u64], mut b: &'a mut [u64]) -> (u64, u64) {
        let (mut denominator, mut negate) = (self.one, false);
        while b.len() > 1 {
            let (m, n) = (a.len() - 1, b.len() - 1);
            negate ^= m * n % 2 == 1;
            if m >= n {
                self.pseudo_remainder(a, b);
                let Some(degree) = a[..n].iter().rposition(|&coefficient| coefficient != 0) else {
                    return (0, self.one);
                };
                denominator = self.mul(denominator, self.pow(b[n], ((m - n + 1) * n + degree - m) as u64));
                a = &mut a[..=degree];
            }
            std::mem::swap(&mut a, &mut b);
        }
        let numerator = self.pow(b[0], a.len() as u64 - 1);
        (if negate { self.prime - numerator } else { numerator }, denominator)
    }

    /// Leaves it in the low entries of `a`.
    fn pseudo_remainder(&self, a: &mut [u64], b: &[u64]) {
        let (n, leading) = (b.len() - 1, b[b.len() - 1]);
        let minus = |value: u64| self.prime - value;
        if a.len() == n + 2 {
            // The usual case, with both terms of the quotient in one pass.
            let (square, high) = (self.mul(leading, leading), minus(self.mul(leading, a[n + 1])));
            let low = self.reduce(wide(minus(leading), a[n]) + wide(a[n + 1], b[n - 1]));
            let mut previous = 0;
            for (entry, &divisor) in a[..n].iter_mut().zip(b) {
                *entry = self.reduce(wide(square, *entry) + wide(low, divisor) + wide(high, previous));
                previous = divisor;
            }
            return;
        }
        for top in (n..a.len()).rev() {
            let factor = minus(a[top]);
            let (below, rest) = a[..top].split_at_mut(top - n);
            below.iter_mut().for_each(|entry| *entry = self.mul(leading, *entry));
            for (entry, &divisor) in rest.iter_mut().zip(b) {
                *entry = self.reduce(wide(leading, *entry) + wide(factor, divisor));
            }
        }
    }

    /// Each quotient times `scale`, for one inversion in all.
    pub fn quotients(&self, fractions: &[(u64, u64)], scale: u64) -> Vec<u64> {
        let mut product = self.one;
        let before = |&(_, denominator): &(u64, u64)| {
            let next = self.mul(product, denominator);
            std::mem::replace(&mut product, next)
        };
        let mut values: Vec<_> = fractions.iter().map(before).collect();
        let mut inverse = self.mul(self.pow(product, self.prime - 2), scale);
        for (value, &(numerator, denominator)) in values.iter_mut().zip(fractions).rev() {
            *value = self.mul(self.mul(*value, numerator), inverse);
            inverse = self.mul(inverse, denominator);
        }
        values
    }
}
