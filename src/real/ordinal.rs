//! Which root of a polynomial is meant.

/// "Root k" among the distinct real roots of a polynomial, counted from 1 as formulae and files count them.
/// A place in a list of roots is an `index`, from 0, and only this type converts between the two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ordinal(u32);

impl Ordinal {
    /// No root, for an end at infinity. It is the default.
    pub const NONE: Self = Self(0);
    pub const FIRST: Self = Self(1);
    pub const SECOND: Self = Self(2);

    #[inline]
    pub fn new(number: u32) -> Self {
        Self(number)
    }

    #[inline]
    pub fn of_index(index: usize) -> Self {
        Self(index as u32 + 1)
    }

    #[inline]
    pub fn get(self) -> u32 {
        self.0
    }

    /// The root's place in a list of all. It must not be [`NONE`](Self::NONE).
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize - 1
    }

    #[inline]
    pub fn is_some(self) -> bool {
        self != Self::NONE
    }

    /// Whether a polynomial with `count` roots has enough for this one.
    #[inline]
    pub fn is_within(self, count: usize) -> bool {
        self.0 as usize <= count
    }
}
