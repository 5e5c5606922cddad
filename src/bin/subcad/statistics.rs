//! `--stats`.

use std::io::{self, Write};

use serde_json::{Value, json};
use subcad::{Statistics, Turn, Work};

/// Writes to standard error, since it is wanted most when there is no answer.
pub fn report(statistics: Option<&Statistics>, as_json: bool) {
    let Some(statistics) = statistics else { return };
    let text = if as_json { to_json(statistics).to_string() } else { statistics.to_string() };
    let _ = writeln!(io::stderr(), "{text}");
}

fn to_json(statistics: &Statistics) -> Value {
    let turns: Vec<_> = statistics.turns().iter().map(turn_json).collect();
    json!({"work": work_json(statistics.work()), "turns": turns})
}

fn turn_json(turn: &Turn) -> Value {
    json!({
        "entrant": turn.entrant,
        "round": turn.round,
        "steps": turn.steps,
        "outcome": turn.outcome.name(),
        "work": work_json(turn.work),
    })
}

fn work_json(work: Work) -> Value {
    json!({"resultants": work.resultants, "cells": work.cells, "conflicts": work.conflicts})
}
