//! Why a certificate is not accepted.

use std::fmt;

use crate::Condition;

pub(crate) type Result<T, E = Refusal> = std::result::Result<T, E>;

/// The kind of a [`Refusal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The text is cut, or is no certificate.
    Malformed,
    /// A step breaks this condition.
    Fails(Condition),
    /// The SMT-LIB is beyond what the format reads.
    Unsupported,
    /// A size is beyond the checker's bounds.
    TooLarge,
}

/// Why a certificate is not accepted. Its `Display` names the step and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub cause: Cause,
    message: String,
}

impl Refusal {
    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Refusal { cause: Cause::Malformed, message: message.into() }
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Refusal { cause: Cause::Unsupported, message: message.into() }
    }

    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Refusal { cause: Cause::TooLarge, message: message.into() }
    }

    /// Says where it happened, in front of what is said already.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Refusal { cause: self.cause, message: format!("{place}: {}", self.message) }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

#[cfg(test)]
thread_local! {
    /// The condition that a test has taken out. No other build has this.
    pub(crate) static WAIVED: std::cell::Cell<Option<Condition>> = const { std::cell::Cell::new(None) };
}

pub(crate) fn require(condition: Condition, holds: bool) -> Result<()> {
    #[cfg(test)]
    let holds = holds || WAIVED.get() == Some(condition);
    if holds {
        return Ok(());
    }
    Err(Refusal { cause: Cause::Fails(condition), message: format!("{} [{condition:?}]", condition.text()) })
}
