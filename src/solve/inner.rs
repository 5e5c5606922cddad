//! Questions that another part of the library asks on the way to its own answer.

use crate::control::Watch;
use crate::error::Result;
use crate::method::with_session_under;
use crate::portfolio::{equivalent, satisfy};
use crate::problem::{Form, Formula, Options, Problem};

/// Asks about formulae in one ring, within the limits of the call that it serves.
pub(crate) struct Asker<'a> {
    pub names: &'a [String],
    pub options: &'a Options,
}

impl Asker<'_> {
    /// An equivalent formula of the form, in the same ring.
    pub fn eliminate(&self, formula: Formula, form: Form, watch: &Watch) -> Result<Formula> {
        let problem = Problem::of(formula, self.names);
        let answer = watch.scoped(|| {
            with_session_under(&problem, self.options, watch, |formula, session, watch| {
                equivalent(&formula, form, session, watch)
            })
        })?;
        Ok(answer.renamed(self.names.len(), &|variable| variable))
    }

    /// For small questions, which are not worth starting threads for.
    pub fn is_satisfiable(&self, formula: Formula, watch: &Watch) -> Result<bool> {
        let problem = Problem::of(formula, self.names);
        let options = Options { threads: 1, ..self.options.clone() };
        watch.scoped(|| {
            with_session_under(&problem, &options, watch, |formula, session, watch| {
                Ok(satisfy(&formula, session, watch)?.model.is_some())
            })
        })
    }
}
