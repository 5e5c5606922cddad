//! Reading and writing: our own format, SMT-LIB and QEPCAD.

mod answers;
mod assume;
mod cad;
mod commands;
mod infix;
mod lexer;
mod numbers;
mod qepcad;
mod readable;
pub(crate) mod smtlib;
mod source;
mod spelling;
mod statements;
mod token;
mod words;
mod write;

use rug::Rational;

pub(crate) use cad::parse_names;
pub(crate) use source::Encoding;
pub(crate) use spelling::smtlib_symbol;
pub(crate) use write::formula_text;

use crate::control::with_stack;
use crate::error::Result;
use crate::problem::{Polynomial, Problem};

/// A format that problems are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Our own `.cad` files, or one bare formula.
    Cad,
    /// SMT-LIB 2, in the logics QF_NRA and NRA.
    SmtLib,
    /// QEPCAD B's input files.
    Qepcad,
}

impl Problem {
    /// Reads a `.cad` file, or one bare formula.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text.as_bytes(), Syntax::Cad)
    }

    /// Reads a file as it was saved: UTF-8, or UTF-16 or UTF-32, with any line ends.
    pub fn read(bytes: &[u8], syntax: Syntax) -> Result<Self> {
        let text = source::decode(bytes)?;
        with_stack(|| match syntax {
            Syntax::Cad => cad::read(&text),
            Syntax::SmtLib => smtlib::read(&text),
            Syntax::Qepcad => qepcad::read(&text),
        })
    }
}

impl Polynomial {
    /// Reads a polynomial with rational coefficients. Gives it times the least positive integer that clears
    /// their denominators, and that integer.
    pub fn parse(text: &str) -> Result<(Self, rug::Integer)> {
        let mut problem = Problem::default();
        problem.add_polynomials(text)?;
        match problem.entries.iter().flat_map(|entry| &entry.inputs).collect::<Vec<_>>()[..] {
            [only] => Ok((Self::from_poly(&only.numerator, &problem.variables), only.denominator.clone())),
            _ => Err(crate::Error::invalid("expected one polynomial")),
        }
    }
}

/// Reads a point such as `1/2, -0.25, 2^-10` as exact coordinates.
pub fn parse_point(text: &str) -> Result<Vec<Rational>> {
    let text = source::decode(text.as_bytes())?;
    with_stack(|| cad::point(&text))
}
