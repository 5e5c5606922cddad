//! Conflict-driven clause learning (CDCL): the trail, unit propagation and the analysis of conflicts.
//!
//! Two things set this apart from a SAT solver. A level may begin with the choice of a real number, and
//! then has literals that are true by evaluation, with no clause for a reason (de Moura and Jovanović 2013).
//! And decisions serve only *goals*, the disjunctions that the formula needs now, since every relation
//! that is assigned without need makes the arithmetic harder.

use std::ops::Not;

use super::activity::Activity;

/// A Boolean variable or its negation: twice the variable's number, plus 1 if it is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Literal(u32);

impl Literal {
    pub const TRUE: Self = Self(0);

    pub fn variable(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// A clause that follows from the problem, and whose literals are all false.
pub(super) type Conflict = Vec<Literal>;

/// Why a variable has its value.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    Decided,
    /// The values of the real variables give it.
    Evaluated,
    /// The clause of this number became unit.
    Clause(u32),
    /// This one true literal implies it.
    Implied(Literal),
}

#[derive(Default)]
struct Clause {
    /// The first two are watched. A forgotten clause has none.
    literals: Vec<Literal>,
    /// For a goal, the literal that calls for it.
    guard: Option<Literal>,
    /// For a learnt clause, how many levels it joined (its LBD). It is 0 for any other.
    glue: u32,
    /// The conflict that last used it.
    used: u64,
}

#[derive(Clone)]
struct Variable {
    level: u32,
    reason: Reason,
    /// Whether it was true when it last had a value.
    phase: Option<bool>,
    /// Whether the analysis of the present conflict has met it.
    seen: bool,
    /// The goals that it may satisfy.
    goals: Vec<u32>,
}

/// What the caller should do next.
pub(super) enum Next {
    /// A decision was made, so propagate.
    Decided,
    /// Every goal is satisfied.
    Satisfied,
    /// These of the assumptions cannot all hold.
    Refuted(Vec<Literal>),
}

/// Where a decision level starts.
#[derive(Clone, Copy)]
struct LevelStart {
    trail: usize,
    passed: usize,
}

/// A learnt clause, split by level.
struct Analysis {
    /// Its literals of the conflict's level: the first UIP, or else those that were evaluated there.
    top: Vec<Literal>,
    earlier: Vec<Literal>,
}

/// The clauses, and a partial assignment of their variables.
#[derive(Default)]
pub(super) struct Cdcl {
    /// The value of each literal.
    values: Vec<Option<bool>>,
    /// By literal, the clauses that watch it, each with another of its literals.
    watches: Vec<Vec<(u32, Literal)>>,
    /// By literal, the goals that it guards.
    guarded: Vec<Vec<u32>>,
    variables: Vec<Variable>,
    clauses: Vec<Clause>,
    activity: Activity,
    /// The true literals, in the order in which they were assigned.
    pub trail: Vec<Literal>,
    starts: Vec<LevelStart>,
    /// The variables that left the heap because no open goal had them.
    passed: Vec<u32>,
    /// Literals that were evaluated after their level had ended, and so are not in the trail.
    late: Vec<Literal>,
    /// How much of the trail has been propagated.
    propagated: usize,
    /// How much of the trail has stood since a theory last asked.
    stable: usize,
    /// A conflict that `propagate` is yet to report.
    pending: Option<Conflict>,
    /// Clauses that were added false while another conflict was pending. No watch would notice them.
    waiting: Vec<Conflict>,
    pub assumptions: Vec<Literal>,
    pub conflicts: u64,
    restarts: u64,
    conflicts_at_restart: u64,
    /// How many learnt clauses are kept.
    learnt: usize,
    /// Steps that are yet to be charged.
    pub work: f64,
}

impl Cdcl {
    pub fn new() -> Self {
        let mut cdcl = Self::default();
        let truth = cdcl.new_variable();
        cdcl.assign(truth, Reason::Decided);
        cdcl
    }

    pub fn new_variable(&mut self) -> Literal {
        self.values.extend([None; 2]);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.guarded.extend([Vec::new(), Vec::new()]);
        self.variables.push(Variable {
            level: 0,
            reason: Reason::Decided,
            phase: None,
            seen: false,
            goals: Vec::new(),
        });
        self.activity.add_variable();
        Literal(self.values.len() as u32 - 2)
    }

    #[inline]
    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.values[literal.index()]
    }

    pub fn level(&self) -> u32 {
        self.starts.len() as u32
    }

    pub fn level_of(&self, literal: Literal) -> u32 {
        self.variables[literal.variable()].level
    }

    /// Whether the literal was true when it last had a value.
    pub fn phase(&self, literal: Literal) -> Option<bool> {
        self.variables[literal.variable()].phase.map(|phase| phase != literal.is_negated())
    }

    pub fn clause(&self, clause: usize) -> &[Literal] {
        &self.clauses[clause].literals
    }

    pub fn clause_count(&self) -> usize {
        self.clauses.len()
    }

    /// The length of the trail that has not been undone since the last call.
    pub fn take_stable(&mut self) -> usize {
        std::mem::replace(&mut self.stable, usize::MAX).min(self.trail.len())
    }

    fn set(&mut self, literal: Literal, reason: Reason, level: u32) {
        (self.values[literal.index()], self.values[(!literal).index()]) = (Some(true), Some(false));
        let variable = &mut self.variables[literal.variable()];
        (variable.level, variable.reason) = (level, reason);
    }

    fn unset(&mut self, literal: Literal) {
        (self.values[literal.index()], self.values[(!literal).index()]) = (None, None);
        self.variables[literal.variable()].phase = Some(!literal.is_negated());
    }

    fn assign(&mut self, literal: Literal, reason: Reason) {
        self.set(literal, reason, self.level());
        self.trail.push(literal);
    }

    pub fn open_level(&mut self) {
        self.starts.push(LevelStart { trail: self.trail.len(), passed: self.passed.len() });
    }

    pub fn decide(&mut self, literal: Literal) {
        self.open_level();
        self.assign(literal, Reason::Decided);
    }

    pub fn imply(&mut self, literal: Literal, by: Literal) {
        self.assign(literal, Reason::Implied(by));
    }

    /// The literal is true by the real number that was chosen at `level`. If that level has been propagated,
    /// no clause may have the literal yet.
    pub fn evaluate(&mut self, literal: Literal, level: u32) {
        self.set(literal, Reason::Evaluated, level);
        if level == self.level() { self.trail.push(literal) } else { self.late.push(literal) }
    }

    pub fn backtrack(&mut self, level: u32) {
        let Some(&LevelStart { trail, passed }) = self.starts.get(level as usize) else { return };
        self.starts.truncate(level as usize);
        self.work += 0.02 * (self.trail.len() - trail + 4 * (self.passed.len() - passed)) as f64;
        while self.trail.len() > trail
            && let Some(literal) = self.trail.pop()
        {
            self.unset(literal);
        }
        self.passed.drain(passed..).for_each(|variable| self.activity.insert(variable as usize));
        for at in (0..self.late.len()).rev() {
            if self.level_of(self.late[at]) > level {
                let literal = self.late.swap_remove(at);
                self.unset(literal);
            }
        }
        (self.propagated, self.stable) = (self.propagated.min(trail), self.stable.min(trail));
        self.pending = self.pending.take().filter(|conflict| self.is_false(conflict));
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.retain(|conflict| self.is_false(conflict));
        self.waiting = waiting;
    }

    fn attach(&mut self, clause: Clause) -> u32 {
        let (index, [a, b]) = (self.clauses.len() as u32, [clause.literals[0], clause.literals[1]]);
        self.watches[a.index()].push((index, b));
        self.watches[b.index()].push((index, a));
        self.clauses.push(clause);
        index
    }

    /// Adds a clause at any time. With a `guard`, whose negation is among the literals or false, it is a goal.
    pub fn add(&mut self, mut literals: Vec<Literal>, guard: Option<Literal>) {
        literals.retain(|&literal| literal != !Literal::TRUE);
        literals.sort_unstable();
        literals.dedup();
        self.work += 0.3;
        if literals.contains(&Literal::TRUE) || literals.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        if literals.len() < 2 {
            self.backtrack(0);
        }
        let rank =
            |literal| if self.value(literal) == Some(false) { self.level_of(literal) } else { u32::MAX };
        literals.sort_by_key(|&literal| std::cmp::Reverse(rank(literal)));
        if self.is_false(&literals) {
            match self.pending {
                None => self.pending = Some(literals.clone()),
                Some(_) => self.waiting.push(literals.clone()),
            }
        }
        let unit = literals.first().copied();
        let unit = unit.filter(|&first| self.value(first).is_none() && self.is_false(&literals[1..]));
        let mut reason = Reason::Implied(Literal::TRUE);
        if literals.len() > 1 {
            let index = self.attach(Clause { literals, guard, ..Clause::default() });
            reason = Reason::Clause(index);
            if let Some(guard) = guard {
                self.guarded[guard.index()].push(index);
                for literal in
                    self.clauses[index as usize].literals.iter().filter(|&&literal| literal != !guard)
                {
                    self.variables[literal.variable()].goals.push(index);
                    self.activity.insert(literal.variable());
                }
            }
        }
        if let Some(unit) = unit {
            self.assign(unit, reason);
        }
    }

    fn is_false(&self, literals: &[Literal]) -> bool {
        literals.iter().all(|&literal| self.value(literal) == Some(false))
    }

    /// Unit propagation with two watched literals, as in Chaff (Moskewicz and others 2001).
    pub fn propagate(&mut self) -> Option<Conflict> {
        while self.pending.is_none()
            && let Some(&literal) = self.trail.get(self.propagated)
        {
            self.propagated += 1;
            for &goal in &self.guarded[literal.index()] {
                self.clauses[goal as usize]
                    .literals
                    .iter()
                    .for_each(|option| self.activity.insert(option.variable()));
            }
            let mut watches = std::mem::take(&mut self.watches[(!literal).index()]);
            self.work += 0.05 + 0.012 * watches.len() as f64;
            watches.retain_mut(|(clause, other)| {
                self.value(*other) == Some(true)
                    || self.pending.is_some()
                    || self.visit(*clause, !literal, other)
            });
            self.watches[(!literal).index()] = watches;
        }
        self.pending.take().or_else(|| self.waiting.pop())
    }

    /// Whether the clause still watches the literal that has become false.
    #[inline]
    fn visit(&mut self, clause: u32, falsified: Literal, other: &mut Literal) -> bool {
        let (literals, values) = (&mut self.clauses[clause as usize].literals, &self.values);
        if literals[0] == falsified {
            literals.swap(0, 1);
        }
        *other = literals[0];
        if values[other.index()] == Some(true) {
            return true;
        }
        if let Some(at) = (2..literals.len()).find(|&at| values[literals[at].index()] != Some(false)) {
            literals.swap(1, at);
            self.watches[literals[1].index()].push((clause, *other));
            return false;
        }
        match values[other.index()] {
            None => self.assign(*other, Reason::Clause(clause)),
            Some(_) => self.pending = Some(literals.clone()),
        }
        true
    }

    /// Decides the next assumption, or a literal of a goal. `holds` says which literals look true now.
    pub fn step(&mut self, holds: impl Fn(Literal) -> Option<bool>) -> Next {
        while let Some(&assumption) = self.assumptions.get(self.level() as usize) {
            match self.value(assumption) {
                Some(true) => self.open_level(),
                Some(false) => return Next::Refuted(self.failed_with(assumption)),
                None => {
                    self.decide(assumption);
                    return Next::Decided;
                }
            }
        }
        while let Some(variable) = self.activity.top() {
            let is_assigned = self.values[2 * variable].is_some();
            let goals = if is_assigned { &[] } else { &self.variables[variable].goals[..] };
            let goal = goals.iter().map(|&goal| &self.clauses[goal as usize]).find(|goal| self.is_open(goal));
            let best = goal.and_then(|goal| self.likeliest(goal, &holds));
            self.work += 0.1 + 0.02 * goals.len() as f64;
            if let Some(literal) = best {
                self.decide(literal);
                return Next::Decided;
            }
            self.activity.pop();
            self.passed.push(variable as u32);
        }
        Next::Satisfied
    }

    /// Whether a goal is called for, and not yet satisfied.
    fn is_open(&self, goal: &Clause) -> bool {
        goal.guard.is_some_and(|guard| self.value(guard) == Some(true))
            && goal.literals.iter().all(|&literal| self.value(literal) != Some(true))
    }

    /// The unassigned literal of a goal to decide: one that looks true, then the most active, then the oldest.
    fn likeliest(&self, goal: &Clause, holds: impl Fn(Literal) -> Option<bool>) -> Option<Literal> {
        let merit = |literal: Literal| {
            let looks = match holds(literal).or(self.phase(literal)) {
                Some(true) => 2,
                None => 1,
                Some(false) => 0,
            };
            (looks, self.activity.score(literal.variable()), std::cmp::Reverse(literal))
        };
        let options = goal.literals.iter().copied().filter(|&literal| self.value(literal).is_none());
        options.reduce(|a, b| if merit(b) > merit(a) { b } else { a })
    }

    /// The false literals that made this one true.
    fn causes(&self, literal: Literal) -> impl Iterator<Item = Literal> + '_ {
        let (clause, single) = match self.variables[literal.variable()].reason {
            Reason::Clause(clause) => (self.clause(clause as usize), None),
            Reason::Implied(by) => (&[][..], Some(!by)),
            Reason::Decided | Reason::Evaluated => (&[][..], None),
        };
        clause.iter().copied().chain(single).filter(move |cause| cause.variable() != literal.variable())
    }

    /// The clause that made this literal true.
    pub fn reason(&self, literal: Literal) -> Vec<Literal> {
        self.causes(literal).chain([literal]).collect()
    }

    /// The assumptions that make this one false, and itself.
    fn failed_with(&self, assumption: Literal) -> Vec<Literal> {
        let (mut failed, mut needed) = (vec![assumption], vec![false; self.variables.len()]);
        needed[assumption.variable()] = true;
        for &literal in self.trail.iter().rev().take_while(|&&literal| self.level_of(literal) > 0) {
            if needed[literal.variable()] {
                if self.variables[literal.variable()].reason == Reason::Decided {
                    failed.push(literal);
                }
                self.causes(literal).for_each(|cause| needed[cause.variable()] = true);
            }
        }
        failed
    }

    /// Learns a clause and jumps back. Gives `false` if the conflict rests on no decision.
    pub fn learn(&mut self, conflict: Conflict) -> bool {
        self.learn_and_tell(conflict, |_, _| {})
    }

    /// As [`learn`](Self::learn). `tell` is given the learnt clause while the trail still has the reasons for it.
    pub fn learn_and_tell(&mut self, conflict: Conflict, tell: impl FnOnce(&Self, &[Literal])) -> bool {
        let level = conflict.iter().map(|&literal| self.level_of(literal)).max().unwrap_or(0);
        if level == 0 {
            tell(self, &[]);
            self.backtrack(0);
            self.pending = Some(conflict);
            return false;
        }
        self.conflicts += 1;
        let Analysis { top, mut earlier } = self.analyse(conflict, level);
        self.activity.decay();

        earlier.sort_by_key(|&literal| std::cmp::Reverse(self.level_of(literal)));
        let glue = 1 + earlier.chunk_by(|&a, &b| self.level_of(a) == self.level_of(b)).count() as u32;
        // With several literals of the top level, the clause only rules out that level's real value.
        let is_asserting = top.len() == 1;
        let second_level = earlier.first().map_or(0, |&next| self.level_of(next));
        let first = top[0];
        let literals = [top, earlier].concat();
        tell(self, &literals);
        self.backtrack(if is_asserting { second_level } else { level - 1 });
        let mut reason = Reason::Implied(Literal::TRUE);
        if literals.len() > 1 {
            reason =
                Reason::Clause(self.attach(Clause { literals, guard: None, glue, used: self.conflicts }));
            self.learnt += 1;
        }
        if is_asserting {
            self.assign(first, reason);
        }
        true
    }

    /// Resolves the conflict backwards along the trail, to the first unique implication point (UIP) of its
    /// `level`, as in GRASP (Marques-Silva and Sakallah 1999). An evaluated literal has no reason, and stays.
    fn analyse(&mut self, mut causes: Conflict, level: u32) -> Analysis {
        let mut top = Vec::new();
        let mut earlier = Vec::new();
        let mut marked = Vec::new();
        let mut unresolved = 0;
        let mut at = self.trail.len();
        loop {
            for cause in causes.drain(..) {
                let variable = &mut self.variables[cause.variable()];
                if variable.level == 0 || variable.seen {
                    continue;
                }
                variable.seen = true;
                marked.push(cause.variable());
                self.activity.bump(cause.variable());
                if variable.level < level {
                    earlier.push(cause);
                } else if variable.reason == Reason::Evaluated {
                    top.push(cause);
                } else {
                    unresolved += 1;
                }
            }
            if unresolved == 0 {
                break;
            }
            let is_unresolved = |literal: &Literal| {
                let variable = &self.variables[literal.variable()];
                variable.seen && variable.reason != Reason::Evaluated
            };
            let Some(next) = self.trail[..at].iter().rposition(is_unresolved) else { break };
            at = next;
            unresolved -= 1;
            let pivot = self.trail[at];
            if unresolved == 0 && top.is_empty() {
                top.push(!pivot);
                break;
            }
            if let Reason::Clause(clause) = self.variables[pivot.variable()].reason {
                self.clauses[clause as usize].used = self.conflicts;
            }
            causes.extend(self.causes(pivot));
        }
        earlier.retain(|&literal| !self.is_redundant(literal, 3));
        for &variable in &marked {
            self.variables[variable].seen = false;
        }
        self.work += 1.0 + 0.15 * marked.len() as f64;
        Analysis { top, earlier }
    }

    /// Whether literals that the analysis has seen already make this one false.
    fn is_redundant(&self, literal: Literal, depth: u32) -> bool {
        let is_covered = |cause: Literal| {
            let variable = &self.variables[cause.variable()];
            variable.seen || variable.level == 0 || (depth > 0 && self.is_redundant(cause, depth - 1))
        };
        !matches!(self.variables[literal.variable()].reason, Reason::Decided | Reason::Evaluated)
            && self.causes(literal).all(is_covered)
    }

    /// Whether it is time to start again, by Luby's sequence in units of this many conflicts.
    pub fn is_restart_due(&mut self, unit: u64) -> bool {
        let mut term = self.restarts + 1;
        while !(term + 1).is_power_of_two() {
            term -= (1 << term.ilog2()) - 1;
        }
        let is_due = self.conflicts - self.conflicts_at_restart >= unit * term.div_ceil(2);
        if is_due {
            self.conflicts_at_restart = self.conflicts;
            self.restarts += 1;
        }
        is_due
    }

    /// Undoes every decision. If more than `room` learnt clauses have gathered, plus an allowance that
    /// grows without bound, forgets half of them and gives `true`.
    pub fn restart(&mut self, room: usize) -> bool {
        self.backtrack(0);
        if self.learnt < room + (self.conflicts as f64).sqrt() as usize * 8 {
            return false;
        }
        let mut learnt: Vec<_> = self.clauses.iter_mut().filter(|clause| clause.glue > 0).collect();
        learnt.sort_by_key(|clause| (clause.glue > 2, std::cmp::Reverse(clause.used)));
        self.learnt = learnt.len() / 2;
        learnt.drain(self.learnt..).for_each(|clause| *clause = Clause::default());
        for watches in &mut self.watches {
            watches.retain(|&(clause, _)| !self.clauses[clause as usize].literals.is_empty());
        }
        true
    }
}
