//! "The claim": what a certificate says, and whether it says so of a problem's file.

use std::fmt;

use crate::Condition::*;
use crate::{Cause, Formulae, Literal, Meaning, Reader, Refusal, Result, require};

/// What has been proved of a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is satisfiable, and so is the problem if one was given.
    Sat,
    /// It is not, nor is the problem.
    Unsat,
    /// The problem is equivalent to the formula without quantifiers that the script defines as `answer`.
    Equivalent,
}

/// What a certificate has proved. Its `Display` is the script, after a comment with the verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub verdict: Verdict,
    /// SMT-LIB, up to its `(check-sat)`.
    pub script: String,
}

impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let verdict = match self.verdict {
            Verdict::Sat => "sat",
            Verdict::Unsat => "unsat",
            Verdict::Equivalent => "the problem is equivalent to answer",
        };
        write!(out, "; checked: {verdict}\n{}", self.script)
    }
}

/// Reads the first two commands.
pub fn read_heading(reader: &mut Reader) -> Result<Verdict> {
    let mut word_after = |head| -> Option<String> {
        let command = reader.command().ok()??;
        let (first, rest) = command.parts();
        let [word] = rest.exactly().ok()?;
        (first == head).then(|| word.brief())
    };
    match word_after("subcad-certificate").as_deref() {
        Some("1") => {}
        Some(other) => {
            return Err(Refusal::malformed(format!("this checker reads version 1, and not {other}")));
        }
        None => return Err(Refusal::malformed("a certificate must start with (subcad-certificate 1)")),
    }
    match word_after("claim").as_deref() {
        Some("sat") => Ok(Verdict::Sat),
        Some("unsat") => Ok(Verdict::Unsat),
        _ => Err(Refusal::malformed("the second command must be (claim sat) or (claim unsat)")),
    }
}

pub fn goal(verdict: Verdict, formula: Literal, formulae: &mut Formulae) -> Literal {
    match verdict {
        Verdict::Sat => formulae.exists(formulae.free(formula).iter().collect(), formula),
        Verdict::Unsat | Verdict::Equivalent => !formula,
    }
}

/// What a verdict on the claim's script says of the problem.
pub fn of_problem(verdict: Verdict, claim: &Meaning, file: &Meaning, formulae: &mut Formulae) -> Result<Verdict> {
    let Some(answer) = claim.answer.filter(|_| claim.formula != file.formula) else {
        require(SameFormula, claim.formula == file.formula)?;
        return Ok(verdict);
    };
    if file.has_quotients {
        return Err(Refusal::unsupported("the checker reads no answer to a problem with a quotient by a variable"));
    }
    if formulae.has_quantifier(answer) {
        return Err(Refusal::unsupported("an answer with a quantifier or a root can be checked only without the file"));
    }
    require(AnswerIsCompared, claim.formula == formulae.iff(file.formula, !answer))?;
    require(AnswerNeverDiffers, verdict == Verdict::Unsat)?;
    require(SameConstants, claim.constants == file.constants && !claim.has_quotients)?;
    Ok(Verdict::Equivalent)
}

/// A problem that cannot be read says nothing against the certificate.
pub fn in_problem(mut refusal: Refusal) -> Refusal {
    if refusal.cause == Cause::Malformed {
        refusal.cause = Cause::Unsupported;
    }
    refusal.at("in the problem")
}
