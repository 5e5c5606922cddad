//! `--certificate`, which is seen to once the answer has been printed.

use std::path::Path;
use std::time::Instant;

use subcad::{ErrorKind, Form, Invariance, Limits, Options};

use crate::arguments::Verb;
use crate::job::{Certifier, Failure, Outcome};

/// Where the certificate is to go. What can have none is refused before any work is done.
pub fn wanted<'a>(verb: &'a Verb, options: &Options) -> Outcome<Option<&'a Path>> {
    let (Verb::Decide { proof, .. }
    | Verb::Eliminate { proof, .. }
    | Verb::Optimize { proof, .. }
    | Verb::Cells { proof, .. }) = verb
    else {
        return Ok(None);
    };
    let Some(path) = &proof.certificate else { return Ok(None) };
    let refusal = match verb {
        Verb::Eliminate { form, .. } if matches!(form.form(), Form::Generic | Form::CylindricalGeneric) => {
            "a --generic answer may be wrong on a set of measure zero, so it has no certificate"
        }
        Verb::Eliminate { form, .. } if form.closure || form.interior || form.boundary => {
            "--closure, --interior and --boundary have no certificate"
        }
        Verb::Cells { .. } if options.invariance != Invariance::Local || !options.solutions => {
            "cells have a certificate only with --invariance local --solutions"
        }
        Verb::Cells { .. } if options.layers.is_some() || options.variety || options.shard.is_some() => {
            "with --layers, --variety or --shard the cells are not all the solutions, so they have no certificate"
        }
        _ => return Ok(Some(path)),
    };
    Err(Failure::Usage(refusal.into()))
}

/// Finds the certificate by the `deadline`, and only then makes its file.
pub fn write(path: &Path, certifier: Certifier, mut limits: Limits, deadline: Option<Instant>) -> Outcome {
    limits.progress = None;
    limits.time = deadline.map(|end| end.saturating_duration_since(Instant::now()));
    let text = certifier(&limits).map_err(|error| match error.kind() {
        ErrorKind::TimeLimit => Failure::NoCertificate("the time limit was reached".into()),
        ErrorKind::MemoryLimit | ErrorKind::CellLimit | ErrorKind::TooLarge => {
            Failure::NoCertificate(error.to_string())
        }
        _ => error.into(),
    })?;
    std::fs::write(path, text)
        .map_err(|error| std::io::Error::new(error.kind(), format!("{}: {error}", path.display())).into())
}
