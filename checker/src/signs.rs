//! Sets of signs. A sign is how a number compares with zero.

use std::cmp::Ordering::{self, Equal, Greater, Less};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Signs = Signs(0);
    pub const MINUS: Signs = Signs(1);
    pub const ZERO: Signs = Signs(2);
    pub const PLUS: Signs = Signs(4);
    pub const ANY: Signs = Signs(7);

    pub fn only(sign: Ordering) -> Signs {
        match sign {
            Less => Signs::MINUS,
            Equal => Signs::ZERO,
            Greater => Signs::PLUS,
        }
    }

    pub fn has(self, sign: Ordering) -> bool {
        self.and(Signs::only(sign)) != Signs::NONE
    }

    pub fn is_within(self, other: Signs) -> bool {
        self.and(other) == self
    }

    pub fn and(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }

    pub fn complement(self) -> Signs {
        Signs(self.0 ^ Signs::ANY.0)
    }

    /// The signs of a b^exponent, where a has one of these signs and b one of `other`. The exponent is positive.
    pub fn times_power(self, other: Signs, exponent: u32) -> Signs {
        let members = |signs: Signs| [Less, Equal, Greater].into_iter().filter(move |&sign| signs.has(sign));
        let mut product = Signs::NONE;
        for a in members(self) {
            for b in members(other) {
                product.0 |= Signs::only((a as i8 * (b as i8).pow(exponent)).cmp(&0)).0;
            }
        }
        product
    }

    pub fn times(self, sign: Ordering) -> Signs {
        self.times_power(Signs::only(sign), 1)
    }
}
