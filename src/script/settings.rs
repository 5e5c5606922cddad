//! The options that a script can set.

use std::time::Duration;

use crate::syntax::smtlib::{Reading, Sexpr, Stack};

/// Options that are accepted with any value, since what they ask for is always there.
const ALWAYS_ON: [&str; 4] =
    [":produce-models", ":produce-proofs", ":produce-unsat-cores", ":produce-unsat-assumptions"];

/// Options that are accepted with any value, since they make no difference.
const WITHOUT_EFFECT: [&str; 3] = [":diagnostic-output-channel", ":random-seed", ":verbosity"];

/// The values of the options, but for `:global-declarations`, which the stack keeps.
#[derive(Default)]
pub(super) struct Settings {
    pub prints_success: bool,
    pub timeout: Option<Duration>,
}

impl Settings {
    /// The value of an option, or `None` if it is not supported.
    pub fn get(&self, key: &str, stack: &Stack) -> Option<String> {
        Some(match key {
            ":print-success" => self.prints_success.to_string(),
            ":global-declarations" => stack.keeps_declarations.to_string(),
            ":timeout" => self.timeout.map_or(0, |time| time.as_millis()).to_string(),
            _ if ALWAYS_ON.contains(&key) => "true".into(),
            _ => return None,
        })
    }

    /// Sets an option, and says whether it is supported.
    pub fn set(&mut self, key: &str, value: &Sexpr<'_>, stack: &mut Stack) -> Reading<bool> {
        let truth = || value.text().parse().map_err(|_| value.fault("expected true or false"));
        match key {
            ":print-success" => self.prints_success = truth()?,
            ":global-declarations" => stack.keeps_declarations = truth()?,
            ":timeout" => {
                let time =
                    value.text().parse().map_err(|_| value.fault("expected a number of milliseconds"))?;
                self.timeout = (time > 0).then(|| Duration::from_millis(time));
            }
            _ => return Ok(ALWAYS_ON.contains(&key) || WITHOUT_EFFECT.contains(&key)),
        }
        Ok(true)
    }
}
