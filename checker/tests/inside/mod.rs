//! Tests that need the crate's insides.

mod forgeries;
#[allow(unsafe_code)]
mod towers;
