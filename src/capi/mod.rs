//! The C ABI. It has no mathematics. Its conventions are stated once, in `cbindgen.toml`, which puts
//! them at the top of the header. All handling of raw pointers is in [`boundary`].

#![allow(unsafe_code, non_camel_case_types)]

mod boundary;
mod constants;
mod handles;
mod text;

// The header follows this order.
mod list;

mod polynomial;

mod problem;

mod options;

mod real;

mod formula;

mod point;

mod decomposition;

mod stream;

mod cell;

mod rows;

mod questions;

mod solutions;

mod solver;

mod statistics;

mod answer;
mod certificate;

mod shape;

mod sets;
