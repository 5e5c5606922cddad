//! The formulae in terms of factors, to be evaluated on cells of any level.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::algebra::{Poly, Sign};
use crate::codec::{Coded, Reader, record};
use crate::problem::{Formula, Relation, RootOf};
use crate::projection::{FactorId, Factored, Factors, has_no_zero};

/// The most equations at one level whose resultants are followed further down.
const MAX_EQUATIONS: usize = 6;

enum Node {
    Const(bool),
    Sign(usize, Relation),
    Root(usize, Relation, RootOf),
    /// True for a conjunction.
    Junction(bool, Vec<Node>),
}

/// A formula, or one disjunct of it.
pub(crate) struct Clause {
    formula: usize,
    node: Node,
    /// Where the clause is true, some factor of each of these sets is zero.
    equations: Vec<Vec<FactorId>>,
}

impl Clause {
    /// `inputs` numbers the polynomials of `body`, which has no quantifier.
    pub fn new(
        formula: usize,
        body: &Formula,
        inputs: &FxHashMap<Arc<Poly>, usize>,
        equations: Vec<Vec<FactorId>>,
        factors: &Factors,
    ) -> Self {
        Self { formula, node: compile(body, inputs), equations: with_resultants(equations, factors) }
    }
}

fn compile(formula: &Formula, inputs: &FxHashMap<Arc<Poly>, usize>) -> Node {
    match formula {
        Formula::Const(value) => Node::Const(*value),
        Formula::Atom(atom) => match atom.root {
            None => Node::Sign(inputs[&atom.poly], atom.relation),
            Some(root) => Node::Root(inputs[&atom.poly], atom.relation, root),
        },
        _ => Node::Junction(
            matches!(formula, Formula::And(_)),
            formula.children().iter().map(|part| compile(part, inputs)).collect(),
        ),
    }
}

/// Adds what pairs of equations imply lower down: where two polynomials vanish, their resultant does.
pub(super) fn with_resultants(mut equations: Vec<Vec<FactorId>>, factors: &Factors) -> Vec<Vec<FactorId>> {
    for level in (1..factors.variables()).rev() {
        let level_of =
            |equation: &Vec<FactorId>| equation.iter().map(|&factor| factors[factor].level()).max();
        let mut here: Vec<_> =
            equations.iter().filter(|equation| level_of(equation) == Some(level)).cloned().collect();
        here.sort_by_key(Vec::len);
        here.truncate(MAX_EQUATIONS);
        for (at, second) in here.iter().enumerate() {
            let implied = here[..at].iter().filter_map(|first| {
                let [(top, mut implied), (other_top, lower)] = [first, second].map(|equation| {
                    equation.iter().partition::<Vec<FactorId>, _>(|&&factor| factors[factor].level() == level)
                });
                implied.extend(lower);
                for (&a, &b) in top.iter().flat_map(|a| other_top.iter().map(move |b| (a, b))) {
                    implied.extend((a != b).then(|| factors.resultant(a, b))??);
                }
                implied.sort_unstable();
                implied.dedup();
                Some(implied)
            });
            for implied in implied {
                if !equations.contains(&implied) {
                    equations.push(implied);
                }
            }
        }
    }
    equations
}

pub(crate) struct Matrix {
    /// Every polynomial that a clause or the caller asks about.
    pub inputs: Vec<Factored>,
    /// The inputs whose signs a cell reports.
    pub listed: Vec<usize>,
    pub clauses: Vec<Clause>,
    /// The problem is false where this is, whatever the clauses say. Cells do not report it.
    pub guard: Option<Clause>,
    /// With none, the problem is true everywhere.
    pub formulas: usize,
}

/// What evaluation may ask about the current cell.
pub(super) trait Cell {
    /// By factor, or `None` if it is not known here.
    fn signs(&self) -> &[Option<Sign>];
    /// Whether the constraints are shown to fail all over it.
    fn is_excluded(&self) -> bool;
    /// How the cell stands to a root of the polynomial: `None` if that is not known, and `Some(None)`
    /// if there is no such root.
    fn side(&self, poly: &Factored, root: RootOf) -> Option<Option<Sign>>;
}

impl Factored {
    /// The signs that the product may have.
    #[inline(always)]
    pub(super) fn possible_signs(&self, signs: &[Option<Sign>]) -> Relation {
        self.factors.iter().fold(Relation::only(self.sign), |product, &(factor, odd)| {
            product.times_power(signs[factor as usize], odd)
        })
    }
}

impl Matrix {
    /// The truth of the problem on the cylinder over a cell, if it is the same throughout.
    #[inline]
    pub(super) fn truth(&self, cell: &impl Cell) -> Option<bool> {
        let guard = self.guard_truth(cell);
        if self.formulas == 0 || guard == Some(false) {
            return guard;
        }
        let truth = junction(false, self.clauses.iter().map(|clause| self.clause_truth(clause, cell)));
        junction(true, [guard, truth].into_iter())
    }

    #[inline]
    pub(super) fn guard_truth(&self, cell: &impl Cell) -> Option<bool> {
        self.guard.as_ref().map_or(Some(true), |guard| self.evaluate(&guard.node, cell))
    }

    /// Sets the entry of each formula that is true. False if the truth of some formula is not known.
    pub(super) fn mark_true(&self, cell: &impl Cell, truths: &mut [Relation]) -> bool {
        self.clauses.iter().all(|clause| {
            let entry = &mut truths[clause.formula];
            *entry == Relation::ALWAYS
                || self.clause_truth(clause, cell).map(|truth| *entry = Relation::of(truth)).is_some()
        })
    }

    #[inline]
    fn clause_truth(&self, clause: &Clause, cell: &impl Cell) -> Option<bool> {
        if cell.is_excluded() || clause.equations.iter().any(|equation| has_no_zero(equation, cell.signs())) {
            Some(false)
        } else {
            self.evaluate(&clause.node, cell)
        }
    }

    fn evaluate(&self, node: &Node, cell: &impl Cell) -> Option<bool> {
        match node {
            Node::Const(value) => Some(*value),
            Node::Sign(input, relation) => {
                relation.decided_by(self.inputs[*input].possible_signs(cell.signs()))
            }
            Node::Root(input, relation, root) => Some(
                cell.side(&self.inputs[*input], *root)?.map_or(root.if_missing, |side| relation.holds(side)),
            ),
            Node::Junction(conjunction, parts) => {
                junction(*conjunction, parts.iter().map(|part| self.evaluate(part, cell)))
            }
        }
    }
}

/// Kleene's three-valued conjunction, or else disjunction.
#[inline]
fn junction(conjunction: bool, parts: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(conjunction);
    for part in parts {
        match part {
            Some(value) if value != conjunction => return part,
            None => result = None,
            Some(_) => {}
        }
    }
    result
}

record!(Clause { formula, node, equations });
record!(Matrix { inputs, listed, clauses, guard, formulas } if |matrix, _| {
    let inputs = matrix.inputs.len();
    matrix.formulas <= u32::MAX as usize
        && matrix.listed.iter().all(|&input| input < inputs)
        && matrix.clauses.iter().all(|clause| clause.formula < matrix.formulas)
        && matrix.clauses.iter().chain(&matrix.guard).all(|clause| clause.node.is_over(inputs))
});

impl Node {
    fn is_over(&self, inputs: usize) -> bool {
        match self {
            Self::Const(_) => true,
            Self::Sign(input, _) | Self::Root(input, ..) => *input < inputs,
            Self::Junction(_, parts) => parts.iter().all(|part| part.is_over(inputs)),
        }
    }
}

impl Coded for Node {
    fn write(&self, out: &mut Vec<u8>) {
        match self {
            Self::Const(value) => (0_usize, *value).write(out),
            Self::Sign(input, relation) => (1_usize, (*input, *relation)).write(out),
            Self::Root(input, relation, root) => (2_usize, (*input, (*relation, *root))).write(out),
            Self::Junction(conjunction, parts) => {
                (3_usize, *conjunction).write(out);
                parts.write(out);
            }
        }
    }

    fn read(from: &mut Reader<'_>) -> crate::error::Result<Self> {
        Ok(match from.below(4)? {
            0 => Self::Const(from.get()?),
            1 => Self::Sign(from.get()?, from.get()?),
            2 => Self::Root(from.get()?, from.get()?, from.get()?),
            _ => Self::Junction(from.get()?, from.get()?),
        })
    }
}
