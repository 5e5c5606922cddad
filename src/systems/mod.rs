//! Equations with finitely many complex solutions, with and without parameters. `docs/systems.md` has the theorems.
//!
//! Without parameters, F4 runs once modulo a prime and leaves a [trace]. That is [repeated](replay) modulo more
//! primes, each of which gives the image of a rational univariate [representation]. The images are [lifted](lift)
//! to a guess. Substitution shows that its points are solutions, and [`finite`] proves that there are no others.
//!
//! With parameters, a Gröbner basis over their fractions makes a [`Family`], and Hermite's quadratic form gives the
//! polynomials off which the number of real solutions is locally constant.

mod exact;
mod f4;
mod family;
mod field;
mod finite;
mod hermite;
mod lift;
mod monomials;
mod pairs;
mod points;
mod quotient;
mod radical;
mod replay;
mod representation;
mod trace;

pub(crate) use family::{Factors, Family};
pub(crate) use finite::complex_solutions;
pub(crate) use hermite::Hermite;
pub(crate) use points::real_solutions;
