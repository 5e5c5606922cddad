//! Safe types over FLINT: integer polynomials, their factors and subresultants, and enclosures of reals.

#![allow(unsafe_code)]

mod ball;
mod bounds;
mod chain;
mod circle;
mod enclosure;
mod factor;
mod flint;
mod guard;
mod heap;
mod integers;
mod interval;
mod lanes;
mod modular;
mod montgomery;
mod poly;
mod prime_field;
mod product;
mod resultant;
mod sign;
mod univariate;

pub(crate) use ball::Ball;
pub(crate) use chain::Chain;
pub(crate) use circle::angle_of;
pub(crate) use enclosure::{Coefficients, Enclosure, evaluate};
pub use heap::CountingAllocator;
pub(crate) use interval::Interval;
pub(crate) use lanes::{Lanes, Mask, vectorised};
pub(crate) use poly::{Exponents, Poly};
pub(crate) use prime_field::Remainders;
pub use sign::Sign;
pub(crate) use univariate::{ModPoly, next_prime};

pub(crate) use crate::control::MAX_VARIABLES;
