//! The parser for infix formulae, which `.cad` and QEPCAD files share.
//!
//! Terms and formulae go through one precedence parser, since a bracket may open either. Its state is in
//! `parser`, and each of the other files adds one part of the grammar.

mod calls;
mod circles;
mod commands;
mod definitions;
mod latex;
mod lists;
mod names;
mod operands;
mod operations;
mod operators;
mod parser;
mod quantifiers;
mod roots;
mod scope;
mod sets;
mod slips;
mod tokens;
mod trigonometry;
mod value;
mod variables;

pub(super) use commands::Aim;
pub(super) use parser::Parser;
pub(super) use scope::{Scope, read_into};
