//! What each verb is given, and how it can end.

use std::io::{self, Write};
use std::time::Instant;

use subcad::{Limits, Options, Problem};

/// Why a run ended early.
pub enum Failure {
    Library(subcad::Error),
    Usage(String),
    Output(io::Error),
    /// The answer stands, but a limit was reached in certifying it.
    NoCertificate(String),
}

impl From<subcad::Error> for Failure {
    fn from(error: subcad::Error) -> Self {
        Self::Library(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub type Outcome<T = ()> = Result<T, Failure>;

/// What each verb works with.
pub struct Job<'a> {
    pub problem: Problem,
    pub options: Options,
    pub json: bool,
    pub smtlib: bool,
    pub out: &'a mut dyn Write,
    pub supervision: &'a dyn Supervised,
    /// A verb whose answer can have a certificate leaves the way to it here.
    pub certifier: &'a mut Option<Certifier>,
}

pub type Certifier = Box<dyn FnOnce(&Limits) -> subcad::Result<String>>;

impl Job<'_> {
    pub fn offer<T: Clone + 'static>(
        &mut self,
        answer: &T,
        certify: fn(&T, &Limits) -> subcad::Result<String>,
    ) {
        let answer = answer.clone();
        *self.certifier = Some(Box::new(move |limits| certify(&answer, limits)));
    }
}

pub trait Supervised {
    /// Clears the progress bar, and lets the process outlive its time limit. Gives the end of that limit.
    fn end(&self) -> Option<Instant>;
}

pub const BAD_INPUT: u8 = 2;
pub const LIMIT_REACHED: u8 = 3;
pub const NOT_WELL_ORIENTED: u8 = 4;

/// Unlike `eprintln!`, survives a closed standard error.
pub fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "subcad: {message}");
}
