//! The words of a proof: numbers, variables, and the names of what it has defined.

use rustc_hash::FxHashMap;

use crate::require;
use crate::{Charge, Condition, Int, Item, MAX_DEGREE, MAX_VARIABLES, Real, Refusal, Result, Variable, at_most};

/// Reads a part of an item's text, which must be digits.
pub fn count(item: Item, digits: &str) -> Result<usize> {
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(item.is_not("a natural number"));
    }
    digits.parse().map_err(|_| Refusal::too_large(format!("the number in {} is too large", item.brief())))
}

/// The number after the letter.
fn numbered(item: Item, text: &str, letter: char) -> Result<usize> {
    count(item, text.strip_prefix(letter).ok_or_else(|| item.is_not(&format!("a name such as {letter}1")))?)
}

pub fn variable(item: Item, text: &str) -> Result<Variable> {
    let number = numbered(item, text, 'v')?;
    at_most(number, MAX_VARIABLES, "the number of a variable")?;
    Ok(number as Variable)
}

pub fn integer(item: Item, text: &str) -> Result<Int> {
    match text.strip_prefix('-') {
        Some(digits) => Ok(-&item.natural(digits)?),
        None => item.natural(text),
    }
}

pub fn rational(item: Item) -> Result<Real> {
    let (above, below) = item.text().split_once('/').unwrap_or((item.text(), "1"));
    let (above, below) = (integer(item, above)?, item.natural(below)?);
    if below.sign().is_eq() {
        return Err(item.is_not("a positive denominator"));
    }
    Ok(Real::Rational(above, below))
}

/// Splits `v0^2` or `p4` into a name and a positive exponent.
pub fn power<'a>(item: Item<'a>) -> Result<(&'a str, u32)> {
    let Some((name, digits)) = item.text().split_once('^') else { return Ok((item.text(), 1)) };
    let exponent = count(item, digits)?;
    at_most(exponent, MAX_DEGREE, "an exponent")?;
    if exponent == 0 { Err(item.is_not("a positive exponent")) } else { Ok((name, exponent as u32)) }
}

/// What the names with one letter stand for.
pub struct Names<T> {
    letter: char,
    values: FxHashMap<usize, T>,
    charge: Charge,
}

impl<T> Names<T> {
    pub fn new(letter: char) -> Self {
        Names { letter, values: FxHashMap::default(), charge: Charge::default() }
    }

    pub fn number(&self, item: Item) -> Result<usize> {
        numbered(item, item.text(), self.letter)
    }

    /// The value holds this many bytes that it does not count itself.
    pub fn define(&mut self, number: usize, value: T, bytes: usize) -> Result<()> {
        self.charge.add(3 * size_of::<(usize, T)>() + bytes);
        require(Condition::NewName, self.values.insert(number, value).is_none())
    }

    /// Looks up a part of an item's text.
    pub fn get(&self, item: Item, text: &str) -> Result<&T> {
        let value = self.values.get(&numbered(item, text, self.letter)?);
        value.ok_or_else(|| Refusal::malformed(format!("{} is not defined", item.brief())))
    }
}
