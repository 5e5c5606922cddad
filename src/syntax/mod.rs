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
pub(crate) use spelling::{smtlib_names, smtlib_symbol};
pub(crate) use write::{formula_text, smtlib_formula, smtlib_polynomial};

use crate::control::{Limits, MAX_VARIABLES, with_stack};
use crate::error::Result;
use crate::problem::{Polynomial, Problem};
use crate::real::Allowance;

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
        Self::read_within(bytes, syntax, &Limits::default())
    }

    /// As [`read`](Self::read), under limits. It has at least 100 ms, even if the token has been cancelled.
    pub fn read_within(bytes: &[u8], syntax: Syntax, limits: &Limits) -> Result<Self> {
        let text = source::decode(bytes)?;
        Allowance::for_reading(limits).run(MAX_VARIABLES, |_| match syntax {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::{Rare, Watch, forcing};

    #[test]
    fn a_stop_at_any_checkpoint_leaves_a_problem_as_it_was() {
        let start = Problem::parse("formula: abs(x) + y > 1\nassume: x < y").unwrap();
        let tree = crate::Formula::from(&Problem::parse("exists t: t*z > sqrt(w)").unwrap());
        type Change<'a> = &'a dyn Fn(&mut Problem) -> Result<()>;
        let changes: [Change<'_>; 6] = [
            &|problem| problem.add_formula("define: p = x*u + 1\nformula: p > w"),
            &|problem| problem.add_formula("z > sqrt(w) and 0*v = x"),
            &|problem| problem.add_tree(&tree),
            &|problem| problem.set_variables("y < z < x"),
            &|problem| problem.declare_constraint("x*z - 1"),
            &|problem| problem.minimize("abs(x + z)"),
        ];
        for change in changes {
            let is_stopped = |&poll: &u64| {
                let mut problem = start.clone();
                let run = || Watch::run(&Limits::default(), |_| change(&mut problem));
                let is_stopped = forcing(&[Rare::CancelAtPoll(poll)], run).0.is_err();
                assert_eq!(is_stopped, format!("{problem:?}") == format!("{start:?}"), "at {poll}");
                is_stopped
            };
            assert!((0..).take_while(is_stopped).count() > 10);
        }
    }
}
