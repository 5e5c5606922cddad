//! The open true cells of a set, each with the integrand as one analytic function on it.

use std::sync::Arc;

use crate::algebra::{Ball, Enclosure, Poly};
use crate::control::{Watch, Workers};
use crate::error::{Error, Result};
use crate::local::{Covering, Sections, Table, Tree};
use crate::plan::order::levels;
use crate::problem::{Formula, Quantifier, Relation};
use crate::real::{Fibre, NothingKnown, Point, Prepared};

/// The effort for each resultant of two equations that is taken ahead of need.
const RESULTANT_STEPS: f64 = 1000.0;

/// At this precision and below, points and roots are in `f64`.
pub(super) const FLOAT_BITS: i64 = 53;

/// A simple real root of an irreducible polynomial in its last variable, as a function on an open cell.
#[derive(Clone)]
pub(super) struct Wall {
    pub factor: Arc<Prepared>,
    /// Among the real roots, from 0.
    pub index: usize,
}

impl Wall {
    fn of(wall: &crate::local::Wall) -> Self {
        Self { factor: wall.factor.prepared().clone(), index: wall.index }
    }

    pub fn poly(&self) -> &Poly {
        &self.factor.poly
    }

    pub fn is_polynomial(&self) -> bool {
        self.factor.degree == 1 && self.factor.coefficient(1).poly.is_constant()
    }

    /// Its value over a point of the cell below, to within about `2^-bits`.
    pub fn over(&self, point: &Point, bits: i64, watch: &Watch) -> Result<Ball> {
        watch.spend(2.0 + self.poly().term_count() as f64 * (bits as f64 / 64.0).powi(2) / 2.0)?;
        let fibre = Fibre::over(&self.factor, point, &NothingKnown, watch)?;
        let fibre = fibre.filter(|fibre| self.index < fibre.len());
        let fibre = fibre.ok_or_else(|| Error::internal("a bound of a cell has gone"))?;
        let root = fibre.root(self.index);
        if bits <= FLOAT_BITS {
            let interval = root.tight(watch)?;
            return Ok(Ball::exact(interval.mid).widened(&Ball::exact(interval.rad)));
        }
        root.ball(bits, watch)
    }
}

/// The lower and upper end in one variable. At most one is infinite.
pub(super) type Ends = [Option<Wall>; 2];

pub(super) struct Cell {
    pub sides: Vec<Ends>,
    /// A root in one more variable.
    pub integrand: Wall,
}

/// An integral, by formulae that are right nearly everywhere. The variables are numbered by level, and
/// there is one more for the integrand's value.
#[derive(Clone)]
pub(super) struct Integral {
    pub dimension: usize,
    pub set: Formula,
    /// Says that the last variable is less than the integrand.
    pub under: Formula,
}

impl Integral {
    /// The same integral with variable `order[k]` at level `k`.
    pub fn reordered(&self, order: &[usize]) -> Self {
        let mut level = levels(order);
        level.push(self.dimension);
        let rename = |formula: &Formula| formula.renamed(level.len(), &|variable| level[variable]);
        Self { dimension: self.dimension, set: rename(&self.set), under: rename(&self.under) }
    }

    /// Disjoint open cells that make up nearly all of the set. If `by_sign`, the integrand has one sign on
    /// each where it is a polynomial.
    pub fn cells(&self, by_sign: bool, workers: &Workers, watch: &Watch) -> Result<Vec<Cell>> {
        let set = strict(&self.set);
        let mut formulas = vec![set.clone(), Formula::and([set.clone(), strict(&self.under)])];
        if by_sign {
            for atom in self.under.atoms() {
                for (factor, _) in atom.poly.factors(watch)? {
                    let side = Formula::atom(factor.coefficient(self.dimension, 0), Relation::LESS);
                    formulas.push(Formula::and([set.clone(), side]));
                }
            }
        }
        let (free, start) = (vec![None; self.dimension + 1], (Arc::default(), RESULTANT_STEPS));
        let covering = Covering::new(&formulas, &set, free, Sections::UpTo(0), start, watch)?;
        let mut cells = Vec::new();
        self.collect(&covering.decompose(workers, watch)?, &mut Vec::new(), &mut cells, watch)?;
        Ok(cells)
    }

    fn collect(
        &self,
        tree: &Tree,
        sides: &mut Vec<Ends>,
        cells: &mut Vec<Cell>,
        watch: &Watch,
    ) -> Result<()> {
        watch.check()?;
        if !is_inhabited(tree) {
            return Ok(());
        }
        let (walls, above) = match tree {
            Tree::Stack(stack) => (&stack.walls[..], &stack.cells[..]),
            _ => (&[][..], std::slice::from_ref(tree)),
        };
        if sides.len() == self.dimension {
            let is_under = |tree: &Tree| matches!(tree, Tree::Leaf(truths) if truths[1]);
            let count = above.iter().step_by(2).take_while(|sector| is_under(sector)).count();
            let wall = count.checked_sub(1).and_then(|at| walls.get(at));
            let wall =
                wall.ok_or_else(|| Error::invalid("the integrand is undefined on an open part of the set"))?;
            watch.count_cells(1)?;
            watch.reserve(64 * (sides.len() + 1), "the cells of the set")?;
            cells.push(Cell { sides: sides.clone(), integrand: Wall::of(wall) });
            return Ok(());
        }
        let mut walls: Vec<_> = walls.iter().map(Wall::of).collect();
        if walls.is_empty() {
            let axis = Poly::variable(self.dimension + 1, sides.len());
            walls.push(Wall { factor: Arc::new(Prepared::irreducible(axis)), index: 0 });
        }
        for sector in 0..=walls.len() {
            sides.push([sector.checked_sub(1).map(|below| walls[below].clone()), walls.get(sector).cloned()]);
            self.collect(above.get(2 * sector).unwrap_or(&above[0]), sides, cells, watch)?;
            sides.pop();
        }
        Ok(())
    }

    /// A power of two that bounds the absolute value of a variable on the cells, or of the integrand if that
    /// is the last. `None` if there is none, or it takes more than `steps` to show.
    pub fn bound(&self, variable: usize, steps: f64, watch: &Watch) -> Result<Option<Ball>> {
        let ring = self.dimension + 1;
        let table = Arc::<Table>::default();
        let exceeds = |size: &Poly, watch: &Watch| {
            let value = Poly::variable(ring, variable);
            let mut above = Formula::atom(&value - size, Relation::GREATER);
            let mut below = Formula::atom(&value + size, Relation::LESS);
            if variable == self.dimension {
                above = Formula::and([above, self.under.clone()]);
                below = Formula::and([below, self.under.negated()]);
            }
            let beyond = strict(&Formula::and([self.set.clone(), Formula::or([above, below])]));
            let (bound, start) = (vec![Some(Quantifier::Exists); ring], (table.clone(), RESULTANT_STEPS));
            let covering =
                Covering::new(&[beyond], &Formula::Const(true), bound, Sections::Ignored, start, watch)?;
            Ok(is_inhabited(&covering.solve(watch)?.0))
        };
        let search = |watch: &Watch| {
            for exponent in [0, 1, 2, 3, 4, 6, 8, 12, 16, 32, 64, 256] {
                if !exceeds(&Poly::constant(ring, &(rug::Integer::from(1) << exponent as u32)), watch)? {
                    return Ok(Some(Ball::power_of_two(exponent)));
                }
            }
            Ok(None)
        };
        Ok(watch.trial(steps, search)?.flatten())
    }
}

fn is_inhabited(tree: &Tree) -> bool {
    match tree {
        Tree::Omitted => false,
        Tree::Leaf(truths) => truths[0],
        Tree::Stack(stack) => stack.cells.iter().any(is_inhabited),
    }
}

/// A formula that differs on a null set at most, and has no equation.
fn strict(formula: &Formula) -> Formula {
    formula.map_atoms(&mut |atom| match atom.relation {
        _ if atom.root.is_some() => Formula::Atom(atom.clone()),
        Relation::EQUAL => Formula::Const(false),
        Relation::UNEQUAL => Formula::Const(true),
        relation => Formula::atom(atom.poly.clone(), relation.and(Relation::UNEQUAL)),
    })
}
