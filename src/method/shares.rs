//! How effort is divided. The entrants' own shares are in `portfolio/table.rs`.
//!
//! The *effort* of a round is the number of steps that one decomposition may take in it. A constant that is
//! not said to be in steps is a multiple of that effort.

// The rounds.

/// The effort of the first round, in steps.
pub const FIRST_EFFORT: f64 = 8000.0;
/// The factor by which the effort grows from one round to the next.
pub const GROWTH: f64 = 4.0;
/// One turn of an entrant, which may need several decompositions.
pub const TURN: f64 = 4.0;

// Partial CAD and coverings.

/// Looking for a witness among the roots of the input, before projecting.
pub const GUESSING: f64 = 0.125;
/// Each resultant of two equations that a covering takes ahead of need.
pub const EARLY_RESULTANT: f64 = 0.25;

// Splitting into cases.

/// Looking for a symmetry.
pub const SYMMETRY: f64 = 0.125;
/// Listing the solutions of the equations, if they are finitely many.
pub const LISTING: f64 = 1.0;
/// Computing a Gröbner basis of the equations.
pub const BASIS: f64 = 0.5;
/// Carrying out a virtual substitution only to compare it with the best one so far.
pub const RIVAL_SUBSTITUTION: f64 = 0.125;
/// Asking the inner procedure before a piece is rewritten further.
pub const PROBE: f64 = 0.125;

// Critical points.

/// Ruling out a face by bisection.
pub const BISECTION: f64 = 0.5;
/// Each question that confirms the optimum or finds its point.
pub const CONFIRMATION: f64 = 2.0;

// Shortening an answer.

/// Each way of shortening has the effort of the answer, but at least this many steps.
pub const LEAST_SHORTENING_STEPS: f64 = 400_000.0;
/// The part of those steps that the later ways have, if the answer is short already.
pub const SHORT_ANSWER: f64 = 0.125;
/// The part of a way's steps that one test of a subformula may take.
pub const REDUNDANCY_TEST: f64 = 0.02;
/// The steps for guessing a shorter answer, for each atom that it has. One check may take half of them all.
pub const GUESSING_STEPS_PER_ATOM: f64 = 20_000.0;
/// The atoms beyond this many add no more steps.
pub const GUESSED_ATOMS: usize = 50;

// Unsatisfiable cores. These are multiples of the effort of the refutation.

/// Shrinking a core.
pub const CORE_SHRINKING: f64 = 200.0;
/// Testing one subset of it.
pub const CORE_TEST: f64 = 16.0;

// `explain`.

/// The steps for the race, and again for a global projection that would not be used.
pub const FORECAST_STEPS: f64 = 3_000_000.0;
