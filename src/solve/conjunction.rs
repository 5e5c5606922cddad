//! Whether the outputs of a circuit can all be true, and if not, which of them are to blame.

use std::collections::BTreeSet;

use crate::control::{Watch, Workers};
use crate::error::{ErrorKind, Result};
use crate::method::shares::{CORE_SHRINKING, CORE_TEST};
use crate::method::{Session, with_session};
use crate::portfolio::{Satisfaction, satisfy};
use crate::problem::{Circuit, Options, Problem, Wire};
use crate::real::Real;
use crate::rewrite::distinct_binders;
use crate::search::{Conclusion, Search};

pub(crate) struct Conjunction<'a> {
    pub circuit: &'a Circuit,
    /// How many variables occur in polynomials, or could.
    pub variables: usize,
    /// The ring of the polynomials, if the Boolean variables come after it. Only the search can then answer.
    pub before_booleans: Option<usize>,
}

pub(crate) struct Valuation {
    /// A Boolean variable of the ring is true when positive.
    pub reals: Vec<Real>,
    /// Those after the ring that are true.
    pub truths: BTreeSet<usize>,
}

impl Conjunction<'_> {
    /// Values that make all the wires true.
    pub fn solve(&self, wires: &[Wire], options: &Options) -> Result<Option<Valuation>> {
        with_session(&Problem::default(), options, |_, session, watch| {
            Ok(self.attempt(wires, session, watch)?.0)
        })
    }

    /// With the effort that it took, roughly.
    fn attempt(
        &self,
        wires: &[Wire],
        outer: &Session<'_>,
        watch: &Watch,
    ) -> Result<(Option<Valuation>, f64)> {
        let mut circuit = self.circuit.clone();
        let whole = circuit.and(wires.iter().copied());
        watch.spend(0.1 * circuit.len() as f64)?;
        if let Some(ring) = self.before_booleans {
            let mut search = Search::new(circuit, ring, whole, Vec::new(), watch)?;
            let mut effort = outer.effort;
            loop {
                effort *= 2.0;
                match watch.trial(effort, |watch| search.run(watch))? {
                    None => {}
                    Some(Conclusion::Unsat(_)) => return Ok((None, effort)),
                    Some(Conclusion::Solution(values)) => {
                        let reals = values.model().values(ring, watch)?;
                        return Ok((Some(Valuation { reals, truths: values.truths }), effort));
                    }
                }
            }
        }
        let (formula, ring) = circuit.expanded(whole, self.variables)?;
        let names: Vec<_> = (0..ring).map(|variable| format!("x{variable}")).collect();
        let (formula, names) = distinct_binders(&formula, &names)?;
        let mut session = outer.clone();
        session.names = &names;
        let Satisfaction { model, effort } = satisfy(&formula, &mut session, watch)?;
        let reals = model.map(|model| model.values(names.len(), watch)).transpose()?;
        Ok((reals.map(|reals| Valuation { reals, truths: BTreeSet::new() }), effort))
    }

    /// The places of some `suspects` that cannot be true together with the `given` wires, or `None` if all can.
    /// None of them can be left out, unless showing so would take far longer than the refutation.
    pub fn core(&self, given: &[Wire], suspects: &[Wire], options: &Options) -> Result<Option<Vec<usize>>> {
        with_session(&Problem::default(), options, |_, session, watch| {
            let (None, effort) = self.attempt(&[given, suspects].concat(), session, watch)? else {
                return Ok(None);
            };
            let found = watch.trial(CORE_TEST * effort, |watch| self.core_by_search(given, suspects, watch));
            let mut core = match found {
                Err(error) if !matches!(error.kind(), ErrorKind::Invalid | ErrorKind::TooLarge) => {
                    return Err(error);
                }
                found => found.ok().flatten().flatten().unwrap_or_else(|| (0..suspects.len()).collect()),
            };
            // One thread, so that the efforts end at the same place whatever the options.
            let mut session = session.clone();
            let alone = Workers::new(1)?;
            session.workers = &alone;
            watch.trial(CORE_SHRINKING * effort, |watch| {
                for length in (0..=core.len().max(1).ilog2()).rev().map(|power| 1 << power) {
                    let mut start = 0;
                    while start < core.len() {
                        let rest = [&core[..start], &core[core.len().min(start + length)..]].concat();
                        let wires: Vec<_> =
                            given.iter().copied().chain(rest.iter().map(|&at| suspects[at])).collect();
                        match watch
                            .trial(CORE_TEST * effort, |watch| self.attempt(&wires, &session, watch))?
                        {
                            Some((None, _)) => core = rest,
                            _ => start += length,
                        }
                    }
                }
                Ok(())
            })?;
            Ok(Some(core))
        })
    }

    /// The suspects that the search's own refutation uses.
    fn core_by_search(&self, given: &[Wire], suspects: &[Wire], watch: &Watch) -> Result<Option<Vec<usize>>> {
        let mut circuit = self.circuit.clone();
        let assertion = circuit.and(given.iter().copied());
        let ring = self.circuit.ring().unwrap_or(0);
        let conclusion = Search::new(circuit, ring, assertion, suspects.into(), watch)?.run(watch)?;
        Ok(if let Conclusion::Unsat(places) = conclusion { Some(places) } else { None })
    }
}
