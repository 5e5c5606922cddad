//! Dividing the space of the parameters by the number of solutions.

use super::cells::{Count, Counted, Tally};
use super::chart::Chart;
use super::fibre::Fibre;
use super::list::solutions;
use super::reduction::{System, systems};
use super::turns::{Way, in_turns};
use super::walls::{Generic, Strata, generic};
use crate::algebra::Poly;
use crate::control::Watch;
use crate::describe::BySigns;
use crate::error::{Error, Result};
use crate::method::Session;
use crate::method::{PartialCad, Purpose, pinning};
use crate::plan::order;
use crate::portfolio::equivalent;
use crate::problem::{Atom, Case, Form, Formula, OrderHeuristic, Quantifier, Relation};
use crate::real::Model;
use crate::rewrite::Prenex;
use crate::systems::{Factors, real_solutions};

/// The cells of the parameters, with the number of solutions over each.
pub(crate) struct Census {
    counted: Counted,
    ring: usize,
    generic: bool,
    /// Polynomials off whose zeros a generic count is right and locally constant, if the cells have more than those.
    walls: Option<Factors>,
}

struct Question<'a> {
    formula: &'a Formula,
    unknowns: &'a [usize],
    /// Those that occur.
    parameters: Vec<usize>,
    generic: bool,
    order: OrderHeuristic,
    ring: usize,
}

impl Census {
    /// The parameters are the free variables other than the `unknowns`. A cylindrical `form` has them in ascending order.
    pub fn new(
        formula: &Formula,
        unknowns: &[usize],
        form: Form,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Self> {
        let formula = &match formula.has_quantifier() || formula.has_root() {
            true => equivalent(formula, Form::Polynomial, session, watch)?,
            false => session.simplifier.simplify(formula, watch)?,
        };
        let mut parameters = formula.free_variables();
        parameters.retain(|variable| !unknowns.contains(variable));
        let order = if form.is_cylindrical() { OrderHeuristic::Given } else { session.options.order };
        let question = Question {
            formula,
            unknowns,
            parameters,
            generic: form.is_generic(),
            order,
            ring: session.names.len(),
        };
        // One unknown takes one step of projection, which is less than the layers below the top one cost in algebra.
        let ways = match unknowns.len() <= 1 && !question.generic {
            true => [(Way::Cad, 4e6), (Way::Algebra, 1e6)],
            false => [(Way::Algebra, 2e7), (Way::Cad, 2e6)],
        };
        in_turns("classify", ways, session, watch, |way, session, watch| match way {
            Way::Algebra => question.by_algebra(session, watch),
            Way::Cad => question.by_cad(session, watch).map(Some),
        })
    }

    /// Each count that occurs, in ascending order, with values for the parameters that give it.
    pub fn counts(&self) -> impl Iterator<Item = (Count, &Model)> {
        self.counted.samples.iter().filter_map(|(&count, sample)| Some((count, &sample.as_ref()?.1)))
    }

    /// Where the count is `wanted`: by signs if they suffice and the form is not `cylindrical`, and else by roots.
    pub fn formula(
        &self,
        wanted: impl Fn(Count) -> bool,
        cylindrical: bool,
        watch: &Watch,
    ) -> Result<Formula> {
        let (tree, cad) = (self.counted.cells.tree(&wanted), &self.counted.cad);
        let formula =
            if !cylindrical && let BySigns::Formula(formula) = tree.solution_formula(&cad.context, watch)? {
                formula
            } else {
                tree.cylindrical_formula(&cad.context)
            };
        Ok(formula.renamed(self.ring, &|level| cad.free[level]))
    }

    pub fn cases(&self, count: Count, watch: &Watch) -> Result<Option<Vec<Case>>> {
        let (tree, cad) = (self.counted.cells.tree(&|other| other == count), &self.counted.cad);
        tree.cases(&cad.context, &cad.free, self.ring, false, watch)
    }

    /// The polynomials off whose zeros these `formulas` of a generic answer hold.
    ///
    /// Near a point off the walls the count is constant. Off its own polynomials, so is the truth of a formula by signs.
    /// Some open cell comes that near. A root is continuous only on a cell, so then every curve is listed.
    pub fn boundary<'a>(&self, formulas: impl Iterator<Item = &'a Formula>) -> Vec<Poly> {
        if !self.generic {
            return Vec::new();
        }
        let (cad, atoms): (_, Vec<&Atom>) = (&self.counted.cad, formulas.flat_map(Formula::atoms).collect());
        let mut boundary = self.walls.clone().unwrap_or_default();
        let mut curves = Vec::new();
        if self.walls.is_none() || atoms.iter().any(|atom| atom.root.is_some()) {
            self.counted.cells.curves(&mut curves);
        }
        let of_curves = curves
            .into_iter()
            .map(|curve| cad.context.curve(curve).poly.renamed(self.ring, |level| cad.free[level]));
        let of_atoms = atoms.iter().map(|atom| Poly::clone(&atom.poly));
        boundary.extend(&Factors(of_curves.chain(of_atoms).map(Poly::normal_form).collect()));
        boundary.0.sort_by_key(|poly| (poly.total_degree(), poly.term_count()));
        boundary.0
    }

    /// What a picture needs, for one or two `parameters`.
    pub fn chart(&self, parameters: &[usize], watch: &Watch) -> Result<Option<Chart>> {
        matches!(parameters.len(), 1 | 2).then(|| Chart::new(&self.counted, parameters, watch)).transpose()
    }
}

impl Question<'_> {
    fn purpose(&self) -> Purpose {
        if self.generic { Purpose::Generic } else { Purpose::Exact }
    }

    fn census(&self, counted: Counted, walls: Option<Factors>) -> Census {
        Census { counted, ring: self.ring, generic: self.generic, walls }
    }

    /// In a CAD with the parameters first, the true cells over a cell are as many at each of its points.
    fn by_cad(&self, session: &mut Session<'_>, watch: &Watch) -> Result<Census> {
        let solvable = Formula::quantified(Quantifier::Exists, self.unknowns.to_vec(), self.formula.clone());
        let (prenex, order) = session.ordered(&solvable, self.order, watch)?;
        let cad =
            PartialCad::new(&prenex, &order, &Formula::Const(true), &[], self.purpose(), session, watch)?;
        let counted = Counted::new(cad, self.generic, self.ring, watch, |walker, _| {
            Ok(Tally { count: Fibre::count(walker, self.unknowns.len())?.0, is_witnessed: true })
        })?;
        Ok(self.census(counted, None))
    }

    /// `None` if it meets infinitely many complex solutions.
    fn by_algebra(&self, session: &mut Session<'_>, watch: &Watch) -> Result<Option<Census>> {
        let mut parts = Vec::new();
        systems(self.formula, self.unknowns, &mut parts, &mut session.simplifier, watch)?;
        if self.generic {
            self.on_open_cells(&parts, session, watch)
        } else {
            self.on_all_cells(&parts, session, watch)
        }
    }

    fn on_open_cells(
        &self,
        parts: &[System],
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Option<Census>> {
        let found = parts.iter().map(|system| generic(system, self.ring, watch));
        let Some(families) = found.collect::<Result<Option<Vec<Generic>>>>()? else { return Ok(None) };
        let (mut walls, mut contents) = (Factors::default(), Factors::default());
        for family in &families {
            walls.extend(&family.walls);
            contents.extend(&family.contents);
        }
        for atom in self.guard().atoms() {
            walls.add(&atom.poly, watch)?;
        }
        let mut all = walls.clone();
        all.extend(&contents);
        let off_contents =
            Formula::and(contents.0.into_iter().map(|poly| Formula::atom(poly, Relation::UNEQUAL)));
        // The contents cut no cells, unless all the samples of some count happen to lie on them.
        for cuts in [&walls, &all] {
            let counted =
                Counted::new(self.cad_of(cuts, session, watch)?, true, self.ring, watch, |_, sample| {
                    let mut count = Count::Finite(0);
                    for (family, system) in families.iter().zip(parts) {
                        count = count.plus(self.count_at(
                            &family.formula,
                            &system.unknowns,
                            sample,
                            session,
                            watch,
                        )?);
                    }
                    Ok(Tally {
                        count,
                        is_witnessed: self.pinned(&off_contents, sample, watch)?.0 == Formula::Const(true),
                    })
                })?;
            if counted.samples.values().all(Option::is_some) {
                return Ok(Some(self.census(counted, Some(all.clone()))));
            }
        }
        Err(Error::internal("the sample of an open cell lies on a wall"))
    }

    fn on_all_cells(
        &self,
        parts: &[System],
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Option<Census>> {
        let mut walls = Factors::default();
        for system in parts {
            if !(Strata { system, ring: self.ring, found: &mut walls }).descend(
                &[],
                &[],
                &self.parameters,
                watch,
            )? {
                return Ok(None);
            }
        }
        let counted =
            Counted::new(self.cad_of(&walls, session, watch)?, false, self.ring, watch, |_, sample| {
                let mut count = Count::Finite(0);
                for system in parts {
                    let equations =
                        system.equations.iter().map(|poly| Formula::atom(poly.clone(), Relation::EQUAL));
                    let formula = Formula::and(equations.chain([system.conditions.clone()]));
                    count = count.plus(self.count_at(&formula, &system.unknowns, sample, session, watch)?);
                }
                Ok(Tally { count, is_witnessed: true })
            })?;
        Ok(Some(self.census(counted, None)))
    }

    /// The conjuncts without unknowns. Where one fails there is no solution.
    fn guard(&self) -> Formula {
        let is_plain =
            |part: &&Formula| part.free_variables().iter().all(|variable| self.parameters.contains(variable));
        Formula::and(self.formula.conjuncts().iter().filter(is_plain).cloned())
    }

    /// A CAD of the parameters for the signs of the walls and of the guard.
    fn cad_of(&self, walls: &Factors, session: &Session<'_>, watch: &Watch) -> Result<PartialCad> {
        let count = self.parameters.len();
        let place = |variable| self.parameters.binary_search(&variable).expect("a wall has only parameters");
        let names = self.parameters.iter().map(|&variable| session.names[variable].clone()).collect();
        let prenex = Prenex {
            names,
            free: self.parameters.clone(),
            blocks: Vec::new(),
            matrix: self.guard().renamed(count, &place),
        };
        let polys: Vec<_> = walls.0.iter().map(|wall| wall.renamed(count, place)).collect();
        let order = order::choose(&polys, &[Vec::from_iter(0..count)], &[], self.order, watch)?;
        let order = order.ok_or_else(|| Error::internal("no order suits the parameters"))?;
        PartialCad::new(&prenex, &order, &Formula::Const(true), &walls.0, self.purpose(), session, watch)
    }

    fn count_at(
        &self,
        formula: &Formula,
        unknowns: &[usize],
        sample: &Model,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Count> {
        let (formula, irrational) = self.pinned(formula, sample, watch)?;
        let unknowns = [&irrational, unknowns].concat();
        let count = match real_solutions(&formula, &unknowns, session.workers, watch)? {
            Some(points) => Some(points.len()),
            None => solutions(&formula, &unknowns, session, watch)?.map(|points| points.len()),
        };
        Ok(count.map_or(Count::Infinite, |count| Count::Finite(count as u64)))
    }

    /// The formula at a sample, and the irrational parameters. Those stay, each with conditions that only its value meets.
    fn pinned(&self, formula: &Formula, sample: &Model, watch: &Watch) -> Result<(Formula, Vec<usize>)> {
        let (values, mut formula, mut irrational) =
            (sample.values(self.ring, watch)?, formula.clone(), Vec::new());
        for &parameter in &self.parameters {
            let pin = pinning(&values[parameter], parameter, self.ring, watch)?;
            if let Some(value) = values[parameter].known_rational() {
                watch.spend(formula.length().1 as f64)?;
                formula = formula.map_atoms(&mut |atom| {
                    Formula::atom(atom.poly.substitute(parameter, &value).primitive(), atom.relation)
                });
            } else {
                formula = Formula::and([formula, pin]);
                irrational.push(parameter);
            }
        }
        Ok((formula, irrational))
    }
}
