//! Checks a certificate of subcad. It is written from `docs/certificate-format.md`, here called *the page*, and
//! shares no source with the engine.
//!
//! ```
//! let problem = "(declare-const x Real) (assert (< (* x x) 0)) (check-sat)";
//! let proof = "(poly p1 (1 v0)) (poly p2 (1 v0^2)) (atom f1 < p2) (sum c1 (-f1) (1 p1^2) (-1 p2)) (qed c1)";
//! let certificate = format!("(subcad-certificate 1) (claim unsat) {problem} {proof}");
//! let claim = subcad_check::check(&certificate, Some(problem)).unwrap();
//! assert_eq!(claim.verdict, subcad_check::Verdict::Unsat);
//! ```
//!
//! Each file uses only those before it.
//!
//! | files | job |
//! |---|---|
//! | `condition`, `refusal`, `bounds` | The page's conditions by name, and the bounds on sizes |
//! | `flint`, `signs`, `variables`, `poly`, `resultant` | Integers, balls and polynomials |
//! | `isolation`, `sample` | Exact signs and roots at a sample |
//! | `store`, `formula` | Normal forms |
//! | `tokens`, `real_term`, `script`, `claim` | "The claim" |
//! | `cell`, `opening`, `covering` | "Cells" |
//! | `steps`, `names`, `proof` | "Steps" and "Definitions" |

#![deny(unsafe_code)]

mod bounds;
mod cell;
mod claim;
mod condition;
mod covering;
#[allow(unsafe_code)]
mod flint;
mod formula;
mod isolation;
mod names;
mod opening;
mod poly;
mod proof;
mod real_term;
mod refusal;
mod resultant;
mod sample;
mod script;
mod signs;
mod steps;
mod store;
mod tokens;
mod variables;

pub use bounds::MAX_TEXT_BYTES;
pub use claim::{Claim, Verdict};
pub use condition::Condition;
pub use refusal::{Cause, Refusal};

// What the files take from each other.
use bounds::*;
use cell::Cell;
use covering::Covering;
use flint::{Ball, EXACT, Element, Int, Monomial, Precision, Ring, Term};
use formula::{Formula, Formulae, Literal};
use isolation::{Interval, exact_quotient, isolate, strict_sign, value_at};
use names::{Names, count, integer, power, rational, variable};
use opening::{End, Ends, Shape};
use poly::{Poly, monomial, most_terms, term_bytes};
use real_term::{Fraction, RealTerm};
use refusal::{Result, require};
use resultant::{discriminant, pseudo_remainder, resultant, subresultants};
use sample::{Real, Sample};
use script::Meaning;
use signs::Signs;
use steps::{Assignment, Clause, Hint, Product};
use store::{Derived, Multiple, PolyId, Store};
use tokens::{Command, Item, Items, Reader};
use variables::{Variable, Variables};

/// Checks the text of a certificate, and that its claim is about the SMT-LIB `problem` if one is given.
///
/// Any number of threads may call this at once.
pub fn check(certificate: &str, problem: Option<&str>) -> Result<Claim, Refusal> {
    // A thread of its own has a stack that is known to be deep enough, and its own count of memory.
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(bounds::STACK_BYTES).spawn_scoped(scope, || {
            let result = proof::check(certificate, problem);
            flint::free_caches();
            result
        });
        let thread = thread.map_err(|error| Refusal::too_large(format!("no thread can be started: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[cfg(test)]
#[path = "../tests/inside/mod.rs"]
mod inside;
