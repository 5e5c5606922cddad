//! Tests of the library through its public interface. The seeded ones take `SUBCAD_CASES` and `SUBCAD_SEED`.

mod angles;
mod choice;
mod common;

mod certificates;
mod constraints;
mod differential;
mod limits;
mod local;
mod measure;
mod notations;
mod numbers;
mod operators;
mod optimum;
mod paper;
mod plots;
mod points;
mod quantifiers;
mod rare;
mod readable;
mod readers;
mod rewriting;
mod roots;
mod saving;
mod script;
mod search;
mod selection;
mod sets;
mod stability;
mod statements;
mod statistics;
mod systems;
mod terms;
mod topology;
