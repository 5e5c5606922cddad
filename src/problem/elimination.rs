//! A formula that answers a problem.

use std::sync::Arc;

use super::{Angle, Asked, Case, Formula};

/// The kind of formula that [`eliminate`](crate::eliminate) gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// An equivalent formula of polynomial relations, kept short.
    #[default]
    Polynomial,
    /// An equivalent formula that bounds each variable by roots in those before it.
    Cylindrical,
    /// Polynomial relations from open cells only. It may be wrong on a set of measure zero.
    Generic,
    /// The open cells of the cylindrical form, which are limits of integration. It may be wrong on a set of
    /// measure zero.
    CylindricalGeneric,
}

impl Form {
    pub(crate) fn is_cylindrical(self) -> bool {
        matches!(self, Self::Cylindrical | Self::CylindricalGeneric)
    }

    pub(crate) fn is_generic(self) -> bool {
        matches!(self, Self::Generic | Self::CylindricalGeneric)
    }
}

/// The answer of [`eliminate`](crate::eliminate). It displays as a formula that reads back.
#[derive(Clone, Debug)]
pub struct Elimination {
    pub(crate) formula: Arc<Formula>,
    /// The same set, for a cylindrical form that is not true everywhere.
    pub(crate) cases: Option<Arc<[Case]>>,
    pub(crate) variables: Vec<String>,
    /// How many of the first variables the problem declared.
    pub(crate) declared: usize,
    pub(crate) booleans: Vec<usize>,
    /// The free angles. The formula is right within their sectors.
    pub(crate) angles: Vec<Angle>,
    pub(crate) form: Form,
    pub(crate) asked: Asked,
    /// Whether it describes the problem's optimum, and not its solutions.
    pub(crate) is_optimal_value: bool,
}

impl Elimination {
    /// Whether the formula is equivalent everywhere, as it is in all but the generic forms.
    pub fn is_exact(&self) -> bool {
        !self.form.is_generic()
    }

    /// The number of relations in the formula.
    pub fn atoms(&self) -> usize {
        self.formula.atom_count()
    }
}
