//! The bytes of a saved decomposition. Each part of one says how it is [`Coded`], mostly by [`record!`].
//!
//! A change to any of them is a new format: see the formats in `decomposition/file.rs`. Reading checks every
//! length and position, so that no file can make it panic or take memory out of proportion.

use std::num::NonZeroU32;

use rug::integer::Order;
use rug::{Integer, Rational};
use smallvec::SmallVec;

use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Atom, Entry, Formula, Fraction, Invariance, Projection, Relation, RootOf, Shard};
use crate::real::Ordinal;

/// Formulae are the only lists that nest far, and lowering may deepen those past the limit on input.
const MAX_DEPTH: usize = 4000;
const MAX_DEGREE: usize = 1 << 24;

/// What a byte of a file may grow to, for the memory limit.
pub(crate) const GROWTH: usize = 8;

pub(crate) trait Coded: Sized {
    fn write(&self, out: &mut Vec<u8>);
    fn read(from: &mut Reader<'_>) -> Result<Self>;
}

pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    depth: usize,
    pub watch: &'a Watch,
    /// The ring of the polynomials, and the bound on the numbers of factors, once those have been read.
    pub variables: usize,
    pub factors: usize,
}

pub(crate) fn corrupted() -> Error {
    Error::invalid("the saved decomposition is corrupted")
}

pub(crate) fn require(holds: bool) -> Result<()> {
    if holds { Ok(()) } else { Err(corrupted()) }
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], watch: &'a Watch) -> Self {
        Self { bytes, depth: 0, watch, variables: 0, factors: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    #[inline]
    pub fn get<T: Coded>(&mut self) -> Result<T> {
        T::read(self)
    }

    #[inline]
    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.bytes.split_off(..count).ok_or_else(corrupted)
    }

    /// A number under `bound`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> Result<usize> {
        Some(self.get()?).filter(|&number| number < bound).ok_or_else(corrupted)
    }

    /// One that was written as a `usize`.
    #[inline]
    pub fn small(&mut self) -> Result<u32> {
        u32::try_from(self.get::<u64>()?).map_err(|_| corrupted())
    }

    /// A length, and then that many items, each of a byte or more.
    pub fn list<T, C: FromIterator<T>>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<C> {
        let count = self.below(self.bytes.len())?;
        self.depth += 1;
        require(self.depth <= MAX_DEPTH)?;
        let items = (0..count)
            .map(|at| if at % 256 == 255 { self.watch.poll() } else { Ok(()) }.and_then(|()| item(self)))
            .collect();
        self.depth -= 1;
        items
    }
}

/// What [`Reader::list`] reads.
pub(crate) fn write_list<T>(
    items: impl ExactSizeIterator<Item = T>,
    out: &mut Vec<u8>,
    mut item: impl FnMut(T, &mut Vec<u8>),
) {
    items.len().write(out);
    items.for_each(|each| item(each, out));
}

/// Codes a struct as all its fields in order. What follows `if` says whether one that was read is sound.
macro_rules! record {
    ($name:ident { $($field:ident),* } $(if $sound:expr)?) => {
        impl $crate::codec::Coded for $name {
            fn write(&self, out: &mut Vec<u8>) {
                $($crate::codec::Coded::write(&self.$field, out);)*
            }

            fn read(from: &mut $crate::codec::Reader<'_>) -> $crate::error::Result<Self> {
                let read = Self { $($field: from.get()?),* };
                $(
                    let sound: fn(&Self, &$crate::codec::Reader<'_>) -> bool = $sound;
                    $crate::codec::require(sound(&read, from))?;
                )?
                Ok(read)
            }
        }
    };
}

/// Codes an enum as its position in a list of all its variants, to which new ones are added at the end.
macro_rules! choice {
    ($name:ident { $($variant:ident),* }) => {
        impl $crate::codec::Coded for $name {
            fn write(&self, out: &mut Vec<u8>) {
                let ($(Self::$variant)|*) = self;
                out.extend([$(Self::$variant),*].iter().position(|known| known == self).map(|at| at as u8));
            }

            fn read(from: &mut $crate::codec::Reader<'_>) -> $crate::error::Result<Self> {
                let all = [$(Self::$variant),*];
                Ok(all[from.below(all.len())?])
            }
        }
    };
}

pub(crate) use {choice, record};

choice!(Sign { Negative, Zero, Positive });
choice!(Projection { Auto, McCallum, Lazard, Hong, Leading });
choice!(Invariance { Auto, Sign, Constraint, TruthTable, Local });

/// Seven bits a byte, from the lowest.
impl Coded for u64 {
    #[inline]
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 128 {
            out.push(rest as u8 | 128);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    #[inline]
    fn read(from: &mut Reader<'_>) -> Result<Self> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = from.take(1)?[0];
            value |= u64::from(byte & 127) << shift;
            if byte < 128 {
                return Ok(value);
            }
        }
        Err(corrupted())
    }
}

/// Codes a type by way of another.
macro_rules! by_way_of {
    ($name:ty, |$value:ident| $written:expr, |$from:ident| $read:expr) => {
        impl Coded for $name {
            #[inline]
            fn write(&self, out: &mut Vec<u8>) {
                let $value = self;
                $written.write(out);
            }

            #[inline]
            fn read($from: &mut Reader<'_>) -> Result<Self> {
                $read
            }
        }
    };
}

const SIGNS: [Sign; 3] = [Sign::Negative, Sign::Zero, Sign::Positive];

by_way_of!(usize, |number| *number as u64, |from| Self::try_from(from.get::<u64>()?)
    .map_err(|_| corrupted()));
by_way_of!(bool, |truth| usize::from(*truth), |from| Ok(from.below(2)? == 1));
// In a record, every `u32` is the number of a factor. Others go by way of `usize`.
by_way_of!(u32, |factor| *factor as usize, |from| Ok(from.below(from.factors)? as Self));
by_way_of!(NonZeroU32, |number| number.get() as usize, |from| Self::new(from.small()?).ok_or_else(corrupted));
by_way_of!(Shard, |shard| (shard.index as usize, shard.count as usize), |from| {
    Some(Self { index: from.small()?, count: from.small()? })
        .filter(|shard| shard.check().is_ok())
        .ok_or_else(corrupted)
});
by_way_of!(RootOf, |root| (root.variable, (root.ordinal.get() as usize, root.if_missing)), |from| {
    Ok(Self {
        variable: from.below(from.variables)?,
        ordinal: Ordinal::new(from.get::<NonZeroU32>()?.get()),
        if_missing: from.get()?,
    })
});
by_way_of!(
    Relation,
    |relation| (0..3).map(|bit| usize::from(relation.holds(SIGNS[bit])) << bit).sum::<usize>(),
    |from| {
        let bits = from.below(8)?;
        Ok((0..3)
            .filter(|bit| bits >> bit & 1 == 1)
            .fold(Self::NEVER, |all, bit| all.or(Self::only(SIGNS[bit]))))
    }
);
by_way_of!(Rational, |value| value.clone().into_numer_denom(), |from| {
    let (numerator, denominator): (Integer, Integer) = from.get()?;
    require(denominator > 0).map(|()| (numerator, denominator).into())
});
// With the bytes reversed, a short dyadic number is a small one.
by_way_of!(f64, |value| value.to_bits().swap_bytes(), |from| Ok(Self::from_bits(
    from.get::<u64>()?.swap_bytes()
)));

impl Coded for String {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        out.extend(self.bytes());
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        let length = from.get()?;
        Self::from_utf8(from.take(length)?.into()).map_err(|_| corrupted())
    }
}

impl Coded for Integer {
    fn write(&self, out: &mut Vec<u8>) {
        let digits = self.to_digits::<u8>(Order::Lsf);
        (2 * digits.len() + usize::from(self.is_negative())).write(out);
        out.extend(digits);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        let head: usize = from.get()?;
        let magnitude = Self::from_digits(from.take(head / 2)?, Order::Lsf);
        Ok(if head % 2 == 1 { -magnitude } else { magnitude })
    }
}

impl Coded for Poly {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(0..self.term_count(), out, |term, out| {
            self.term_exponents(term).iter().for_each(|&exponent| (exponent as usize).write(out));
            self.term_coefficient(term).write(out);
        });
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        let terms: Vec<_> = from.list(|from| {
            let exponents = (0..from.variables).map(|_| Ok(from.below(MAX_DEGREE)? as u32));
            Ok((exponents.collect::<Result<_>>()?, from.get()?))
        })?;
        Ok(Self::from_terms(from.variables, terms))
    }
}

record!(Fraction { numerator, denominator } if |fraction, _| fraction.denominator > 0);
record!(Entry { formula, inputs, constraints });

/// A formula without quantifiers. A constant is a junction of no parts.
impl Coded for Formula {
    fn write(&self, out: &mut Vec<u8>) {
        debug_assert!(!matches!(self, Self::Quantified(..)));
        matches!(self, Self::Atom(_)).write(out);
        if let Self::Atom(Atom { poly, relation, root }) = self {
            poly.write(out);
            (*relation, *root).write(out);
        } else {
            matches!(self, Self::And(_) | Self::Const(true)).write(out);
            write_list(self.children().iter(), out, Self::write);
        }
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        if !from.get::<bool>()? {
            let is_conjunction = from.get()?;
            return Ok(Self::junction(is_conjunction, from.get::<Vec<_>>()?));
        }
        let poly: Poly = from.get()?;
        Ok(match from.get()? {
            (relation, None) => Self::atom(poly, relation),
            (relation, Some(root)) => Self::root_atom(poly, relation, root),
        })
    }
}

impl<T: Coded> Coded for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        from.get::<bool>()?.then(|| from.get()).transpose()
    }
}

impl<A: Coded, B: Coded> Coded for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        Ok((from.get()?, from.get()?))
    }
}

impl<T: Coded> Coded for std::sync::Arc<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        from.get().map(Self::new)
    }
}

impl<T: Coded> Coded for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self.iter(), out, T::write);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        from.list(Reader::get)
    }
}

impl<T: Coded, const N: usize> Coded for SmallVec<[T; N]> {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self.iter(), out, T::write);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        from.list(Reader::get)
    }
}

impl Coded for rustc_hash::FxHashSet<u32> {
    fn write(&self, out: &mut Vec<u8>) {
        let mut sorted: Vec<_> = self.iter().copied().collect();
        sorted.sort_unstable();
        sorted.write(out);
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        from.list(Reader::get)
    }
}
