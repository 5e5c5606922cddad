//! What a procedure is asked, and what it says.

use crate::control::Attempt;
use crate::error::{Error, Result};
use crate::problem::Formula;
use crate::real::Model;

/// In each formula, no variable is bound twice on one path, or both bound and free.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    /// Asks for values of the free variables that make the formula true.
    Satisfy(Formula),
    /// Asks for a formula without quantifiers that is equivalent wherever `guard` holds, or if `generic`
    /// nearly everywhere there. The guard has no quantifier or root, and only free variables of the formula.
    Eliminate { formula: Formula, guard: Formula, generic: bool },
}

impl Question {
    /// Asks for a formula without quantifiers that is equivalent everywhere.
    pub fn eliminate(formula: Formula) -> Self {
        Self::Eliminate { formula, guard: Formula::Const(true), generic: false }
    }

    pub fn formula(&self) -> &Formula {
        let (Self::Satisfy(formula) | Self::Eliminate { formula, .. }) = self;
        formula
    }
}

/// The answer to a [`Question`].
#[derive(Clone)]
pub(crate) enum Answer {
    /// The formula of `Satisfy` has this model.
    Sat(Model),
    /// The formula of `Satisfy` has no model.
    Unsat,
    /// The formula of `Eliminate` is equivalent to this one.
    Formula(Formula),
}

impl Answer {
    /// The model, or `None` if there is none.
    pub fn model(self) -> Result<Option<Model>> {
        match self {
            Self::Sat(model) => Ok(Some(model)),
            Self::Unsat => Ok(None),
            Self::Formula(_) => Err(Error::internal("a model was asked for")),
        }
    }

    pub fn verdict(self) -> Result<Verdict> {
        self.model().map(Verdict::settled)
    }

    pub fn formula(self) -> Result<Formula> {
        match self {
            Self::Formula(formula) => Ok(formula),
            Self::Sat(_) | Self::Unsat => Err(Error::internal("a formula was asked for")),
        }
    }
}

/// What a limited effort has shown of whether a formula has a model.
pub(crate) enum Verdict {
    Sat(Model),
    Unsat,
    /// The effort was not enough.
    Unknown,
}

impl Verdict {
    /// The verdict of a complete search, which found this model or showed that there is none.
    pub fn settled(model: Option<Model>) -> Self {
        model.map_or(Self::Unsat, Self::Sat)
    }

    /// The verdict on a formula without free variables.
    pub fn of_truth(truth: bool) -> Self {
        Self::settled(truth.then(Model::default))
    }

    pub fn is_unsat(&self) -> bool {
        matches!(self, Self::Unsat)
    }

    pub fn into_attempt(self) -> Attempt<Answer> {
        match self {
            Self::Sat(model) => Attempt::Answered(Answer::Sat(model)),
            Self::Unsat => Attempt::Answered(Answer::Unsat),
            Self::Unknown => Attempt::GaveUp,
        }
    }
}
