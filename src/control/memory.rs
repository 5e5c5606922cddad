//! The memory of one call: counted against the caller's limit, and measured against what the system has left.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::heap::{self, Attention};
use crate::error::{Error, ErrorKind, Result};
use crate::platform::{Survey, survey};

/// Below this, asking the system would cost more than the job, and the reserve covers it.
const ALWAYS_AFFORDABLE: u64 = 1 << 20;

/// A short call never asks the system. A long one asks again before what was left could be gone.
const SURVEYS_APART: [Duration; 2] = [Duration::from_millis(5), Duration::from_millis(500)];
const BYTES_PER_SECOND_AND_THREAD: f64 = 2e9;
const POLLS_PER_LOOK_AT_THE_CLOCK: u8 = 16;

thread_local!(static POLLS: Cell<u8> = const { Cell::new(0) });

pub(super) struct Memory {
    limit: Option<(u64, Attention)>,
    counted: AtomicI64,
    /// Whether part of the count has been forgotten, so that the estimate is needed.
    resumed: AtomicBool,
    shortages: u64,
    outlook: Mutex<Outlook>,
}

struct Outlook {
    due: Instant,
    /// What the process had in physical memory at the first survey, and what the last one left for the call.
    first: Option<u64>,
    room: u64,
    /// Whether so little was left that the call must stop at once.
    is_dire: bool,
    /// The largest buffer so far. Rust aborts if it cannot be doubled.
    largest: u64,
}

impl Memory {
    pub fn new(limit: Option<u64>) -> Self {
        // Without a reserve, the call starts as one that has used it up.
        let shortages = if heap::keep_reserve() { heap::shortages() } else { u64::MAX };
        let limit = limit.map(|limit| (limit, Attention::new())).inspect(|_| _ = heap::take_growth());
        heap::take_largest();
        let due = Instant::now() + SURVEYS_APART[0];
        let outlook = Outlook { due, first: None, room: ALWAYS_AFFORDABLE, is_dire: false, largest: 0 };
        Self {
            limit,
            counted: AtomicI64::new(0),
            resumed: AtomicBool::new(false),
            shortages,
            outlook: Mutex::new(outlook),
        }
    }

    #[inline]
    pub fn poll(&self) -> Result<()> {
        if heap::shortages() != self.shortages {
            return Err(Error::out_of_memory());
        }
        if self.limit.is_some() {
            self.check_limit(0, 0, "the computation")?;
        }
        let polls = POLLS.with(|polls| polls.replace(polls.get().wrapping_add(1)));
        if polls.is_multiple_of(POLLS_PER_LOOK_AT_THE_CLOCK) {
            self.check_system(0, "the computation")
        } else {
            Ok(())
        }
    }

    /// As [`poll`](Self::poll), for a checkpoint. It fails a little later, since that ends the whole call, where
    /// a watch may end only the method that took the memory.
    pub fn look(&self) -> Result<()> {
        if heap::shortages() != self.shortages {
            return Err(Error::out_of_memory());
        }
        if let Some((limit, _)) = self.limit
            && self.settle().max(0) as u64 > limit.saturating_add(limit / 16 + ALWAYS_AFFORDABLE)
        {
            self.check_limit(0, 0, "the computation")?;
        }
        match self.check_system(0, "the computation") {
            Err(error) if self.outlook.try_lock().is_ok_and(|outlook| outlook.is_dire) => Err(error),
            _ => Ok(()),
        }
    }

    /// Whether this has a limit that is no looser.
    pub fn is_within(&self, limit: Option<u64>) -> bool {
        self.limit.as_ref().map_or(u64::MAX, |(own, _)| *own) <= limit.unwrap_or(u64::MAX)
    }

    /// Fails unless there is room for `wanted` more. `estimate` stands in for what Rust holds, if that is not counted.
    pub fn afford(&self, wanted: u64, estimate: u64, what: &str) -> Result<()> {
        self.check_limit(wanted, estimate, what)?;
        if wanted > ALWAYS_AFFORDABLE { self.check_system(wanted, what) } else { Ok(()) }
    }

    /// The bytes in use, after adding in those of this thread. They are counted only under a limit.
    pub fn settle(&self) -> i64 {
        match self.limit.as_ref().map_or(0, |_| heap::take_growth() as i64) {
            0 => self.counted.load(Relaxed),
            growth => self.counted.fetch_add(growth, Relaxed) + growth,
        }
    }

    /// Takes up a call again at `counted` bytes. What has happened since is the host's affair.
    pub fn resume(&self, counted: i64) {
        heap::take_growth();
        heap::take_largest();
        self.counted.store(counted, Relaxed);
        self.resumed.store(true, Relaxed);
        if let Ok(mut outlook) = self.outlook.try_lock() {
            outlook.first = None;
        }
    }

    fn check_limit(&self, wanted: u64, estimate: u64, what: &str) -> Result<()> {
        let Some((limit, _)) = self.limit else { return Ok(()) };
        let used = self.settle().max(if heap::counts_rust() && !self.resumed.load(Relaxed) {
            0
        } else {
            estimate as i64
        });
        let needed = (used as u64).saturating_add(wanted);
        if needed <= limit {
            return Ok(());
        }
        let [limit, needed] = [limit, needed].map(|bytes| bytes as f64 / 1e6);
        let message =
            format!("the memory limit of {limit:.1} MB was reached: {what} would take it to {needed:.1} MB");
        Err(Error::new(ErrorKind::MemoryLimit, message))
    }

    fn check_system(&self, wanted: u64, what: &str) -> Result<()> {
        let held = if wanted == 0 { self.outlook.try_lock().ok() } else { self.outlook.lock().ok() };
        let (Some(mut outlook), now) = (held, Instant::now()) else { return Ok(()) };
        let largest = heap::take_largest() as u64;
        let has_doubled = largest > outlook.largest.max(ALWAYS_AFFORDABLE);
        outlook.largest = outlook.largest.max(largest);
        if now < outlook.due && wanted < outlook.room / 4 && !has_doubled {
            outlook.room -= wanted;
            return Ok(());
        }
        let Survey { resident, free, threads } = survey();
        // A quarter stays free, for the host.
        let grown = resident.saturating_sub(*outlook.first.get_or_insert(resident));
        let margin = (grown / 4).max(2 * outlook.largest) + ALWAYS_AFFORDABLE;
        outlook.room = (free / 4 * 3).saturating_sub(margin);
        outlook.is_dire = free / 8 * 7 < margin;
        let lasts =
            Duration::from_secs_f64(outlook.room as f64 / BYTES_PER_SECOND_AND_THREAD / threads as f64);
        outlook.due = now + lasts.clamp(SURVEYS_APART[0], SURVEYS_APART[1]);
        if wanted < outlook.room {
            return Ok(());
        }
        let free = free as f64 / 1e6;
        let message =
            format!("the memory limit was reached: the system has {free:.1} MB left, too little for {what}");
        Err(Error::new(ErrorKind::MemoryLimit, message))
    }
}
