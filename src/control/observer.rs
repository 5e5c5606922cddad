//! Watching the engine at work. The observer does nothing unless the caller asks for [`Statistics`].

use std::fmt::{self, Display};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// A record of what the engine did, to find out why an answer is slow. Clones share the record.
///
/// Every call that has it among its [`Limits`](crate::Limits) adds to it, even one that fails, and it can be
/// read meanwhile. On one thread it is the same on any machine. It may change between releases.
///
/// ```
/// use subcad::{Options, Outcome, Problem, Statistics};
///
/// let statistics = Statistics::new();
/// let mut options = Options::default();
/// options.limits.statistics = Some(statistics.clone());
/// subcad::decide(&Problem::parse("x^2 + y^2 < 1 and x*y > 1")?, &options)?;
/// assert!(statistics.turns().iter().any(|turn| turn.outcome == Outcome::Answered));
/// println!("{statistics}");
/// # Ok::<(), subcad::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Statistics(Arc<Record>);

/// Counts of the three things that most time goes to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// The resultants and discriminants that were begun.
    pub resultants: u64,
    /// The cells, as the cell limit counts them.
    pub cells: u64,
    /// The conflicts of the search.
    pub conflicts: u64,
}

/// One attempt by one entrant, which is a method with its settings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Turn {
    /// The entrant's name. `a > b` is a turn of `b` within one of `a`, whose steps and work include it.
    pub entrant: String,
    /// Counted from 1. An entrant has more steps in each round.
    pub round: u32,
    /// The steps that it used, once it has ended. Each is worth about a microsecond.
    pub steps: u64,
    /// How it ended.
    pub outcome: Outcome,
    /// What it did.
    pub work: Work,
}

/// How a [`Turn`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It found the answer.
    Answered,
    /// Its steps were not enough, or an entrant before it had made the same attempt.
    GaveUp,
    /// It left the race, since it does not apply, has nothing more to try, or needs too much memory.
    Withdrew,
    /// A limit ended the call, or another entrant answered first.
    Stopped,
    /// It has not ended yet.
    Running,
}

impl Outcome {
    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Answered => "answered",
            Self::GaveUp => "gave-up",
            Self::Withdrew => "withdrew",
            Self::Stopped => "stopped",
            Self::Running => "running",
        }
    }
}

impl Statistics {
    /// An empty record.
    pub fn new() -> Self {
        Self::default()
    }

    /// All the work so far, within turns or not.
    pub fn work(&self) -> Work {
        self.0.total.read()
    }

    /// The turns so far, in the order in which they began. A decomposition has some only where `auto` chooses its projection.
    pub fn turns(&self) -> Vec<Turn> {
        self.0.turns().iter().map(|turn| turn.read()).collect()
    }

    pub(crate) fn turn_count(&self) -> usize {
        self.0.turns().len()
    }

    pub(crate) fn turn(&self, at: usize) -> Option<Turn> {
        self.0.turns().get(at).map(|turn| turn.read())
    }
}

/// A table with a line for each turn, and one for all the work.
impl Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts =
            |work: Work| format!("{:>10} {:>10} {:>10}", work.resultants, work.cells, work.conflicts);
        writeln!(f, "round       steps resultants      cells  conflicts  outcome   entrant")?;
        for Turn { entrant, round, steps, outcome, work } in self.turns() {
            writeln!(f, "{round:>5} {steps:>11} {}  {:<9} {entrant}", counts(work), outcome.name())?;
        }
        write!(f, "total {:>11} {}", "", counts(self.work()))
    }
}

/// Something that [`Work`] counts.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Resultant,
    Cell,
    Conflict,
}

/// A count for each [`Event`].
#[derive(Debug, Default)]
struct Counters([AtomicU64; 3]);

impl Counters {
    fn add(&self, event: Event, count: u64) {
        self.0[event as usize].fetch_add(count, Relaxed);
    }

    fn read(&self) -> Work {
        let count = |event: Event| self.0[event as usize].load(Relaxed);
        Work {
            resultants: count(Event::Resultant),
            cells: count(Event::Cell),
            conflicts: count(Event::Conflict),
        }
    }
}

#[derive(Debug, Default)]
struct Record {
    total: Counters,
    turns: Mutex<Vec<Arc<LiveTurn>>>,
}

impl Record {
    fn turns(&self) -> MutexGuard<'_, Vec<Arc<LiveTurn>>> {
        self.turns.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A turn that threads may still be adding to.
#[derive(Debug)]
struct LiveTurn {
    entrant: String,
    round: u32,
    counters: Counters,
    /// The turn that this one is a part of.
    outer: Option<Arc<LiveTurn>>,
    /// The steps that it used, and its outcome.
    end: OnceLock<(u64, Outcome)>,
}

impl LiveTurn {
    fn read(&self) -> Turn {
        let (steps, outcome) = self.end.get().copied().unwrap_or((0, Outcome::Running));
        Turn { entrant: self.entrant.clone(), round: self.round, steps, outcome, work: self.counters.read() }
    }
}

/// What a watch tells of the work that is done under it.
#[derive(Clone)]
pub(super) struct Observer {
    statistics: Option<Statistics>,
    /// The innermost turn that the work belongs to.
    turn: Option<Arc<LiveTurn>>,
}

impl Observer {
    pub fn new(statistics: Option<Statistics>) -> Self {
        Self { statistics, turn: None }
    }

    #[inline]
    pub fn count(&self, event: Event, count: u64) {
        let Some(statistics) = &self.statistics else { return };
        statistics.0.total.add(event, count);
        for turn in std::iter::successors(self.turn.as_deref(), |turn| turn.outer.as_deref()) {
            turn.counters.add(event, count);
        }
    }

    /// Records that a turn begins, and gives the observer for its work.
    pub fn begin(&self, entrant: &dyn Display, round: u32) -> Self {
        let Some(statistics) = &self.statistics else { return self.clone() };
        let entrant = match &self.turn {
            Some(outer) => format!("{} > {entrant}", outer.entrant),
            None => entrant.to_string(),
        };
        let turn = Arc::new(LiveTurn {
            entrant,
            round,
            counters: Counters::default(),
            outer: self.turn.clone(),
            end: OnceLock::new(),
        });
        statistics.0.turns().push(turn.clone());
        Self { statistics: Some(statistics.clone()), turn: Some(turn) }
    }

    /// Records the end of the turn that [`begin`](Self::begin) gave this observer for.
    pub fn end(&self, steps: f64, outcome: Outcome) {
        if let Some(turn) = &self.turn {
            turn.end.get_or_init(|| (steps as u64, outcome));
        }
    }
}
