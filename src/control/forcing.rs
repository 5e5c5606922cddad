//! Lets tests send all work down paths that input rarely takes. No answer may depend on it.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

macro_rules! rare_paths {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// A path that is right for any input, but taken for few.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rare {
            $($(#[$doc])* $name,)*
            /// The method at this place in the portfolio works alone, if it can answer at all.
            Method(usize),
            /// The way to certify at this place in its table works alone.
            Certifier(usize),
            /// Closures come from adjacency wherever it tells, with no test of gradients.
            ClosureByAdjacency,
            /// Closures come from their first-order definition alone.
            ClosureByDefinition,
            /// `auto` takes local projection wherever it may. That changes the cells, though not their union.
            LocalCells,
            /// Not a path but a fault: from the poll with this number on, counted from 0, the calls are cancelled.
            /// Each checkpoint is then a poll.
            CancelAtPoll(u64),
            /// Trial number `first`, counted from 0, and every `period`-th after it, get only `steps` steps.
            ShortTrials {
                /// The number of the first trial that is cut short.
                first: u64,
                /// The distance to the next.
                period: u64,
                /// What each is left with.
                steps: u32,
            },
        }

        impl Rare {
            /// All that take no number, and bear on cells or on answers in general.
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}

rare_paths! {
    /// Zeros are shown by gcds down the tower, and never by look-ups, division or the separation bound.
    GcdTest,
    /// Roots are isolated and compared, and signs found, in Arb and not in `f64`.
    Arb,
    /// Roots are narrowed one at a time, without vector instructions.
    Scalar,
    /// Resultants come from our own subresultant chain.
    StepwiseResultants,
    /// Resultants come from interpolation modulo primes.
    InterpolatedResultants,
    /// The limits of sections come from a nearby point wherever they can, and not from multiplicities.
    NearbyPoint,
    /// No limit in the last variable is known, so that adjacency is settled in other coordinates.
    Doubt,
    /// Several equations are carried down the levels by resultants.
    IteratedResultants,
    /// Several equations are replaced by their Gröbner basis.
    GroebnerBasis,
    /// Equations with finitely many zeros are replaced by their rational univariate representation.
    Representation,
    /// A projection with several equations looks for bounds, and for leading coefficients that seldom vanish.
    Thorough,
    /// The search has only its complete engine.
    Construction,
    /// The search has only its complete engine, which learns from nothing but cells.
    CellLemmas,
    /// The search tries linearisation first.
    Linearisation,
    /// The search tries local search first.
    LocalSearch,
    /// Products and exact quotients are guarded, and given to FLINT in pieces.
    ProductsInPieces,
    /// Each guarded call to FLINT runs on a thread of its own.
    FlintAside,
    /// Systems of equations are solved modulo the smallest primes, of which many are unlucky.
    SmallPrimes,
    /// That a system has no other solutions is proved by repeating F4 over the integers, and never by a bound.
    ExactTrace,
}

#[derive(Default)]
pub(super) struct Forced {
    paths: Vec<Rare>,
    taken: AtomicU64,
    polls: AtomicU64,
    trials: AtomicU64,
}

thread_local!(static FORCED: RefCell<Option<Arc<Forced>>> = const { RefCell::new(None) });

impl Forced {
    /// What is forced on calls that start on this thread.
    pub fn current() -> Option<Arc<Self>> {
        FORCED.try_with(|forced| forced.borrow().clone()).ok().flatten()
    }

    pub fn counts_polls(&self) -> bool {
        self.paths.iter().any(|path| matches!(path, Rare::CancelAtPoll(_)))
    }

    /// Counts one poll, and says whether it is to fail.
    #[cold]
    pub fn cancels(&self) -> bool {
        let poll = self.polls.fetch_add(1, Relaxed);
        self.paths
            .iter()
            .any(|&path| matches!(path, Rare::CancelAtPoll(first) if first <= poll) && self.takes(path))
    }

    /// Counts one trial, and gives the steps that it is left with.
    #[cold]
    pub fn steps_of_trial(&self, usual: f64) -> f64 {
        let trial = self.trials.fetch_add(1, Relaxed);
        for &path in &self.paths {
            if let Rare::ShortTrials { first, period, steps } = path
                && trial.checked_sub(first).is_some_and(|after| after % period == 0)
                && self.takes(path)
            {
                return usual.min(steps.into());
            }
        }
        usual
    }

    #[cold]
    pub fn takes(&self, path: Rare) -> bool {
        let takes = self.paths.contains(&path);
        self.taken.fetch_add(takes.into(), Relaxed);
        takes
    }
}

/// Runs `job` with `paths` forced on each call that it makes from this thread. Also gives how often one was taken.
pub fn forcing<T>(paths: &[Rare], job: impl FnOnce() -> T) -> (T, u64) {
    struct Restore(Option<Arc<Forced>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            FORCED.set(self.0.take());
        }
    }
    let forced = Arc::new(Forced { paths: paths.to_vec(), ..Forced::default() });
    let _restore = Restore(FORCED.replace(Some(forced.clone())));
    (job(), forced.taken.load(Relaxed))
}
