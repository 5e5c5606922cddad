//! What a defined name stands for.

use std::ops::Range;
use std::sync::Arc;

use super::Polynomial;

/// The meaning of a defined name.
#[derive(Clone, Debug)]
pub(crate) enum Definition {
    /// A polynomial that was given by its terms.
    Polynomial(Arc<Polynomial>),
    Text(Arc<Body>),
}

/// The right side of a definition. It stays text, since each later text is read in a ring of its own.
#[derive(Debug)]
pub(crate) struct Body {
    pub parameters: Vec<String>,
    /// All of the input that it stood in, so that errors have their true place.
    pub text: Arc<str>,
    pub range: Range<usize>,
    pub is_latex: bool,
}

impl Definition {
    /// The variables of a polynomial that was given by its terms.
    pub fn given_variables(&self) -> &[String] {
        match self {
            Self::Polynomial(polynomial) => polynomial.variables(),
            Self::Text(_) => &[],
        }
    }
}
