//! Reads a certificate command by command, with the rules that nest: `cover`, `witness` and `qed`.

use std::rc::Rc;

use crate::Condition::*;
use crate::{Assignment, Cell, Charge, Claim, Clause, Command, Covering, End, Ends, Formulae, Hint, Item, Items};
use crate::{Literal, MAX_DEGREE, MAX_TEXT_BYTES, Monomial, Multiple, Names, Poly, PolyId, Product, Reader, Refusal};
use crate::{Result, Shape, Signs, Store, Term, Variable, afford, at_most, claim, count, integer, monomial, power};
use crate::{rational, require, script, steps, term_bytes, variable};

/// A `cover` or `witness` that has not ended.
struct Frame {
    is_witness: bool,
    name: usize,
    clause: Clause,
    variable: Variable,
    covering: Covering,
    cells: usize,
    open: Option<OpenCell>,
    _charge: Charge,
}

struct OpenCell {
    /// Where its command is in the text, which tells it from all other cells.
    position: usize,
    is_section: bool,
    ends: Ends,
    last_clause: Option<Rc<Clause>>,
}

/// A clause, and the depth and position of the cell in which it was derived, if any.
type Derivation = (Rc<Clause>, Option<(usize, usize)>);

struct Proof {
    formulae: Formulae,
    cell: Cell,
    goal: Literal,
    polys: Names<Multiple>,
    literals: Names<Literal>,
    clauses: Names<Derivation>,
    frames: Vec<Frame>,
    assignment: Assignment,
}

pub fn check(certificate: &str, problem: Option<&str>) -> Result<Claim> {
    let lengths = [certificate.len(), problem.map_or(0, str::len)];
    at_most(lengths[0].max(lengths[1]), MAX_TEXT_BYTES, "the size of the text in bytes")?;
    let _charge = Charge::new(lengths[0] + lengths[1]);
    let mut reader = Reader::unwrapped(certificate);
    let mut verdict = claim::read_heading(&mut reader)?;
    require_whole(reader.clone())?;

    let (mut store, mut formulae, start) = (Store::default(), Formulae::new(), reader.position);
    let meaning = script::read(&mut reader, &mut store, &mut formulae)?;
    if !meaning.has_check_sat {
        return Err(Refusal::malformed("the claim must end with (check-sat)"));
    }
    let script = &certificate[start..reader.position];
    let goal = claim::goal(verdict, meaning.formula, &mut formulae);
    if let Some(problem) = problem {
        let file = script::read(&mut Reader::new(problem), &mut store, &mut formulae).map_err(claim::in_problem)?;
        verdict = claim::of_problem(verdict, &meaning, &file, &mut formulae)?;
    }

    let mut proof = Proof {
        formulae,
        cell: Cell::new(store),
        goal,
        polys: Names::new('p'),
        literals: Names::new('f'),
        clauses: Names::new('c'),
        frames: Vec::new(),
        assignment: Assignment::default(),
    };
    proof.literals.define(0, Literal::TRUE, 0)?;
    while let Some(command) = reader.command()? {
        proof.command(&command).map_err(|refusal| refusal.at(command.place()))?;
        if command.parts().0 == "qed" {
            return Ok(Claim { verdict, script: script.trim().to_owned() });
        }
    }
    Err(Refusal::malformed("the proof must end with qed"))
}

/// Refuses a cut text before any work is spent on it.
fn require_whole(mut reader: Reader) -> Result<()> {
    while let Some(command) = reader.command()? {
        if command.parts().0 == "qed" {
            let extra = reader.command()?;
            return extra.map_or(Ok(()), |extra| Err(Refusal::malformed("qed must end the text").at(extra.place())));
        }
    }
    Err(Refusal::malformed("the text is cut: it has no qed"))
}

fn term(item: Item) -> Result<Term> {
    let mut items = item.list()?;
    let (coefficient, mut powers, mut degree) = (items.first()?, Monomial::new(), 0);
    for item in items {
        let (name, exponent) = power(item)?;
        degree += exponent as usize;
        at_most(degree, MAX_DEGREE, "a degree")?;
        powers.push((variable(item, name)?, exponent));
    }
    Ok((monomial(powers), integer(coefficient, coefficient.text())?))
}

impl Proof {
    fn command(&mut self, command: &Command) -> Result<()> {
        afford(0)?;
        let (head, items) = command.parts();
        match head {
            "poly" | "factors" => self.define_poly(head, items),
            "atom" | "and" | "exists" => self.define_formula(head, items),
            "propagate" | "sum" | "resultant" | "generalise" => self.step(head, items),
            "cover" | "witness" => self.begin(head == "witness", items),
            "section" | "sector" => self.open_cell(head == "section", items, command.item().position()),
            "end" => items.exactly::<0>().and_then(|_| self.end()),
            "qed" => {
                let [c] = items.exactly()?;
                require(QedOutsideCells, self.frames.is_empty())?;
                require(OnlyGoal, self.derived(c)?.literals.iter().all(|&literal| literal == self.goal))
            }
            _ => Err(Refusal::malformed("there is no such command")),
        }
    }

    // What names stand for.

    fn poly(&self, item: Item) -> Result<PolyId> {
        Ok(self.polys.get(item, item.text())?.poly)
    }

    fn poly_list(&self, list: Item) -> Result<Vec<PolyId>> {
        list.list()?.map(|item| self.poly(item)).collect()
    }

    fn powers(&self, items: Items) -> Result<Vec<(Multiple, u32)>> {
        let factor = |item| {
            let (name, exponent) = power(item)?;
            Ok((self.polys.get(item, name)?.clone(), exponent))
        };
        items.map(factor).collect()
    }

    fn literal(&self, item: Item) -> Result<Literal> {
        match item.text().strip_prefix('-') {
            Some(name) => Ok(!*self.literals.get(item, name)?),
            None => self.literals.get(item, item.text()).copied(),
        }
    }

    fn clause(&self, list: Item) -> Result<Clause> {
        Ok(Clause::new(list.list()?.map(|item| self.literal(item)).collect::<Result<_>>()?))
    }

    fn derived(&self, item: Item) -> Result<Rc<Clause>> {
        let (clause, cell) = self.clauses.get(item, item.text())?;
        let open_at = |depth: usize| Some(self.frames.get(depth)?.open.as_ref()?.position);
        let in_scope = cell.is_none_or(|(depth, position)| open_at(depth) == Some(position));
        require(ClauseInScope, in_scope).map_err(|refusal| refusal.at(item.brief()))?;
        Ok(clause.clone())
    }

    // Definitions.

    fn define_poly(&mut self, head: &str, mut items: Items) -> Result<()> {
        if head == "factors" {
            let factors: Rc<[_]> = self.powers(items)?.iter().map(|(p, exponent)| (p.poly, *exponent)).collect();
            require(FactorNotConstant, factors.iter().all(|factor| !self.cell.store.get(factor.0).is_number()))?;
            return self.cell.store.declare_factors(factors);
        }
        let name = self.polys.number(items.first()?)?;
        afford(3 * term_bytes(0, 0) * items.clone().count())?;
        let p = self.cell.store.insert(Poly::new(items.map(term).collect::<Result<_>>()?).bounded()?);
        let bytes = term_bytes(0, p.number.bits());
        self.cell.store.names.entry(p.poly).or_insert(name);
        self.polys.define(name, p, bytes)
    }

    fn define_formula(&mut self, head: &str, mut items: Items) -> Result<()> {
        let name = self.literals.number(items.first()?)?;
        let literal = match head {
            "atom" => {
                let [relation, p] = items.exactly()?;
                let sign = match relation.text() {
                    "<" => Signs::MINUS,
                    "=" => Signs::ZERO,
                    ">" => Signs::PLUS,
                    _ => return Err(relation.is_not("<, = or >")),
                };
                self.formulae.atom(&self.cell.store, self.polys.get(p, p.text())?, sign)
            }
            "and" => self.formulae.and(items.map(|item| self.literal(item)).collect::<Result<_>>()?),
            _ => {
                let body = self.literal(items.first()?)?;
                self.formulae.exists(items.map(|item| variable(item, item.text())).collect::<Result<_>>()?, body)
            }
        };
        self.literals.define(name, literal, 0)
    }

    // Steps.

    fn require_place_for_step(&self) -> Result<()> {
        match self.frames.last() {
            Some(Frame { open: None, .. }) => Err(Refusal::malformed("expected a cell before this step")),
            _ => Ok(()),
        }
    }

    fn step(&mut self, head: &str, mut items: Items) -> Result<()> {
        self.require_place_for_step()?;
        let (name, second) = (self.clauses.number(items.first()?)?, items.first()?);
        let clause = match head {
            "propagate" => {
                let hint = |item: Item| match item.text().starts_with('c') {
                    true => self.derived(item).map(Hint::Clause),
                    false => self.literal(item).map(Hint::Formula),
                };
                let (c, hints) = (self.clause(second)?, items.map(hint).collect::<Result<Vec<_>>>()?);
                self.assignment.propagate(c, &hints, &self.formulae, &mut self.cell)?
            }
            "sum" => {
                let product = |item: Item| -> Result<Product> {
                    let mut items = item.list()?;
                    let number = items.first()?;
                    Ok((integer(number, number.text())?, self.powers(items)?))
                };
                let terms = items.map(product).collect::<Result<Vec<_>>>()?;
                steps::sum(self.clause(second)?, &terms, &self.formulae, &self.cell.store)?
            }
            "resultant" => {
                let [p, q, v] = items.exactly()?;
                let (pair, v) = ([self.poly(p)?, self.poly(q)?], variable(v, v.text())?);
                steps::resultant(self.clause(second)?, pair, v, &self.formulae, &mut self.cell.store)?
            }
            _ => {
                let [d] = items.exactly()?;
                steps::generalise(self.literal(second)?, &*self.derived(d)?, &self.formulae, &self.cell)?
            }
        };
        self.derive(name, clause)
    }

    /// Notes that a clause holds on the current cell.
    fn derive(&mut self, name: usize, mut clause: Clause) -> Result<()> {
        clause.unclosed.keep_only(self.cell.variables());
        let (bytes, clause, depth) = (clause.bytes(), Rc::new(clause), self.frames.len());
        let cell = self.frames.last_mut().and_then(|frame| frame.open.as_mut()).map(|cell| {
            cell.last_clause = Some(clause.clone());
            (depth - 1, cell.position)
        });
        self.clauses.define(name, (clause, cell), bytes)
    }

    fn begin(&mut self, is_witness: bool, items: Items) -> Result<()> {
        self.require_place_for_step()?;
        let [name, literals, v] = items.exactly()?;
        let (name, mut clause, variable) = (self.clauses.number(name)?, self.clause(literals)?, variable(v, v.text())?);
        require(NewVariable, !self.cell.variables().has(variable))?;
        if is_witness {
            clause.unclosed = self.formulae.free_in_any(&clause.literals);
            require(WitnessNotFree, !clause.unclosed.has(variable))?;
        }
        let (covering, _charge) = (Covering::default(), Charge::new(clause.bytes() + self.cell.variables().bytes()));
        self.frames.push(Frame { is_witness, name, clause, variable, covering, cells: 0, open: None, _charge });
        Ok(())
    }

    fn root(&mut self, item: Item, x: Variable) -> Result<End> {
        let [p, k] = item.list()?.exactly()?;
        self.cell.root(self.poly(p)?, count(k, k.text())?, x).map_err(|refusal| refusal.at(item.brief()))
    }

    fn open_cell(&mut self, is_section: bool, items: Items, position: usize) -> Result<()> {
        let mut frame = self.close_cell()?;
        let x = frame.variable;
        let (shape, first, second) = if is_section {
            let [root, first, second] = items.exactly()?;
            (Shape::Section(self.root(root, x)?), first, second)
        } else {
            let [lower, upper, sample, first, second, links] = items.exactly()?;
            let mut end = |item: Item| if item.text() == "-" { Ok(None) } else { self.root(item, x).map(Some) };
            let ends = [end(lower)?, end(upper)?];
            let sample = if sample.is_list() { self.root(sample, x)?.value } else { rational(sample)? };
            let linked = self.poly_list(links)?;
            if linked.len() % 2 == 1 {
                return Err(links.is_not("two polynomials for each link"));
            }
            let links = linked.chunks(2).map(|link| (link[0], link[1])).collect();
            (Shape::Sector { ends, sample, links }, first, second)
        };
        self.cell.open(x, &shape, &self.poly_list(first)?, &self.poly_list(second)?)?;
        frame.cells += 1;
        frame.open = Some(OpenCell { position, is_section, ends: shape.ends(), last_clause: None });
        self.frames.push(frame);
        Ok(())
    }

    /// Takes the innermost frame, and ends its cell if it has one.
    fn close_cell(&mut self) -> Result<Frame> {
        let mut frame = self.frames.pop().ok_or_else(|| Refusal::malformed("no cover or witness is open"))?;
        if let Some(cell) = frame.open.take() {
            self.cell.leave();
            self.check_closed_cell(&mut frame, cell).map_err(|refusal| refusal.at("in the cell that ends here"))?;
        }
        Ok(frame)
    }

    fn check_closed_cell(&mut self, frame: &mut Frame, cell: OpenCell) -> Result<()> {
        let last = cell.last_clause.ok_or_else(|| Refusal::malformed("a cell must derive a clause"))?;
        require(LastClauseIsSubset, last.literals.iter().all(|&literal| frame.clause.has(literal)))?;
        if frame.is_witness {
            return Ok(());
        }
        frame.clause.unclosed.insert_all(&last.unclosed);
        let includes_ends = cell.is_section || !last.unclosed.has(frame.variable);
        frame.covering.add(&mut self.cell, frame.variable, cell.ends, includes_ends)
    }

    fn end(&mut self) -> Result<()> {
        let frame = self.close_cell()?;
        if frame.is_witness {
            require(OneCell, frame.cells == 1)?;
        } else {
            frame.covering.finish()?;
        }
        self.derive(frame.name, frame.clause)
    }
}
