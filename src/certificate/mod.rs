//! Certificates: proofs of answers, for a checker that trusts nothing here. See `docs/certificates.md`.
//!
//! An answer may come from any method. It is then stated as a [claim](claim) about the question as it was asked, and
//! that claim is proved afresh, by methods that leave a [proof](proof) behind.

mod claim;
mod clauses;
mod covering;
mod equations;
mod goal;
mod order;
mod proof;
mod race;
mod sums;

use rustc_hash::FxHashMap;

use self::claim::{Claim, Reading};
use self::goal::Prover;
use self::proof::Proof;
use crate::control::{Limits, Watch};
use crate::decomposition::Decomposition;
use crate::error::{Error, Result};
use crate::problem::{Elimination, Formula, Problem};
use crate::solve::{Decision, Optimum};
use crate::syntax::Syntax;
use crate::syntax::smtlib::Role;

impl Decision {
    /// The text of a certificate that the problem has this truth, for `subcad-check`.
    ///
    /// Finding it may take far longer than the answer did. If it contradicts the answer, the error is
    /// [`Internal`](crate::ErrorKind::Internal).
    pub fn certificate(&self, limits: &Limits) -> Result<String> {
        let witness = self.witness.as_deref().unwrap_or_default();
        certify(limits, |watch| Claim::of_decision(&self.asked.0, self.truth, witness, watch))
    }
}

impl Elimination {
    /// As [`Decision::certificate`], that the formula is equivalent to the question. A generic form has none.
    pub fn certificate(&self, limits: &Limits) -> Result<String> {
        if !self.is_exact() {
            return Err(Error::invalid(
                "a generic answer may be wrong on a set of measure zero, so it has no certificate",
            ));
        }
        let problem =
            self.asked.problem().ok_or_else(|| Error::invalid("this kind of answer has no certificate"))?;
        certify(limits, |watch| match self.is_optimal_value {
            true => Claim::of_optimal_value(problem, &self.formula, &self.variables, watch),
            false => {
                Claim::of_equivalence(problem, &problem.assumption(), &self.formula, &self.variables, watch)
            }
        })
    }
}

impl Optimum {
    /// As [`Decision::certificate`], that the status and the value are right.
    pub fn certificate(&self, limits: &Limits) -> Result<String> {
        let problem = self.asked.problem().ok_or_else(|| Error::internal("an optimum has no problem"))?;
        certify(limits, |watch| Claim::of_optimum(problem, self, watch))
    }
}

impl Decomposition {
    /// As [`Decision::certificate`], that the problem is true just where a point lies in one of the cells.
    ///
    /// They must have been computed with local invariance, as all the solutions: without layers, a variety or a shard.
    pub fn certificate(&self, limits: &Limits) -> Result<String> {
        let problem = self.asked.problem().ok_or_else(|| {
            Error::invalid(
                "only the solutions of a local decomposition have a certificate, and not with layers, a variety or a \
                 shard, or after they were saved",
            )
        })?;
        certify(limits, |watch| {
            Claim::of_equivalence(
                problem,
                &Formula::Const(true),
                &self.union(watch)?,
                &self.plan().variables,
                watch,
            )
        })
    }
}

/// A certificate that an SMT-LIB script is unsatisfiable.
pub(crate) fn refutation(script: &str, limits: &Limits) -> Result<String> {
    certify(limits, |watch| {
        let problem = Problem::read(script.as_bytes(), Syntax::SmtLib)?;
        Claim::of_decision(&[problem.into()], false, &[], watch)
    })
}

fn certify(limits: &Limits, claim: impl FnOnce(&Watch) -> Result<Claim>) -> Result<String> {
    Watch::run(limits, |watch| prove(claim(watch)?, watch))
}

fn prove(claim: Claim, watch: &Watch) -> Result<String> {
    let Reading { mut formulas, whole, names, .. } = claim.reading;
    let mut numbers = FxHashMap::default();
    for role in [Role::Declared, Role::Bound] {
        for (number, (name, _)) in names.iter().enumerate().filter(|(_, (_, own))| *own == role) {
            numbers.entry(name).or_insert(number);
        }
    }
    let witness =
        claim.witness.into_iter().filter_map(|(name, value)| Some((*numbers.get(&name)?, value))).collect();
    let (status, to_refute) = match claim.is_satisfiable {
        true => ("sat", !formulas.exists(formulas.free(whole).iter(), whole)),
        false => ("unsat", whole),
    };
    let mut prover = Prover { proof: Proof::new(formulas), witness, refuted: FxHashMap::default(), watch };
    let last = prover.refute(to_refute)?;
    let mut text = format!("(subcad-certificate 1)\n(claim {status})\n{}(check-sat)\n", claim.script);
    prover.proof.write(last, &mut text, watch)?;
    Ok(text)
}
