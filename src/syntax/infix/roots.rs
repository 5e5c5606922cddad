//! Root terms: ours, and those of Mathematica, SymPy, Maple and QEPCAD, which count in other ways.

use rug::Rational;

use super::super::token::{Kind, Token};
use super::super::words::Function;
use super::parser::{Level, Parser};
use super::value::{Placed, Value};
use crate::error::Result;
use crate::problem::{Fraction, Relation};
use crate::rewrite::{Term, indexed};

const COUNTING: &str = "roots are counted 1, 2, 3 and so on, from the lowest";

impl<'a> Parser<'a, '_, '_> {
    pub(super) fn root_call(&mut self, name: Token<'a>, function: Function) -> Result<Term> {
        let is_square = self.token.kind == Kind::Open(']');
        self.in_call(|parser| {
            let (mark, poly) = (parser.scope.mark(), parser.placed(Level::Sum)?);
            match function {
                Function::RootOf => parser.root_of(name, poly, mark),
                _ if is_square && name.text == "Root" => parser.mathematica_root(poly, mark),
                _ => parser.our_root(poly, mark),
            }
        })
    }

    /// The number of a root, counted from `first`, as one from 1.
    fn index(&mut self, first: u32) -> Result<u32> {
        let number = self.expect(Kind::Number, "the number of the root")?;
        let index =
            number.text.parse::<u32>().ok().and_then(|index| index.checked_sub(first)?.checked_add(1));
        index.ok_or_else(|| {
            self.error(number.at, if first == 0 { "SymPy counts roots 0, 1, 2 and so on" } else { COUNTING })
        })
    }

    /// `root(p, y, k)`, or `root(x, n)` for the n-th root.
    fn our_root(&mut self, poly: Placed, mark: usize) -> Result<Term> {
        let (at, poly) = (poly.1, self.as_term(poly)?);
        self.expect(Kind::Comma, "`,` and the variable, as in root(p, y, 1)")?;
        if self.token.kind == Kind::Number {
            let degree = self.term_at(Level::Sum)?;
            if degree.as_constant().is_some_and(|degree| degree > 1 && degree.numer().is_odd()) {
                self.note_principal_root(&poly, at)?;
            }
            return self.nth_root(&poly, &degree, at);
        }
        let variable = self.binder()?;
        self.release_unknown(variable, mark, at)?;
        self.expect(Kind::Comma, "`,` and the number of the root, as in root(p, y, 1)")?;
        let index = self.index(1)?;
        self.build(at, |builder| poly.root(builder, variable, index))
    }

    /// `Root[#1^3 - 2 &, k]` or `Root[x^3 - 2, k]`, with a last argument that only picks a method.
    fn mathematica_root(&mut self, poly: Placed, mark: usize) -> Result<Term> {
        let at = poly.1;
        if matches!(poly.0, Value::List(_)) {
            return Err(self
                .error(at, "only a root that is given by its number can be read, as in Root[#^3 - 2 &, 1]"));
        }
        let (poly, variable) = self.in_one_variable(poly, "#1", mark)?;
        self.expect(Kind::Comma, "`,` and the number of the root")?;
        let index = self.index(1)?;
        if self.accept(Kind::Comma)? {
            self.expect(Kind::Number, "0 or 1")?;
        }
        self.build(at, |builder| indexed::with_multiplicity(builder, &poly, variable, index))
    }

    /// A polynomial, and the variable that it is solved for: `usual` if it has that, or else its only one.
    fn in_one_variable(&mut self, poly: Placed, usual: &str, mark: usize) -> Result<(Fraction, usize)> {
        let (at, poly) = (poly.1, self.as_polynomial(poly)?);
        let support: Vec<_> = poly.numerator.support().collect();
        let variable =
            match (self.scope.variable(usual).filter(|variable| support.contains(variable)), &support[..]) {
                (Some(variable), _) | (None, &[variable]) => variable,
                _ => {
                    return Err(self
                        .error(at, "it is unclear which variable this is solved for; write root(p, y, k)"));
                }
            };
        self.release_unknown(variable, mark, at)?;
        Ok((poly, variable))
    }

    /// SymPy's `CRootOf(p, k)`, or Maple's `RootOf(p, selector)` in `_Z`.
    fn root_of(&mut self, name: Token<'a>, poly: Placed, mark: usize) -> Result<Term> {
        let (at, (poly, variable)) = (name.at, self.in_one_variable(poly, "_Z", mark)?);
        let is_maple = name.text == "RootOf" && self.scope.name(variable) == "_Z";
        if !self.accept(Kind::Comma)? {
            return Err(self.error(
                at,
                "this does not say which root is meant; add `index = real[k]` or an interval `a .. b`",
            ));
        }
        if self.accept_word("index")? {
            self.expect(Kind::Relation(Relation::EQUAL), "`=`")?;
            if let Some(index) = self.token.word().strip_prefix("real[") {
                let index = index.trim_end_matches(']').parse().ok().filter(|&index| index > 0);
                let index = index.ok_or_else(|| self.error(self.token.at, COUNTING))?;
                self.advance()?;
                return self.build(at, |builder| Term::from(poly).root(builder, variable, index));
            }
            let index = self.index(1)?;
            return self.build(at, |builder| indexed::by_argument(builder, &poly, variable, index));
        }
        let is_count = self.token.text.bytes().all(|byte| byte.is_ascii_digit())
            && self.ahead().next().is_some_and(|next| matches!(next.kind, Kind::Close(_)));
        if is_count && !is_maple {
            let index = self.index(0)?;
            return self.build(at, |builder| indexed::with_multiplicity(builder, &poly, variable, index));
        }
        let lower = self.rational()?;
        if !self.accept(Kind::Range)? {
            return self.build(at, |builder| indexed::nearest(builder, &poly, variable, &lower));
        }
        let upper = self.rational()?;
        self.build(at, |builder| indexed::between(builder, &poly, variable, &lower, &upper))
    }

    fn rational(&mut self) -> Result<Rational> {
        let at = self.token.at;
        let message =
            "expected `index = real[k]`, a real number near the root, or a real interval `a .. b` around it";
        self.term_at(Level::Sum)?.as_constant().ok_or_else(|| self.error(at, message))
    }

    /// QEPCAD's `_root_k p` after a variable and a relation. A negative `k` counts from the highest root.
    pub(super) fn indexed_root(&mut self, left: &Placed) -> Result<Placed> {
        let (variable, at) = (self.as_variable(left)?, self.advance()?.at);
        let from_above = self.accept(Kind::Minus)?;
        let index = self.index(1)?;
        let poly = self.placed(Level::Sum).and_then(|poly| self.as_polynomial(poly))?;
        let root = self.build(at, |builder| {
            if !from_above {
                return Term::from(poly).root(builder, variable, index);
            }
            let mirrored = Term::from(builder.variable(variable)?).negate(builder)?;
            mirrored
                .substituted(builder, &poly.numerator, variable)?
                .root(builder, variable, index)?
                .negate(builder)
        })?;
        Ok((Value::Term(root), at))
    }
}
