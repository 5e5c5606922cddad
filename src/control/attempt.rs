//! How one attempt at a question ends.

use crate::error::{Error, ErrorKind, Result};

/// The end of an attempt that had only so many steps. An error beside it ends the whole call.
#[derive(Clone)]
pub(crate) enum Attempt<T> {
    Answered(T),
    /// The steps were not enough. With more, it may answer.
    GaveUp,
    /// No number of steps would do, for this reason. Another method may still answer.
    Withdrew(Error),
}

impl<T> Attempt<T> {
    /// Reads the result of a trial. This is the one list of the errors that end an attempt and not the call.
    pub fn of_trial(result: Result<Option<Self>>) -> Result<Self> {
        match result {
            Ok(Some(attempt)) => Ok(attempt),
            Ok(None) => Ok(Self::GaveUp),
            Err(error) => match error.kind() {
                ErrorKind::Invalid | ErrorKind::TooLarge | ErrorKind::MemoryLimit => {
                    Ok(Self::Withdrew(error))
                }
                _ => Err(error),
            },
        }
    }

    /// The answer if there is one, for a caller that has no other method to turn to.
    pub fn or_fail(self) -> Result<Option<T>> {
        match self {
            Self::Answered(answer) => Ok(Some(answer)),
            Self::GaveUp => Ok(None),
            Self::Withdrew(error) => Err(error),
        }
    }
}

impl<T> From<Option<T>> for Attempt<T> {
    fn from(answer: Option<T>) -> Self {
        answer.map_or(Self::GaveUp, Self::Answered)
    }
}
