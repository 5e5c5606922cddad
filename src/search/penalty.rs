//! How far a point is from solving a task, in floating point. Nothing that is answered rests on it.
//!
//! A relation costs the square of its violation, a conjunction the sum of its parts, and a disjunction the
//! least of them. A Boolean variable is a coordinate that is true when positive.

use super::sparse::{Sparse, power};
use super::task::Task;
use crate::algebra::Sign;
use crate::problem::{Gate, Relation, Wire};

/// A polynomial, scaled so that its largest coefficient of a variable is 1.
pub(super) struct Floating {
    /// Each coefficient, and where its factors end.
    terms: Vec<(f64, u32)>,
    /// A variable is repeated for its exponent.
    factors: Vec<u32>,
}

impl Floating {
    fn new(poly: &Sparse) -> Self {
        let sizes = poly
            .0
            .iter()
            .filter(|(monomial, _)| !monomial.is_empty())
            .map(|(_, weight)| weight.to_f64().abs());
        let scale = sizes.fold(0.0, f64::max);
        let mut terms = Vec::new();
        let mut factors = Vec::new();
        for (monomial, weight) in &poly.0 {
            factors.extend(
                monomial.iter().flat_map(|&(variable, times)| std::iter::repeat_n(variable, times as usize)),
            );
            terms.push((weight.to_f64() / scale, factors.len() as u32));
        }
        Self { terms, factors }
    }

    fn terms(&self) -> impl Iterator<Item = (f64, &[u32])> {
        let mut start = 0;
        self.terms.iter().map(move |&(weight, end)| {
            (weight, &self.factors[std::mem::replace(&mut start, end as usize)..end as usize])
        })
    }

    pub fn value(&self, point: &[f64]) -> f64 {
        let term = |(weight, factors): (f64, &[u32])| {
            factors.iter().fold(weight, |so_far, &at| so_far * point[at as usize])
        };
        self.terms().map(term).sum()
    }

    /// Adds `scale` times the gradient.
    pub fn add_gradient(&self, point: &[f64], scale: f64, gradient: &mut [f64], prefixes: &mut Vec<f64>) {
        for (weight, factors) in self.terms() {
            prefixes.clear();
            prefixes.extend(factors.iter().scan(scale * weight, |so_far, &at| {
                Some(std::mem::replace(so_far, *so_far * point[at as usize]))
            }));
            let mut suffix = 1.0;
            for (&at, prefix) in factors.iter().zip(&*prefixes).rev() {
                gradient[at as usize] += prefix * suffix;
                suffix *= point[at as usize];
            }
        }
    }
}

/// How far inside an inequality a point is asked to be.
#[derive(Clone, Copy)]
pub(super) struct Margins {
    pub strict: f64,
    pub weak: f64,
}

impl Margins {
    /// The value minus the nearest one that satisfies the relation.
    pub fn excess(self, value: f64, relation: Relation) -> f64 {
        let margin = if relation.holds(Sign::Zero) { self.weak } else { self.strict };
        match (relation.holds(Sign::Negative), relation.holds(Sign::Positive)) {
            (false, false) => value,
            (false, true) => (value - margin).min(0.0),
            (true, true) if value >= 0.0 => (value - margin).min(0.0),
            (true, _) => (value + margin).max(0.0),
        }
    }
}

pub(super) struct Probe {
    gate: usize,
    pub poly: Floating,
    relation: Relation,
    /// At the last point.
    pub value: f64,
}

pub(super) struct Penalty {
    /// One for each leaf of the task, and then for each of `booleans`.
    pub probes: Vec<Probe>,
    /// Their coordinates follow those of the ring.
    pub booleans: Vec<usize>,
    /// The conjunctions, each after its inputs.
    junctions: Vec<usize>,
    /// By gate, for making it true and false: what that costs, and how often the whole counts that cost.
    costs: Vec<[f64; 2]>,
    counts: Vec<[f64; 2]>,
    prefixes: Vec<f64>,
    /// The steps of one evaluation.
    pub work: f64,
}

impl Penalty {
    pub fn new(task: &Task) -> Self {
        let probe =
            |gate, poly: &Sparse, relation| Probe { gate, poly: Floating::new(poly), relation, value: 0.0 };
        let mut probes: Vec<_> =
            task.leaves.iter().map(|leaf| probe(leaf.gate, &leaf.sparse, leaf.atom.relation)).collect();
        let mut booleans = Vec::new();
        let mut junctions = Vec::new();
        let mut wires = 0;
        for (at, gate) in task.gates() {
            if let Gate::Boolean(variable) = gate {
                let coordinate = Sparse::offset(power((task.ring + booleans.len()) as u32, 1), &0.into());
                probes.push(probe(at, &coordinate, Relation::GREATER));
                booleans.push(*variable);
            }
            if gate.is_and() {
                junctions.push(at);
            }
            wires += gate.inputs().len();
        }
        let size: usize =
            probes.iter().map(|probe| 4 + probe.poly.terms.len() + probe.poly.factors.len()).sum();
        let work =
            0.3 + 0.002 * size as f64 + 0.004 * wires as f64 + 0.02 * (task.ring + booleans.len()) as f64;
        let (costs, counts) = (vec![[0.0, 1e100]; task.circuit.len()], vec![[0.0; 2]; task.circuit.len()]);
        Self { probes, booleans, junctions, costs, counts, prefixes: Vec::new(), work }
    }

    /// The cost at the point, and its gradient.
    pub fn cost(&mut self, task: &Task, margins: Margins, point: &[f64], gradient: &mut [f64]) -> f64 {
        let Self { probes, costs, counts, .. } = self;
        for probe in probes.iter_mut() {
            probe.value = probe.poly.value(point);
            let excess = |relation| {
                if probe.value.is_finite() { margins.excess(probe.value, relation) } else { 1e100 }
            };
            costs[probe.gate] =
                [probe.relation, probe.relation.negated()].map(|relation| excess(relation).powi(2));
        }
        let side = |wire: Wire| usize::from(wire.is_negated());
        for &at in &self.junctions {
            let parts = task.circuit.gate(at).inputs().iter().map(|&part| (costs[part.gate()], side(part)));
            costs[at] = parts.fold([0.0, f64::INFINITY], |[sum, least], (own, side)| {
                [sum + own[side], least.min(own[1 - side])]
            });
        }
        counts.fill([0.0; 2]);
        task.roots().for_each(|root| counts[root.gate()][side(root)] += 1.0);
        for &at in self.junctions.iter().rev() {
            let (parts, [all, any]) = (task.circuit.gate(at).inputs(), counts[at]);
            parts.iter().for_each(|&part| counts[part.gate()][side(part)] += all);
            if let Some(&part) = parts.iter().find(|&&part| costs[part.gate()][side(!part)] == costs[at][1]) {
                counts[part.gate()][side(!part)] += any;
            }
        }
        gradient.fill(0.0);
        for probe in probes.iter() {
            let sides = counts[probe.gate].into_iter().zip([probe.relation, probe.relation.negated()]);
            let slope: f64 =
                sides.map(|(count, relation)| 2.0 * count * margins.excess(probe.value, relation)).sum();
            if slope != 0.0 {
                probe.poly.add_gradient(point, slope, gradient, &mut self.prefixes);
            }
        }
        task.roots().map(|root| costs[root.gate()][side(root)]).sum()
    }

    /// The relations that the last cost was made of, each with its place in `probes`.
    pub fn chosen(&self) -> impl Iterator<Item = (usize, Relation)> {
        self.probes.iter().enumerate().flat_map(|(at, probe)| {
            let sides = self.counts[probe.gate].into_iter().zip([probe.relation, probe.relation.negated()]);
            sides.filter(|&(count, _)| count > 0.0).map(move |(_, relation)| (at, relation))
        })
    }
}
