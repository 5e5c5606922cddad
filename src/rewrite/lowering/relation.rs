//! Lowering one relation, with as few hidden variables as will do.

use rustc_hash::FxHashSet;

use super::signs::{Removal, Stop};
use super::symbols::{Meaning, Needs, Symbols};
use super::term::Term;
use crate::algebra::{Poly, Sign};
use crate::error::{Error, Result};
use crate::problem::{Builder, Formula, Fraction, Quantifier, Relation, RootOf};
use crate::real::Ordinal;

/// How many relations an attempt may go through: so many, and so many more for each symbol.
const ROOM: usize = 1000;
const ROOM_PER_SYMBOL: usize = 50;

/// The attempt from which on a symbol is hidden.
fn rank(meaning: &Meaning) -> usize {
    match meaning {
        Meaning::Root(..) => 0,
        Meaning::Radical(_, 5..) => 1,
        Meaning::Radical(..) => 2,
        Meaning::Inverse(_) => 4,
        _ => 3,
    }
}

/// A formula that is true just where both terms are defined and stand in this relation. Also gives the
/// polynomials that it tests, unless it has hidden variables.
pub(crate) fn lower(
    builder: &mut Builder,
    left: &Term,
    relation: Relation,
    right: &Term,
) -> Result<(Formula, Vec<Fraction>)> {
    if let (Term::Polynomial(left), Term::Polynomial(right)) = (left, right) {
        let (atom, difference) = builder.compare(left, relation, right)?;
        return Ok((atom, vec![difference]));
    }
    let (mut symbols, mut needs) = (Symbols::new(builder), Needs::new());
    let (left, right) =
        (symbols.flatten(builder, left, &mut needs)?, symbols.flatten(builder, right, &mut needs)?);
    let difference = builder.subtract(&left, &right)?.numerator;
    let formula = match section(&symbols, &difference, relation) {
        Some(atom) => atom,
        None => without_symbols(builder, &symbols, &needs, &difference, relation)?,
    };
    Ok(with_inputs(formula))
}

/// A formula that is true just where the term is defined and meets a `condition` on polynomials. That must not
/// change under a positive factor, and must be made of relations in the polynomial's own variables.
pub(crate) fn lower_condition(
    builder: &mut Builder,
    term: &Term,
    condition: impl FnOnce(&mut Builder, &Poly) -> Result<Formula>,
) -> Result<(Formula, Vec<Fraction>)> {
    let (mut symbols, mut needs) = (Symbols::new(builder), Needs::new());
    let poly = symbols.flatten(builder, term, &mut needs)?.numerator;
    let formula = condition(builder, &poly)?;
    if needs.is_empty() {
        return Ok(with_inputs(formula));
    }
    let zero = Poly::zero(poly.variables());
    let is_defined = without_symbols(builder, &symbols, &needs, &zero, Relation::EQUAL)?;
    let holds = formula
        .try_map_atoms(|atom| without_symbols(builder, &symbols, &needs, &atom.poly, atom.relation))?;
    Ok(with_inputs(Formula::and([is_defined, holds])))
}

/// False only if the form of the term shows that it is never negative.
pub(crate) fn may_be_negative(builder: &mut Builder, term: &Term) -> Result<bool> {
    let mut symbols = Symbols::new(builder);
    let poly = symbols.flatten(builder, term, &mut Needs::new())?;
    Ok(symbols.signs(&poly.numerator).holds(Sign::Negative))
}

/// The formula, and the polynomials that it tests unless it has hidden variables.
fn with_inputs(formula: Formula) -> (Formula, Vec<Fraction>) {
    let (mut inputs, mut seen) = (Vec::new(), FxHashSet::default());
    if !formula.has_quantifier() {
        let polys = formula.atoms().filter(|atom| seen.insert(&atom.poly));
        inputs.extend(polys.map(|atom| Fraction { numerator: atom.poly.clone(), denominator: 1.into() }));
    }
    (formula, inputs)
}

fn without_symbols(
    builder: &mut Builder,
    symbols: &Symbols,
    needs: &Needs,
    poly: &Poly,
    relation: Relation,
) -> Result<Formula> {
    let mut hidden = Needs::new();
    for symbol in symbols.all() {
        if let Meaning::Root(poly, ..) = symbols.meaning(symbol) {
            hidden.extend(poly.support().filter(|other| symbols.all().contains(other)));
        }
    }
    let mut ranks: Vec<_> = symbols.all().map(|symbol| rank(symbols.meaning(symbol))).chain([0]).collect();
    ranks.sort_unstable();
    ranks.dedup();
    for attempt in ranks {
        hidden.extend(symbols.all().filter(|&symbol| rank(symbols.meaning(symbol)) <= attempt));
        let count = symbols.all().len();
        let room = if hidden.len() == count { usize::MAX } else { ROOM + ROOM_PER_SYMBOL * count };
        let mut removal = Removal { builder, symbols, hidden: &hidden, room };
        let body = removal
            .defined(needs)
            .and_then(|domain| Ok(Formula::and([domain, removal.sign(poly, relation)?])));
        match body {
            Ok(body) => {
                let bound = body.free_variables().into_iter().filter(|variable| hidden.contains(variable));
                return Ok(Formula::quantified(Quantifier::Exists, bound.collect(), body));
            }
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::Stuck) => {}
        }
    }
    Err(Error::internal("a relation could not be lowered"))
}

/// The one atom for `y < root(p, y, k)`, if the relation is of that kind.
fn section(symbols: &Symbols, difference: &Poly, relation: Relation) -> Option<Formula> {
    let (symbol, ring) = (symbols.all().start, difference.variables());
    let (1, Meaning::Root(poly, own, index)) = (symbols.all().len(), symbols.meaning(symbol)) else {
        return None;
    };
    let variable = difference.support().next().filter(|&variable| variable < symbol)?;
    let compared = &Poly::variable(ring, symbol) - &Poly::variable(ring, variable);
    (difference.clone().normal_form() == compared && (variable == *own || poly.degree(variable) == 0)).then(
        || {
            Formula::root_atom(
                poly.renamed(ring, |other| if other == *own { variable } else { other }),
                relation.times(-difference.leading_sign()),
                RootOf { variable, ordinal: Ordinal::new(*index), if_missing: false },
            )
        },
    )
}
