//! The whole schedule: who takes part in each race, under what name, and with what share.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::method::{
    Cases, Critical, Finite, Global, Goal, InTurn, Instead, Local, Optimising, Procedure, Question,
    Searching, Tactic,
};
use crate::problem::{Formula, Invariance, Method, Options, OrderHeuristic, Projection};

/// One row of the table, which becomes one [`Lane`].
struct Row {
    races: &'static [Race],
    /// The option that forces this row alone.
    method: Method,
    share: Share,
    orders: Orders,
    /// Each with its name in the statistics, where `*` stands for the heuristic that orders the variables.
    entrants: &'static [(&'static str, Recipe)],
}

/// Of two lanes that answer in the same round, the earlier wins.
const TABLE: &[Row] = &[
    Row {
        races: &[Race::BestValue],
        method: Method::Local,
        share: Share::Times(1.0),
        orders: Orders::Each,
        entrants: &[("descent/*", Recipe::Descent)],
    },
    Row {
        races: &[Race::BestValue],
        method: Method::Search,
        share: Share::Times(1.0),
        orders: Orders::First,
        entrants: &[("search/optimum", Recipe::OptimisingSearch)],
    },
    Row {
        races: &[Race::Answer, Race::BestValue, Race::OptimalPoint],
        method: Method::Global,
        share: Share::Times(1.0),
        orders: Orders::Each,
        entrants: &[
            ("global/*/inside-out", Recipe::Global(Tactic::INSIDE_OUT)),
            ("global/*/whole", Recipe::Global(Tactic::WHOLE)),
        ],
    },
    Row {
        races: &[Race::Answer, Race::OptimalPoint],
        method: Method::Search,
        share: Share::BySize,
        orders: Orders::First,
        entrants: &[("search", Recipe::Search)],
    },
    Row {
        races: &[Race::Answer, Race::OptimalPoint],
        method: Method::Local,
        share: Share::Times(1.0),
        orders: Orders::Each,
        entrants: &[
            ("local/*/inside-out", Recipe::Local(Tactic::INSIDE_OUT)),
            ("local/*/whole", Recipe::Local(Tactic::WHOLE)),
        ],
    },
    // This lane and that of critical points have few entrants, and each goes through many pieces.
    Row {
        races: &[Race::Answer, Race::BestValue, Race::OptimalPoint],
        method: Method::Substitution,
        share: Share::Times(4.0),
        orders: Orders::First,
        entrants: &[
            ("substitution/substituting", Recipe::Rewriting(Tactic::SUBSTITUTING)),
            ("substitution/probing", Recipe::Rewriting(Tactic::PROBING)),
            ("substitution/outside-in", Recipe::Rewriting(Tactic::OUTSIDE_IN)),
        ],
    },
    // It withdraws at once unless there are as many equations as variables, and then it is likely to win.
    Row {
        races: &[Race::Answer, Race::BestValue, Race::OptimalPoint],
        method: Method::Substitution,
        share: Share::Times(16.0),
        orders: Orders::First,
        entrants: &[("finite", Recipe::Finite)],
    },
    Row {
        races: &[Race::BestValue],
        method: Method::Global,
        share: Share::Times(1.0),
        orders: Orders::Each,
        entrants: &[
            ("global/*/inside-out/reached", Recipe::Reached(&Recipe::Global(Tactic::INSIDE_OUT))),
            ("global/*/whole/reached", Recipe::Reached(&Recipe::Global(Tactic::WHOLE))),
        ],
    },
    Row {
        races: &[Race::BestValue],
        method: Method::Substitution,
        share: Share::Times(4.0),
        orders: Orders::First,
        entrants: &[
            ("substitution/substituting/reached", Recipe::Reached(&Recipe::Rewriting(Tactic::SUBSTITUTING))),
            ("substitution/probing/reached", Recipe::Reached(&Recipe::Rewriting(Tactic::PROBING))),
            ("substitution/outside-in/reached", Recipe::Reached(&Recipe::Rewriting(Tactic::OUTSIDE_IN))),
        ],
    },
    Row {
        races: &[Race::BestValue, Race::OptimalPoint],
        method: Method::Critical,
        share: Share::Times(16.0),
        orders: Orders::First,
        entrants: &[("critical", Recipe::Critical)],
    },
    Row {
        races: &[Race::RootRemoval],
        method: Method::Global,
        share: Share::Times(1.0),
        orders: Orders::Each,
        entrants: &[("global/*", Recipe::BareGlobal)],
    },
];

/// The heuristics that order the variables, unless the options name one.
const ORDERS: [OrderHeuristic; 4] =
    [OrderHeuristic::Auto, OrderHeuristic::Brown, OrderHeuristic::Sotd, OrderHeuristic::Given];

/// A [`Contest`] without its data.
#[derive(Clone, Copy, PartialEq)]
enum Race {
    Answer,
    RootRemoval,
    BestValue,
    OptimalPoint,
}

/// What a race is for.
#[derive(Clone, Copy)]
pub(crate) enum Contest<'a> {
    /// A model, or a formula without quantifiers.
    Answer,
    /// Polynomial relations in place of a formula that has roots and no quantifier.
    RootRemoval,
    /// An optimal point of `formula`, or a description of the objective's values that is right at their best
    /// end. `reached` asks for the values that are at least as bad as some value, which is one such.
    BestValue { formula: &'a Formula, goal: Goal, reached: &'a Question },
    /// A point of `formula` that attains an optimum which is known.
    OptimalPoint { formula: &'a Formula, goal: Goal },
}

/// How much of a round's effort each entrant of a lane has.
#[derive(Clone, Copy)]
pub(super) enum Share {
    /// Each decomposition may take this many times the effort.
    Times(f64),
    /// Each turn is longer or shorter by [`search_share`].
    BySize,
}

/// Under which of the [`ORDERS`] a row's entrants take part.
#[derive(Clone, Copy)]
enum Orders {
    First,
    Each,
}

/// How an entrant is put together.
#[derive(Clone, Copy)]
enum Recipe {
    /// A partial CAD of each piece that the tactic leaves.
    Global(Tactic),
    /// A covering of each piece that the tactic leaves.
    Local(Tactic),
    /// Rewriting as far as it goes, and either kind of CAD for what is left.
    Rewriting(Tactic),
    /// One partial CAD of the question as it stands.
    BareGlobal,
    Search,
    Finite,
    /// A covering of the objective's line that takes each value to stand for all worse ones.
    Descent,
    OptimisingSearch,
    Critical,
    /// The same entrant, which answers the contest's question `reached`.
    Reached(&'static Recipe),
}

/// Entrants that take turns on one thread, and share what they find.
pub(crate) struct Lane {
    /// The option that forces this lane alone.
    pub method: Method,
    pub(super) share: Share,
    pub(super) entrants: Vec<Entrant>,
}

/// A procedure under the name that the statistics give it.
pub(super) struct Entrant {
    pub name: String,
    pub procedure: Box<dyn Procedure>,
}

/// The lanes that take part in the contest, as far as the options allow.
pub(crate) fn lanes(contest: Contest<'_>, options: &Options) -> Vec<Lane> {
    let race = match contest {
        Contest::Answer => Race::Answer,
        Contest::RootRemoval => Race::RootRemoval,
        Contest::BestValue { .. } => Race::BestValue,
        Contest::OptimalPoint { .. } => Race::OptimalPoint,
    };
    // Removing roots only finishes the work of whichever method was asked for.
    let forced = if race == Race::RootRemoval { Method::Auto } else { forced_method(options) };
    let takes_part = |row: &&Row| row.races.contains(&race) && [Method::Auto, row.method].contains(&forced);
    TABLE.iter().filter(takes_part).map(|row| row.lane(contest, options)).collect()
}

/// The one method that the options allow, or `Auto`.
fn forced_method(options: &Options) -> Method {
    match (options.method, options.invariance, options.projection) {
        (Method::Auto, Invariance::Auto, Projection::Auto) => Method::Auto,
        (Method::Auto, Invariance::Local, _) => Method::Local,
        // Only the global method has an operator or another invariance to choose.
        (Method::Auto, ..) => Method::Global,
        (named, ..) => named,
    }
}

impl Row {
    fn lane(&self, contest: Contest<'_>, options: &Options) -> Lane {
        let orders = match (self.orders, options.order) {
            (Orders::Each, OrderHeuristic::Auto) => &ORDERS[..],
            _ => std::slice::from_ref(&options.order),
        };
        let mut entrants = Vec::new();
        for &order in orders {
            let order_name = format!("{order:?}").to_lowercase();
            for &(name, recipe) in self.entrants {
                if let Some(procedure) = recipe.build(order, contest) {
                    entrants.push(Entrant { name: name.replace('*', &order_name), procedure });
                }
            }
        }
        debug_assert_eq!(entrants.len(), orders.len() * self.entrants.len(), "a row is in the wrong race");
        Lane { method: self.method, share: self.share, entrants }
    }
}

impl Recipe {
    /// `None` if the contest lacks the objective that the recipe needs.
    fn build(self, order: OrderHeuristic, contest: Contest<'_>) -> Option<Box<dyn Procedure>> {
        Some(match (self, contest) {
            (Self::Global(tactic), _) => Box::new(Cases { tactic, inner: Box::new(Global { order }) }),
            (Self::Local(tactic), _) => covering(tactic, order),
            (Self::Rewriting(tactic), _) => rewriting(tactic, order),
            (Self::BareGlobal, _) => Box::new(Global { order }),
            (Self::Finite, _) => Box::new(Finite),
            (Self::Search, _) => Box::new(Searching::default()),
            (Self::Descent, Contest::BestValue { goal, .. }) => {
                Box::new(Local::descending(order, goal.worse))
            }
            (Self::OptimisingSearch, Contest::BestValue { formula, goal, .. }) => {
                Box::new(Optimising::new(formula, goal.variable, goal.worse))
            }
            (
                Self::Critical,
                Contest::BestValue { formula, goal, .. } | Contest::OptimalPoint { formula, goal },
            ) => {
                // Its questions have about as many equations as variables.
                let inner = rewriting(Tactic::ALGEBRAIC, order);
                Box::new(Critical { formula: formula.clone(), goal, inner })
            }
            (Self::Reached(recipe), Contest::BestValue { reached, .. }) => {
                Box::new(Instead { question: reached.clone(), inner: recipe.build(order, contest)? })
            }
            _ => return None,
        })
    }
}

fn covering(tactic: Tactic, order: OrderHeuristic) -> Box<dyn Procedure> {
    Box::new(Cases { tactic, inner: Box::new(Local::new(order)) })
}

fn rewriting(tactic: Tactic, order: OrderHeuristic) -> Box<dyn Procedure> {
    let cads: Vec<Box<dyn Procedure>> = vec![Box::new(Global { order }), Box::new(Local::new(order))];
    Box::new(Cases { tactic, inner: Box::new(InTurn(cads)) })
}

/// The procedure for many small questions, most of which have models.
pub(super) fn quick(options: &Options) -> Box<dyn Procedure> {
    covering(Tactic::WHOLE, options.order)
}

/// The search's share. The more variables or relations there are, the less likely is a decomposition to end.
pub(super) fn search_share(formula: &Formula) -> f64 {
    let mut seen = FxHashSet::default();
    let polys = formula.atoms().filter(|atom| seen.insert(Arc::as_ptr(&atom.poly)));
    let variables: FxHashSet<_> = polys.flat_map(|atom| atom.poly.support()).collect();
    let by_variables = variables.len().pow(2) as f64 / 16.0;
    let by_atoms = (formula.atom_count() as f64 / 100.0).min(8.0);
    by_variables.max(by_atoms).clamp(0.25, 64.0)
}

/// The share with which the search starts before the formula is simplified, if it does. On a large formula,
/// or one of high degree, simplifying can take far longer than the search.
pub(super) fn early_search_share(formula: &Formula) -> Option<f64> {
    /// From this degree on, the factoring that simplification needs may never end.
    const STEEP_DEGREE: usize = 256;
    const STEEP_SHARE: f64 = 16.0;
    const LEAST_SHARE: f64 = 3.0;

    let share = search_share(formula);
    if formula.atoms().any(|atom| atom.poly.total_degree() >= STEEP_DEGREE) {
        return Some(share.max(STEEP_SHARE));
    }
    (share >= LEAST_SHARE).then_some(share)
}
