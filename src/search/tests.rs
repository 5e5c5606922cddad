//! The clause learning and the simplex method, each against brute force.

use fastrand::Rng;

use super::cdcl::{Cdcl, Literal, Next};
use super::number::Number;
use super::simplex::{DeltaRational, LOWER, Simplex, UPPER};
use crate::algebra::Sign;
use crate::control::Watch;

/// Whether some assignment makes each clause true. Bit `v` of an assignment is the value of variable `v`.
fn has_model(variables: usize, clauses: &[Vec<Literal>]) -> bool {
    let holds = |bits: u32, literal: Literal| (bits >> literal.variable() & 1 == 1) != literal.is_negated();
    // Variable 0 is the constant true.
    let mut assignments = (0..1 << variables).map(|bits| 2 * bits + 1);
    assignments.any(|bits| clauses.iter().all(|clause| clause.iter().any(|&literal| holds(bits, literal))))
}

/// Runs to a model, or gives the assumptions that fail. It restarts and forgets clauses as often as it may.
fn solve(cdcl: &mut Cdcl) -> Result<(), Vec<Literal>> {
    loop {
        if let Some(conflict) = cdcl.propagate() {
            if !cdcl.learn(conflict) {
                return Err(Vec::new());
            }
            if cdcl.is_restart_due(1) {
                cdcl.restart(0);
            }
            continue;
        }
        match cdcl.step(|_| None) {
            Next::Decided => {}
            Next::Satisfied => return Ok(()),
            Next::Refuted(failed) => return Err(failed),
        }
    }
}

/// Clauses arrive in batches, in the middle of an assignment, as the theories' lemmas do.
#[test]
fn clause_learning_agrees_with_a_truth_table() {
    let mut models = 0;
    let mut refutations = 0;
    let mut conflicts = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(2..=10);
        let mut cdcl = Cdcl::new();
        let variables: Vec<_> = (0..count).map(|_| cdcl.new_variable()).collect();
        let literal = |rng: &mut Rng| variables[rng.usize(..count)].negated_if(rng.bool());
        cdcl.assumptions = (0..rng.usize(..3)).map(|_| literal(rng)).collect();
        let mut clauses = Vec::new();
        let with_units = |clauses: &[Vec<Literal>], units: &[Literal]| {
            clauses.iter().cloned().chain(units.iter().map(|&unit| vec![unit])).collect::<Vec<_>>()
        };
        loop {
            for _ in 0..rng.usize(1..=2 * count) {
                let length = if rng.u8(..20) == 0 { rng.usize(1..3) } else { rng.usize(3..5) };
                let clause: Vec<_> = (0..length).map(|_| literal(rng)).collect();
                cdcl.add(clause.clone(), Some(Literal::TRUE));
                clauses.push(clause);
            }
            let Err(failed) = solve(&mut cdcl) else {
                let is_true = |literal: &Literal| cdcl.value(*literal) == Some(true);
                let is_tautology = |clause: &[Literal]| clause.iter().any(|&own| clause.contains(&!own));
                for clause in with_units(&clauses, &cdcl.assumptions) {
                    assert!(clause.iter().any(is_true) || is_tautology(&clause), "seed {seed}: {clause:?}");
                }
                models += 1;
                continue;
            };
            assert!(failed.iter().all(|literal| cdcl.assumptions.contains(literal)), "seed {seed}");
            assert!(!has_model(count, &with_units(&clauses, &failed)), "seed {seed}");
            refutations += 1;
            break;
        }
        conflicts += cdcl.conflicts;
    }
    assert!(models > 1000 && refutations == 600 && conflicts > 800, "{models} {refutations} {conflicts}");
}

/// Seven pigeons do not fit in six holes. That takes enough conflicts for learnt clauses to be forgotten.
#[test]
fn forgetting_clauses_loses_no_answer() {
    for (pigeons, holes) in [(7, 6), (7, 7)] {
        let mut cdcl = Cdcl::new();
        let sits: Vec<Vec<_>> =
            (0..pigeons).map(|_| (0..holes).map(|_| cdcl.new_variable()).collect()).collect();
        for (pigeon, own) in sits.iter().enumerate() {
            cdcl.add(own.clone(), Some(Literal::TRUE));
            for (&a, &b) in sits[..pigeon].iter().flat_map(|other| own.iter().zip(other)) {
                cdcl.add(vec![!a, !b], Some(Literal::TRUE));
            }
        }
        assert_eq!(solve(&mut cdcl).is_ok(), pigeons == holes);
        let has_forgotten = (0..cdcl.clause_count()).any(|clause| cdcl.clause(clause).is_empty());
        assert!(has_forgotten || pigeons == holes);
    }
}

const UNKNOWNS: usize = 3;

/// Says that `weights . x + constant` is positive, or if not `strict` at least zero.
#[derive(Clone)]
struct Inequality {
    weights: [i64; UNKNOWNS],
    constant: i64,
    strict: bool,
}

/// By Fourier-Motzkin elimination.
fn is_feasible(mut system: Vec<Inequality>) -> bool {
    for unknown in 0..UNKNOWNS {
        let mut rest: Vec<_> = system.iter().filter(|row| row.weights[unknown] == 0).cloned().collect();
        for lower in system.iter().filter(|row| row.weights[unknown] > 0) {
            for upper in system.iter().filter(|row| row.weights[unknown] < 0) {
                let combine = |a: i64, b: i64| b * lower.weights[unknown] - a * upper.weights[unknown];
                rest.push(Inequality {
                    weights: std::array::from_fn(|at| combine(lower.weights[at], upper.weights[at])),
                    constant: combine(lower.constant, upper.constant),
                    strict: lower.strict || upper.strict,
                });
            }
        }
        system = rest;
    }
    system.iter().all(|row| row.constant > 0 || (row.constant == 0 && !row.strict))
}

/// Bounds come and go. Each solution is substituted, and each conflict must be infeasible by itself.
#[test]
fn the_simplex_method_agrees_with_elimination() {
    let watch = Watch::unlimited();
    let mut solutions = 0;
    let mut conflicts = 0;
    let mut long_conflicts = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut simplex = Simplex::default();
        let mut reasons = Cdcl::new();
        let mut columns: Vec<[i64; UNKNOWNS]> = Vec::new();
        for unknown in 0..UNKNOWNS {
            simplex.add(Vec::new());
            columns.push(std::array::from_fn(|at| i64::from(at == unknown)));
        }
        // Each bound in force, with its reason and the mark before it.
        let mut bounds: Vec<(Inequality, Literal, usize)> = Vec::new();
        for _ in 0..30 {
            let weights = [(); UNKNOWNS].map(|()| rng.i32(-2..=2));
            if columns.len() < 9 && rng.bool() && weights != [0; UNKNOWNS] {
                let terms = (0..).zip(weights).filter(|&(_, weight)| weight != 0);
                simplex.add(terms.map(|(unknown, weight)| (unknown, weight.into())).collect());
                columns.push(weights.map(i64::from));
            }
            let column = rng.usize(..columns.len());
            let (side, inward) = if rng.bool() { (LOWER, 1) } else { (UPPER, -1) };
            let constant = rng.i32(-2..=2);
            let strict = rng.bool();
            let inequality = Inequality {
                weights: columns[column].map(|weight| weight * i64::from(inward)),
                constant: i64::from(-constant * inward),
                strict,
            };
            let reason = reasons.new_variable();
            bounds.push((inequality, reason, simplex.mark()));
            let bound = DeltaRational { real: constant.into(), delta: (inward * i32::from(strict)).into() };
            let clash = simplex.restrict(column as u32, side, bound, reason);
            match clash.or_else(|| simplex.check(&watch).unwrap()) {
                Some(conflict) => {
                    let blamed = bounds.iter().filter(|(_, reason, _)| conflict.contains(&!*reason));
                    assert!(!is_feasible(blamed.map(|(row, ..)| row.clone()).collect()), "seed {seed}");
                    conflicts += 1;
                    long_conflicts += usize::from(conflict.len() > 2);
                    let kept = rng.usize(..bounds.len());
                    simplex.undo(bounds[kept].2);
                    bounds.truncate(kept);
                }
                None => {
                    let delta = simplex.infinitesimal();
                    let point: Vec<_> = (0..UNKNOWNS as u32).map(|at| simplex.value(at).at(&delta)).collect();
                    for (row, ..) in &bounds {
                        let mut sum = Number::from(row.constant as i32);
                        for (&weight, value) in row.weights.iter().zip(&point) {
                            sum = &sum + &(&Number::from(weight as i32) * value);
                        }
                        assert!(
                            sum.sign() == Sign::Positive || (sum.is_zero() && !row.strict),
                            "seed {seed}"
                        );
                    }
                    solutions += 1;
                }
            }
        }
    }
    assert!(solutions > 5000 && conflicts > 1000 && long_conflicts > 300, "{solutions} {long_conflicts}");
}
