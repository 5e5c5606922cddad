//! Changes real certificates at random, in their proofs and in their claims. Whenever the checker accepts one, the
//! engine decides the claim's script afresh, and must agree. `SUBCAD_CASES` problems from `SUBCAD_SEED` on are used.

use std::collections::{BTreeMap, HashMap};

use fastrand::Rng;
use subcad::testing::limit_steps;
use subcad::{ErrorKind, Options, Problem, Syntax, decide};
use subcad_check::{Verdict, check};

const USUAL_PROBLEMS: u64 = 30;
const CHANGES_OF_EACH: u64 = 30;
/// How often a refused proof of a false claim is changed again, to get further.
const REPAIRS: u64 = 15;
const NAMES: [&str; 3] = ["x", "y", "z"];

fn options() -> Options {
    let mut options = Options::default();
    options.threads = 1;
    limit_steps(&mut options.limits, Some(200_000));
    options
}

fn number(rng: &mut Rng) -> String {
    match rng.i32(-3..=3) {
        negative @ ..0 => format!("(- {})", -negative),
        other => other.to_string(),
    }
}

fn polynomial(rng: &mut Rng, names: &[&str]) -> String {
    let term = |rng: &mut Rng| {
        let powers: Vec<_> = (0..rng.usize(1..=2)).map(|_| *rng.choice(names).unwrap()).collect();
        format!("(* {} {})", number(rng), powers.join(" "))
    };
    format!("(+ {} {} {})", term(rng), term(rng), number(rng))
}

/// Few polynomials serve all atoms, so that cells are degenerate and many problems are unsatisfiable.
fn formula(rng: &mut Rng, pool: &[String], depth: u32) -> String {
    if depth == 0 {
        let relation = rng.choice(["<", "<=", "=", ">", ">=", "distinct"]).unwrap();
        let [p, q] = [0, 1].map(|_| rng.choice(pool).unwrap());
        return match rng.u8(0..4) {
            0 => format!("({relation} (* {p} {q}) {})", rng.u8(0..2)),
            1 => format!("({relation} {p} {q})"),
            _ => format!("({relation} {p} 0)"),
        };
    }
    let connective = rng.choice(["and", "and", "and", "or", "=>"]).unwrap();
    format!("({connective} {} {})", formula(rng, pool, depth - 1), formula(rng, pool, depth - 1))
}

fn script(rng: &mut Rng) -> String {
    let names = &NAMES[..rng.choice([1, 2, 2, 2, 3]).unwrap()];
    let pool: Vec<_> = (0..rng.usize(2..=3)).map(|_| polynomial(rng, names)).collect();
    let (free, bound) =
        names.split_at(if rng.u8(0..3) == 0 { names.len() } else { rng.usize(0..names.len()) });
    let depth = rng.u32(1..=2);
    let mut body = formula(rng, &pool, depth);
    for name in bound.iter().rev() {
        body = format!("({} (({name} Real)) {body})", rng.choice(["exists", "forall"]).unwrap());
    }
    let declarations: String = free.iter().map(|name| format!("(declare-const {name} Real)\n")).collect();
    format!("{declarations}(assert {body})\n(check-sat)\n")
}

/// None if the engine does not read it, or runs out of steps.
fn judge(script: &str) -> Option<bool> {
    let problem = Problem::read(script.as_bytes(), Syntax::SmtLib).ok()?;
    decide(&problem, &options()).ok().map(|decision| decision.truth)
}

fn words(text: &str) -> Vec<String> {
    text.replace('(', " ( ").replace(')', " ) ").split_whitespace().map(String::from).collect()
}

/// The word or list that starts here.
fn item(words: &[String], start: usize) -> std::ops::Range<usize> {
    let mut depth = 0;
    let length = words[start..].iter().position(|word| {
        depth += i32::from(word == "(") - i32::from(word == ")");
        depth <= 0
    });
    start..start + length.map_or(1, |length| length + 1)
}

fn commands(mut words: &[String]) -> Vec<Vec<String>> {
    let mut commands = Vec::new();
    while !words.is_empty() {
        let (command, rest) = words.split_at(item(words, 0).end);
        commands.push(command.to_vec());
        words = rest;
    }
    commands
}

/// A word that could stand in place of this one.
fn changed_word(rng: &mut Rng, word: &str, all: &[String]) -> Option<String> {
    let families: [&[&str]; 6] = [
        &["<", "<=", "=", ">", ">=", "distinct"],
        &["and", "or"],
        &["exists", "forall"],
        &["cover", "witness"],
        &["+", "*"],
        &NAMES,
    ];
    if let Some(family) = families.iter().find(|family| family.contains(&word)) {
        return rng
            .choice(family.iter().filter(|&&other| other != word).collect::<Vec<_>>())
            .map(|w| w.to_string());
    }
    if let Ok(number) = word.split('/').next()?.parse::<i64>() {
        return Some([number - 1, number + 1, -number, 0][rng.usize(0..4)].to_string());
    }
    let name = word.trim_start_matches('-');
    if !name.get(1..)?.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if name.starts_with('f') && rng.u8(0..3) == 0 {
        return Some(if name == word { format!("-{name}") } else { name.into() });
    }
    let is_alike =
        |other: &&String| other.starts_with(&name[..1]) && other.ends_with(|c: char| c.is_ascii_digit());
    rng.choice(all.iter().filter(is_alike).collect::<Vec<_>>()).cloned()
}

fn change(rng: &mut Rng, words: &mut Vec<String>) {
    for _ in 0..100 * words.len().min(1) {
        let at = rng.usize(0..words.len());
        let (range, other) = (item(words, at), item(words, rng.usize(0..words.len())));
        match (words[at].as_str(), rng.u8(0..8)) {
            (")", _) => continue,
            (_, 0) => _ = words.drain(range),
            ("(", 1) if words[other.start] == "(" => _ = words.splice(range, words[other].to_vec()),
            ("(", 2) => _ = words.splice(at..at, words[range].to_vec()),
            (word, _) => match changed_word(rng, word, words) {
                Some(new) => words[at] = new,
                None => continue,
            },
        }
        return;
    }
}

/// Changes the claim, and its proof to suit. The proof then still speaks of the claim, and only its reasoning is wrong.
fn change_both(rng: &mut Rng, claim: &mut Vec<String>, proof: &mut [String]) {
    // Each atom becomes its mirror image.
    let swapped = |word: &mut String, pairs: &[(&str, &str)]| {
        let mut pairs = pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        *word = pairs.find(|pair| pair.0 == word).map_or(word.clone(), |pair| pair.1.into());
    };
    if rng.u8(0..5) == 0 {
        claim.iter_mut().chain(proof).for_each(|word| swapped(word, &[("<", ">"), ("<=", ">=")]));
        return;
    }
    // The claim is replaced by what the proof's changed definitions say: that the goal of its last clause fails.
    let definitions = (0..proof.len()).filter(|&at| matches!(proof[at].as_str(), "poly" | "atom" | "and"));
    let Some(start) = rng.choice(definitions.collect::<Vec<_>>()) else { return };
    for _ in 0..20 {
        let at = rng.usize(start + 2..item(proof, start - 1).end);
        if let Some(new) = changed_word(rng, &proof[at], proof) {
            proof[at] = new;
            break;
        }
    }
    if let Some(new) = claim_of(claim, proof) {
        *claim = new;
    }
}

/// Writes a claim's script again from the definitions in its proof. Its binders must come in the order of their numbers.
fn claim_of(claim: &[String], proof: &[String]) -> Option<Vec<String>> {
    let mut texts = HashMap::from([("f0".to_owned(), "true".to_owned())]);
    let mut clauses = HashMap::new();
    let commands = commands(proof);
    for command in &commands {
        let command = command.get(1..command.len() - 1)?;
        let literal = |word: &String| match word.strip_prefix('-') {
            Some(name) => Some(format!("(not {})", texts.get(name)?)),
            None => texts.get(word).cloned(),
        };
        let factor = |word: &String| match (word.as_str(), word.split_once('^')) {
            ("(", _) => "(* 1".into(),
            (_, Some((name, exponent))) => format!("{name} ").repeat(exponent.parse().unwrap()),
            _ => word.strip_prefix('-').map_or(word.clone(), |digits| format!("(- {digits})")),
        };
        let text = match command {
            [head, _, terms @ ..] if head == "poly" => {
                format!("(+ 0 0 {})", terms.iter().map(factor).collect::<Vec<_>>().join(" "))
            }
            [head, _, relation, p] if head == "atom" => format!("({relation} {} 0)", texts.get(p)?),
            [head, _, parts @ ..] if head == "and" => {
                format!("(and true {})", parts.iter().map(literal).collect::<Option<Vec<_>>>()?.join(" "))
            }
            [head, _, body, bound @ ..] if head == "exists" => {
                let mut bound: Vec<_> = bound.iter().map(|name| format!("({name} Real)")).collect();
                bound.sort();
                format!("(exists ({}) {})", bound.concat(), literal(body)?)
            }
            [head, name] if head == "qed" => {
                let goal = literal(clauses.get(name)?)?;
                let assertion = if claim[6] == "sat" { goal } else { format!("(not {goal})") };
                let is_free = |v: &u8| !assertion.contains(&format!("(v{v} Real)"));
                let free: String =
                    (0..3).take_while(is_free).map(|v| format!("(declare-const v{v} Real)")).collect();
                return Some(
                    [&claim[..8], &words(&format!("{free} (assert {assertion}) (check-sat)"))].concat(),
                );
            }
            [head, name, f, _] if head == "generalise" => {
                clauses.insert(name, format!("-{f}"));
                continue;
            }
            [_, name, open, rest @ ..] if open == "(" => {
                clauses.extend(rest.iter().find(|word| *word != "-f0").map(|first| (name, first.clone())));
                continue;
            }
            _ => continue,
        };
        texts.insert(command[1].clone(), text);
    }
    None
}

#[derive(Debug, Default)]
struct Tally {
    certified: u64,
    changes: u64,
    accepted: u64,
    /// Accepted, with a claim that is not the original one.
    accepted_other_claims: u64,
    /// Accepted, but the engine gave no answer.
    not_judged: u64,
    false_claims: u64,
    /// Why the false claims were refused.
    refusals: BTreeMap<String, u64>,
}

fn forge(seed: u64, tally: &mut Tally) {
    let rng = &mut Rng::with_seed(seed);
    let problem = script(rng);
    let options = options();
    let decided = decide(&Problem::read(problem.as_bytes(), Syntax::SmtLib).unwrap(), &options);
    let certificate = match decided.and_then(|decision| decision.certificate(&options.limits)) {
        Ok(certificate) => certificate,
        Err(error) => return assert_ne!(error.kind(), ErrorKind::Internal, "seed {seed}: {error}"),
    };
    let original =
        check(&certificate, Some(&problem)).unwrap_or_else(|refusal| panic!("seed {seed}: {refusal}"));
    tally.certified += 1;
    let (claim, proof) = certificate.split_at(certificate.find("(check-sat)").unwrap() + "(check-sat)".len());
    let (claim, proof) = (words(claim), words(proof));
    let mut truths = HashMap::from([(claim[8..].join(" "), Some(original.verdict == Verdict::Sat))]);
    let mut done = 0;
    while done < CHANGES_OF_EACH {
        let (mut new_claim, mut new_proof) = (claim.clone(), proof.clone());
        match rng.u8(0..20) {
            0 => new_claim[6] = if claim[6] == "sat" { "unsat" } else { "sat" }.into(),
            1 | 2 => {
                let mut script = new_claim.split_off(8);
                change(rng, &mut script);
                new_claim.extend(script);
            }
            3..6 => {}
            _ => change_both(rng, &mut new_claim, &mut new_proof),
        }
        (0..rng.choice([0, 0, 0, 1, 2]).unwrap()).for_each(|_| change(rng, &mut new_proof));
        if new_claim == claim && new_proof == proof {
            continue;
        }
        done += 1;
        let (script, says_sat) = (new_claim[8..].join(" "), new_claim[6] == "sat");
        let truth = *truths.entry(script).or_insert_with_key(|script| judge(script));
        let is_false = truth == Some(!says_sat);
        // Gives the line of the refusal, if it has one.
        let mut attempt = |commands: &[Vec<String>]| {
            let lines: Vec<_> = commands.iter().map(|command| command.join(" ")).collect();
            let text = format!("{}\n{}", new_claim.join(" "), lines.join("\n"));
            tally.changes += 1;
            tally.false_claims += u64::from(is_false);
            let Err(refusal) = check(&text, None) else {
                assert!(!is_false, "seed {seed}: a false claim is accepted\n{text}");
                tally.accepted += 1;
                tally.accepted_other_claims += u64::from(new_claim != claim);
                tally.not_judged += u64::from(truth.is_none());
                return None;
            };
            if is_false {
                *tally.refusals.entry(format!("{:?}", refusal.cause)).or_default() += 1;
            }
            refusal.to_string().strip_prefix("line ")?.split([',', ':']).next()?.parse::<usize>().ok()
        };
        let mut best = commands(&new_proof);
        let Some(mut line @ 2..) = attempt(&best).filter(|_| is_false) else { continue };
        for _ in 0..REPAIRS {
            // The command that is refused, or the cell that it stands in.
            let (mut next, refused) = (best.clone(), (line - 2).min(best.len() - 1));
            let cell = best[..refused]
                .iter()
                .rposition(|words| words.get(1).is_some_and(|head| head.starts_with("sec")));
            let chosen = cell.filter(|_| rng.bool()).unwrap_or(refused);
            change(rng, &mut next[chosen]);
            if let Some(further) = attempt(&next).filter(|&further| further > line) {
                (best, line) = (next, further);
            }
        }
    }
}

#[test]
fn no_changed_certificate_proves_a_false_claim() {
    let setting = |name, usual| std::env::var(name).map_or(usual, |value: String| value.parse().unwrap());
    let (first, count) = (setting("SUBCAD_SEED", 0), setting("SUBCAD_CASES", USUAL_PROBLEMS));
    let mut tally = Tally::default();
    (first..first + count).for_each(|seed| forge(seed, &mut tally));
    println!("{tally:?}");
    if count >= USUAL_PROBLEMS {
        assert!(tally.certified >= count * 9 / 10, "{tally:?}");
        assert!(tally.false_claims >= tally.changes / 4 && tally.refusals.len() >= 10, "{tally:?}");
        assert!(tally.accepted_other_claims >= tally.changes / 100, "{tally:?}");
        assert!(tally.not_judged <= tally.accepted / 100, "{tally:?}");
    }
}
