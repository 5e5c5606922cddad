//! What only a program may do: draw a progress bar, and end the process when its time is up.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use subcad::{Options, Phase};

use crate::job::{LIMIT_REACHED, Supervised, complain};
use crate::statistics::report;

/// A run shorter than this shows no bar.
const QUIET: Duration = Duration::from_millis(700);

/// The library's limit is on each call. This one is on the whole run, with reading and writing.
const GRACE: Duration = Duration::from_millis(100);

const BAR_STEPS: u64 = 1000;

/// Ends when it is dropped, if not before.
pub struct Supervision {
    bar: ProgressBar,
    deadline: Option<Instant>,
    ended: Arc<Mutex<bool>>,
}

/// `streams` says that output appears during the run, which a bar on the same terminal would garble.
pub fn start(options: &mut Options, streams: bool, json: bool) -> Supervision {
    let bar = ProgressBar::with_draw_target(Some(BAR_STEPS), ProgressDrawTarget::hidden());
    if std::io::stderr().is_terminal() && !(streams && std::io::stdout().is_terminal()) {
        let (bar, start) = (bar.clone(), Instant::now());
        bar.set_style(
            ProgressStyle::with_template("{prefix:10} {wide_bar} {percent:>3}% {msg} {elapsed}")
                .unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        options.limits.progress = Some(Arc::new(move |progress| {
            if start.elapsed() > QUIET && bar.is_hidden() {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_prefix(if progress.phase == Phase::Projection { "projecting" } else { "lifting" });
            bar.set_message(format!("{} cells", progress.cells));
            bar.set_position((progress.fraction * BAR_STEPS as f64) as u64);
            ControlFlow::Continue(())
        }));
    }
    let ended = Arc::new(Mutex::new(false));
    if let Some(limit) = options.limits.time {
        let (bar, ended) = (bar.clone(), ended.clone());
        let statistics = options.limits.statistics.clone();
        std::thread::spawn(move || {
            std::thread::sleep(limit.saturating_add(GRACE));
            let Some(_running) = ended.lock().ok().filter(|ended| !**ended) else { return };
            bar.finish_and_clear();
            report(statistics.as_ref(), json);
            complain(&format!("the time limit of {} s was reached", limit.as_secs_f64()));
            std::process::exit(LIMIT_REACHED.into());
        });
    }
    Supervision {
        bar,
        deadline: options.limits.time.and_then(|limit| Instant::now().checked_add(limit)),
        ended,
    }
}

impl Supervised for Supervision {
    fn end(&self) -> Option<Instant> {
        if let Ok(mut ended) = self.ended.lock() {
            *ended = true;
        }
        self.bar.finish_and_clear();
        self.deadline
    }
}

impl Drop for Supervision {
    fn drop(&mut self) {
        self.end();
    }
}
