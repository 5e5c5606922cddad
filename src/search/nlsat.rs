//! NLSAT, the complete engine. It gives the variables values one at a time, beside the clause learning, and when
//! one has none left it learns why (Jovanović and de Moura 2012).

use std::sync::Arc;

use super::atoms::{Atoms, Subject};
use super::cdcl::{Conflict, Literal, Next};
use super::clauses::Clauses;
use super::exclusion::{Exclusion, exclusions};
use super::explain::{Explainer, Substitutions};
use super::order::{VariableOrder, variables};
use super::task::{Engine, Finding, Task};
use super::values::{Values, Which};
use crate::algebra::Sign;
use crate::control::{Event, Watch};
use crate::error::{Error, Result};
use crate::local::{Bound, Extent, Line, Needs, Sample, Table};
use crate::problem::{Formula, Relation, RootOf};
use crate::real::{Coordinate, Ordinal};

/// What sets one copy of the engine apart from the others.
#[derive(Clone, Copy)]
pub(super) struct NlsatStyle {
    pub order: VariableOrder,
    /// Whether a disjunction of relations waits for the values of its variables, rather than being decided first.
    pub defers: bool,
    /// Whether it starts again at each turn, with the variables of recent conflicts first.
    pub adapts: bool,
    /// Whether cells do all the reasoning, for tests.
    pub cells_only: bool,
}

pub(super) struct Nlsat {
    style: NlsatStyle,
    table: Arc<Table>,
    /// The task's variable at each level.
    variables: Vec<usize>,
    clauses: Clauses,
    atoms: Atoms,
    /// Atoms from this literal on were made by explanations.
    first_learnt: Literal,
    substitutions: Substitutions,
    /// By level, the clauses with several atoms there. Unit propagation sees to the others.
    choices: Vec<Vec<usize>>,
    /// How many clauses have been sorted into `choices`.
    sorted: usize,
    /// By level, the last rational value, which is tried first.
    previous: Vec<Coordinate>,
    /// By level, how many conflicts it was involved in.
    blame: Vec<u32>,
    /// How many times the variables have been reordered.
    generation: u32,
    /// If the first variable is an objective: its worse side, and the values that solutions have reached.
    /// A solution is then a finding only if it shows that there is no bound.
    pub reached: Option<(Sign, Formula)>,
}

/// Literals of one level, of which one must be true.
struct Demand {
    /// The clause that needs one of them, or `None` for a single literal that is assigned.
    clause: Option<usize>,
    literals: smallvec::SmallVec<[Literal; 4]>,
}

impl Nlsat {
    pub fn new(task: &Task, style: NlsatStyle, watch: &Watch) -> Result<Self> {
        Self::in_order(task, style, variables(task, style.order), watch)
    }

    pub fn in_order(task: &Task, style: NlsatStyle, variables: Vec<usize>, watch: &Watch) -> Result<Self> {
        let mut levels = vec![0; task.ring];
        variables.iter().enumerate().for_each(|(level, &variable)| levels[variable] = level);
        let count = variables.len();
        let table = Arc::new(Table::default());
        let mut clauses = Clauses::new(task, style.defers);
        let mut atoms = Atoms::new(count);
        for leaf in &task.leaves {
            watch.check()?;
            let product =
                table.product(&leaf.atom.poly.renamed(count, |variable| levels[variable]), watch)?;
            let literal = clauses.leaf(leaf);
            atoms.adopt(&mut clauses.cdcl, literal, &product, leaf.atom.relation);
        }
        let first_learnt = clauses.cdcl.new_variable();
        let substitutions = Substitutions::default();
        let (choices, previous) = (vec![Vec::new(); count], vec![Coordinate::Float(0.0); count]);
        Ok(Self {
            style,
            table,
            variables,
            clauses,
            atoms,
            first_learnt,
            substitutions,
            choices,
            sorted: 0,
            previous,
            blame: vec![0; count],
            generation: 0,
            reached: None,
        })
    }

    /// Starts again with the troublesome variables first, where their conflicts undo the least.
    fn reorder(&mut self, task: &Task, watch: &Watch) -> Result<()> {
        let (mut levels, most) =
            (Vec::from_iter(0..self.variables.len()), self.blame.iter().max().map_or(0, |&most| most));
        let mut rank = vec![0; task.ring];
        variables(task, self.style.order)
            .into_iter()
            .enumerate()
            .for_each(|(place, variable)| rank[variable] = place);
        match self.generation % 2 {
            0 => levels.sort_by_key(|&level| (20 * self.blame[level] < most, rank[self.variables[level]])),
            _ => levels.sort_by_key(|&level| std::cmp::Reverse(self.blame[level])),
        }
        let order = levels.iter().map(|&level| self.variables[level]).collect();
        let previous = levels.iter().map(|&level| self.previous[level].clone()).collect();
        *self = Self {
            previous,
            generation: self.generation + 1,
            ..Self::in_order(task, self.style, order, watch)?
        };
        Ok(())
    }

    /// What the variable of this level must satisfy, from the simplest.
    fn demands(&mut self, level: usize) -> Vec<Demand> {
        let cdcl = &mut self.clauses.cdcl;
        let atoms = &self.atoms;
        let level_of = |literal: &Literal| atoms.get(*literal).map(|atom| atom.level);
        for clause in std::mem::replace(&mut self.sorted, cdcl.clause_count())..cdcl.clause_count() {
            let mut levels: Vec<_> = cdcl.clause(clause).iter().filter_map(level_of).collect();
            levels.sort_unstable();
            let runs = levels.chunk_by(|a, b| a == b).filter(|run| run.len() > 1);
            runs.for_each(|run| self.choices[run[0]].push(clause));
        }
        let assigned =
            atoms.by_level[level].iter().filter_map(|&atom| Some(atom.negated_if(!cdcl.value(atom)?)));
        let mut demands: Vec<Demand> =
            assigned.map(|literal| Demand { clause: None, literals: smallvec::smallvec![literal] }).collect();
        demands.sort_by_key(|Demand { literals, .. }| {
            let (subject, relation) = atoms.meaning(literals[0]);
            (subject.top().degree(), relation != Relation::EQUAL, cdcl.level_of(literals[0]))
        });
        self.choices[level].retain(|&clause| {
            let left = cdcl.clause(clause).iter().filter(|&&literal| cdcl.value(literal) != Some(false));
            let is_here =
                |literal: &Literal| cdcl.value(*literal).is_none() && level_of(literal) == Some(level);
            let exists = !cdcl.clause(clause).is_empty();
            if exists && left.clone().all(is_here) {
                demands.push(Demand { clause: Some(clause), literals: left.copied().collect() });
            }
            exists
        });
        cdcl.work += 0.3 + 0.03 * (atoms.by_level[level].len() + self.choices[level].len()) as f64;
        demands
    }

    /// The place of a demand that the sample breaks.
    fn broken(&self, demands: &[Demand], sample: &mut Sample<'_>) -> Result<Option<usize>> {
        'demands: for (at, Demand { literals, .. }) in demands.iter().enumerate() {
            for &literal in literals {
                if self.atoms.holds(literal, sample)? {
                    continue 'demands;
                }
            }
            return Ok(Some(at));
        }
        Ok(None)
    }

    /// Gives the next variable a value, or explains why it has none. Roots are isolated only for the
    /// demands that some trial value breaks.
    fn extend(&mut self, sample: &mut Sample<'_>) -> Result<Option<Conflict>> {
        let (level, mut line) = (sample.len(), Line::<Exclusion>::new());
        let demands = self.demands(level);
        let target = self.previous[level].interval().mid;
        let mut is_drawn = vec![false; demands.len()];
        let mut favourites = vec![Coordinate::Float(0.0)];
        if target != 0.0 {
            favourites.push(self.previous[level].clone());
        }
        loop {
            sample.watch.check()?;
            let nearest = line.gaps().min_by(|a, b| distance(a, target).total_cmp(&distance(b, target)));
            let favourite = favourites.pop();
            match (nearest, favourite.clone()) {
                (None, _) => break,
                (_, Some(value)) => sample.push(value),
                (Some(Extent::Section(root)), _) => sample.push_root(root)?,
                (Some(Extent::Sector([lower, upper])), _) => {
                    sample.push_between(lower.as_ref(), upper.as_ref())?
                }
            }
            let Some(at) = self.broken(&demands, sample)? else { return self.accept(sample).map(|()| None) };
            sample.truncate(level);
            if std::mem::replace(&mut is_drawn[at], true) {
                favourite.ok_or_else(|| Error::internal("a gap is excluded"))?;
                continue;
            }
            for (ends, exclusion) in
                exclusions(demands[at].clause, &demands[at].literals, &self.atoms, sample)?
            {
                line.add(ends, exclusion, sample)?;
            }
        }
        let chain = line.chain(sample)?;
        if self.style.adapts {
            for (literal, _) in chain.iter().flat_map(|(_, exclusion)| &exclusion.literals) {
                let (subject, _) = self.atoms.meaning(*literal);
                for level in subject.top().poly().support() {
                    self.blame[level] += 1;
                }
            }
        }
        let Self { atoms, substitutions, clauses: Clauses { cdcl, .. }, style, .. } = self;
        let needs = Needs::default();
        let conflict = Vec::new();
        let cells_only = style.cells_only;
        Explainer { sample, atoms, cdcl, substitutions, needs, conflict, cells_only }.of(&chain).map(Some)
    }

    /// Makes a decision of the sample's last coordinate.
    fn accept(&mut self, sample: &mut Sample<'_>) -> Result<()> {
        let cdcl = &mut self.clauses.cdcl;
        let level = sample.len() - 1;
        if sample.point().last_root().is_none() {
            self.previous[level] = sample.point().last().clone();
        }
        cdcl.open_level();
        self.atoms.chosen_at.push(cdcl.level());
        for &atom in &self.atoms.by_level[level] {
            if cdcl.value(atom).is_none() {
                cdcl.evaluate(atom.negated_if(!self.atoms.holds(atom, sample)?), cdcl.level());
            }
        }
        Ok(())
    }

    /// Rules out the objective's values up to the best end of a cell of solutions, if it has such an end.
    fn demand_better(&mut self, task: &Task, values: &mut Values, sample: &mut Sample<'_>) -> Result<bool> {
        let Some((worse, reached)) = &mut self.reached else { return Ok(false) };
        if !task.is_solved_by(values, sample.watch)? {
            return Err(Error::internal("the search found a model that fails its check"));
        }
        let mut needs = Needs::default();
        for literal in self.clauses.implicant(task) {
            if let Some(Subject::Product(product)) = self.atoms.get(literal).map(|atom| &atom.subject) {
                sample.keep_sign(product, &mut needs)?;
            }
        }
        let (end, relation) = match sample.cell(sample.len(), needs)?.swap_remove(0) {
            Extent::Section(root) => (Some(root), Relation::only(*worse).or(Relation::EQUAL)),
            Extent::Sector([lower, upper]) => {
                (if *worse == Sign::Positive { lower } else { upper }, Relation::only(*worse))
            }
        };
        let Some(Bound { factor, index, .. }) = end else { return Ok(false) };
        let root =
            RootOf { variable: self.variables[0], ordinal: Ordinal::of_index(index), if_missing: false };
        *reached = Formula::root_atom(factor.poly().renamed(task.ring, |_| root.variable), relation, root);
        let is_reached = self.atoms.truth(&mut self.clauses.cdcl, Subject::Root(factor, index), relation);
        self.clauses.cdcl.add(vec![!is_reached], None);
        Ok(true)
    }

    fn solution(&self, task: &Task, sample: &Sample<'_>) -> Result<Values> {
        let mut values = Values::new(task.ring, self.clauses.truths(task));
        for (level, &variable) in self.variables.iter().enumerate() {
            match (sample.point().at(level).last().given_rational(), sample.section(level)) {
                (Some(value), _) => values.set(variable, value.into()),
                (None, root) => {
                    let root = root.ok_or_else(|| Error::internal("a coordinate has no origin"))?;
                    let poly = Arc::new(root.factor.poly().renamed(task.ring, |level| self.variables[level]));
                    values.solve(variable, &poly, Which::Index(root.index), sample.watch)?;
                }
            }
        }
        Ok(values)
    }
}

/// Roughly how far a gap is from a number.
fn distance(gap: &Extent, target: f64) -> f64 {
    let (lower, upper) = match gap {
        Extent::Section(root) => root.root().bounds(),
        Extent::Sector([lower, upper]) => (
            lower.as_ref().map_or(f64::NEG_INFINITY, |root| root.root().bounds().0),
            upper.as_ref().map_or(f64::INFINITY, |root| root.root().bounds().1),
        ),
    };
    (lower - target).max(target - upper).max(0.0)
}

impl Engine for Nlsat {
    fn run(&mut self, task: &Task, watch: &Watch) -> Result<Finding> {
        if self.blame.iter().any(|&count| count > 20) {
            self.reorder(task, watch)?;
        }
        let table = self.table.clone();
        let sample = &mut Sample::new(&table, watch);
        self.clauses.cdcl.backtrack(0);
        loop {
            let (Clauses { cdcl, lra, .. }, chosen_at) = (&mut self.clauses, &mut self.atoms.chosen_at);
            chosen_at.truncate(chosen_at.partition_point(|&level| level <= cdcl.level()));
            sample.truncate(chosen_at.len());
            // Until a variable has a value, the cheap reasoning may find a conflict that rests on none.
            let is_cheap = chosen_at.is_empty() && !self.style.cells_only;
            let mut conflict = if is_cheap { lra.propagate(cdcl, watch)? } else { cdcl.propagate() };
            if conflict.is_none() {
                conflict = match cdcl.step(|literal| if is_cheap { lra.holds(literal) } else { None }) {
                    Next::Decided => None,
                    Next::Refuted(failed) => return Ok(self.clauses.core_of(task, &failed)),
                    Next::Satisfied if sample.len() == self.variables.len() => {
                        let mut values = self.solution(task, sample)?;
                        if !self.demand_better(task, &mut values, sample)? {
                            return Ok(Finding::Solution(values));
                        }
                        None
                    }
                    Next::Satisfied => {
                        let cheap = if is_cheap { self.clauses.propagate_intervals(task) } else { None };
                        if cheap.is_some() { cheap } else { self.extend(sample)? }
                    }
                };
            }
            let cdcl = &mut self.clauses.cdcl;
            if let Some(conflict) = conflict {
                watch.observe(Event::Conflict);
                if !cdcl.learn(conflict) {
                    return Ok(Finding::Unsat(Vec::new()));
                }
                // Each conflict rules out a region, as visiting a cell does.
                watch.count_cells(1)?;
                if cdcl.is_restart_due(100) && cdcl.restart(300) {
                    self.atoms.forget_unused(cdcl, self.first_learnt);
                }
            }
            self.clauses.pause(watch)?;
        }
    }
}
