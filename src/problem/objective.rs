//! What an optimisation asks for.

use std::sync::Arc;

use super::{Angle, Formula};

/// A term to minimise or maximise.
///
/// It has a ring of its own, so the problem may gain variables, and other questions never meet it.
#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub maximize: bool,
    /// The names of that ring. Those that the problem has too are the same variables.
    pub variables: Vec<String>,
    /// The variable that stands for the term, whatever its name.
    pub value: usize,
    /// True just where the term is defined and equal to that variable.
    pub graph: Arc<Formula>,
    pub angles: Vec<Angle>,
}
