//! `script`.

use std::io::{self, BufRead, BufReader};

use subcad::Script;

use crate::arguments::Scripting;
use crate::job::{Failure, Outcome};
use crate::statistics::report;

pub fn run(arguments: &Scripting) -> Outcome {
    let input: Box<dyn BufRead> = match arguments.file.as_ref().filter(|file| file.as_os_str() != "-") {
        None => Box::new(io::stdin().lock()),
        Some(file) => {
            let opened = std::fs::File::open(file).map(BufReader::new);
            // A directory opens, and fails only when it is read.
            let readable = opened.and_then(|mut reader| reader.fill_buf().map(drop).map(|()| reader));
            Box::new(
                readable
                    .map_err(|error| Failure::Usage(format!("could not read {}: {error}", file.display())))?,
            )
        }
    };
    let mut script = Script::new();
    let options = arguments.options();
    script.run(input, io::stdout().lock(), &options)?;
    report(options.limits.statistics.as_ref(), false);
    match script.errors() {
        0 => Ok(()),
        count => Err(Failure::Usage(format!("{count} of the commands failed"))),
    }
}
