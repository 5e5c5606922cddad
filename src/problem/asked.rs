//! What an answer keeps of its question, for a certificate to state.

use std::sync::Arc;

use super::{Formula, Problem};

/// The problems that were asked about together. There are none if the answer can have no certificate.
#[derive(Clone, Default)]
pub(crate) struct Asked(pub Vec<Arc<Problem>>);

impl Asked {
    pub fn of(problem: &Problem) -> Self {
        Self(vec![Arc::new(problem.clone())])
    }

    /// The problem, if there is just one.
    pub fn problem(&self) -> Option<&Problem> {
        if let [only] = &self.0[..] { Some(only) } else { None }
    }
}

impl std::fmt::Debug for Asked {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

/// The SMT-LIB text that a problem was read from, and the formula that it was read as.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    text: Arc<str>,
    formula: Arc<Formula>,
}

impl Problem {
    /// Records that the problem, as it is now, is that of this script.
    pub(crate) fn set_script(&mut self, text: &str) {
        self.source =
            self.only_formula().map(|formula| Source { text: text.into(), formula: formula.clone() });
    }

    /// The script that the problem was read from, unless it has been changed since.
    pub(crate) fn script(&self) -> Option<&str> {
        let source = self.source.as_ref()?;
        Arc::ptr_eq(self.only_formula()?, &source.formula).then_some(&source.text)
    }

    fn only_formula(&self) -> Option<&Arc<Formula>> {
        if let ([entry], []) = (&self.entries[..], &self.assumptions[..]) {
            entry.formula.as_ref()
        } else {
            None
        }
    }
}
