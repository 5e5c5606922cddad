//! The ways to take a question apart, and the orders in which they are tried.

/// A way to replace `exists bound: body` by cases. The first of a tactic that applies is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// Eliminates the quantifiers within the body.
    Inside,
    /// Splits the smallest disjunction.
    Disjunction,
    /// The same, but only when a model is sought, since a formula would grow.
    Choice,
    /// Splits a disjunction whose members all have equations.
    Equations,
    /// Solves a linear equation, with a case for a slope of zero.
    Linear,
    /// Fixes a variable by a translation, rotation or scaling.
    Symmetry,
    /// Virtual substitution, of the roots of linear equations only.
    Solving,
    /// Virtual substitution.
    Substitution,
    /// Lists the solutions of the equations, if they are finitely many.
    Listing,
    /// Brings in a Gröbner basis of the equations.
    Basis,
    /// Keeps the variables that have equations of their own until last.
    Constants,
    /// Asks the inner method with a small effort, if few variables are left.
    Probe,
}

#[derive(Clone, Copy)]
pub(crate) struct Tactic {
    pub steps: &'static [Step],
    /// Whether each case is simplified thoroughly.
    pub thorough: bool,
}

use Step::*;

impl Tactic {
    pub const WHOLE: Self = Self { steps: &[], thorough: false };
    pub const INSIDE_OUT: Self = Self { steps: &[Inside, Choice, Linear], thorough: false };
    pub const OUTSIDE_IN: Self = Self {
        steps: &[Symmetry, Equations, Linear, Probe, Inside, Listing, Basis, Constants, Disjunction],
        thorough: true,
    };
    pub const SUBSTITUTING: Self = Self {
        steps: &[Symmetry, Inside, Solving, Equations, Substitution, Listing, Basis, Constants, Disjunction],
        thorough: true,
    };
    pub const ALGEBRAIC: Self = Self {
        steps: &[Equations, Listing, Basis, Solving, Probe, Substitution, Disjunction],
        thorough: true,
    };
    pub const PROBING: Self = Self {
        steps: &[
            Symmetry,
            Equations,
            Solving,
            Linear,
            Inside,
            Listing,
            Basis,
            Probe,
            Substitution,
            Constants,
            Disjunction,
        ],
        thorough: true,
    };
}
