//! Relations whose truth is open, because they divide by zero what a quantifier varies.
//!
//! Whatever SMT-LIB's function for `(/ a 0)` is, a formula lies between two bounds: the weaker takes each such
//! relation to be as true or false as suits the formula, and the stronger takes the opposite. The weaker one is
//! what gets solved. That is exact if no open relation can ever matter, as when its divisor is asserted not to be zero.

use crate::problem::{Circuit, Gate, Quantifier, Wire};

#[derive(Clone, Copy)]
struct Bounds {
    weaker: Wire,
    stronger: Wire,
}

/// The bounds of each gate.
struct Table(Vec<Bounds>);

impl Table {
    /// For the first `count` gates, of which those that `is_open` picks may be true or false.
    fn new(circuit: &mut Circuit, count: usize, is_open: impl Fn(&Gate) -> bool) -> Self {
        let mut table = Self(Vec::new());
        for at in 0..count {
            let gate = circuit.gate(at).clone();
            let mut with = |side: fn(Bounds) -> Wire| match &gate {
                Gate::And(parts) => circuit.and(parts.iter().map(|&part| side(table.of(part)))),
                Gate::Exists(bound, body) => {
                    circuit.quantified(Quantifier::Exists, bound.clone(), side(table.of(*body)))
                }
                _ => Circuit::wire(at),
            };
            let bounds = match is_open(&gate) {
                true => Bounds { weaker: Wire::TRUE, stronger: Wire::FALSE },
                false => {
                    Bounds { weaker: with(|bounds| bounds.weaker), stronger: with(|bounds| bounds.stronger) }
                }
            };
            table.0.push(bounds);
        }
        table
    }

    fn of(&self, wire: Wire) -> Bounds {
        let own = self.0[wire.gate()];
        if wire.is_negated() { Bounds { weaker: !own.stronger, stronger: !own.weaker } } else { own }
    }

    /// True where the two bounds differ.
    fn gap(&self, circuit: &mut Circuit, wire: Wire) -> Wire {
        let bounds = self.of(wire);
        circuit.and([bounds.weaker, !bounds.stronger])
    }
}

/// Replaces each of the `wires` by its weaker bound, where the relations in a variable of `marks` are open.
///
/// Gives formulae, the cheaper first. If one of them cannot be true, the conjunction has not changed.
pub(super) fn weaken(circuit: &mut Circuit, wires: &mut [Wire], marks: &[usize]) -> Vec<Wire> {
    let is_marked = |gate: &Gate| matches!(gate, Gate::Atom(atom) if marks.iter().any(|&mark| atom.poly.degree(mark) > 0));
    let whole = circuit.and(wires.iter().copied());
    let count = circuit.len();
    let exact = Table::new(circuit, count, is_marked);
    for wire in wires {
        *wire = exact.of(*wire).weaker;
    }
    // An open relation matters only at values of the bound variables where each gate above it is undecided.
    // With the quantifiers taken to be open too, that is a formula without any.
    let plain = Table::new(circuit, count, |gate| is_marked(gate) || matches!(gate, Gate::Exists(..)));
    let mut matters = Vec::new();
    for at in 0..count {
        let gate = circuit.gate(at);
        let inputs: Vec<_> = gate.inputs().iter().map(|input| matters[input.gate()]).collect();
        let within = if is_marked(gate) { Wire::TRUE } else { circuit.or(inputs) };
        let undecided = plain.gap(circuit, Circuit::wire(at));
        matters.push(circuit.and([undecided, within]));
    }
    vec![matters[whole.gate()], exact.gap(circuit, whole)]
}
