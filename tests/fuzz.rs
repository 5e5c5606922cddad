//! Mutates small files for the three readers. None may panic, and what is read must compute without a fault.
//! `SUBCAD_FUZZ_SECONDS` sets the time for each reader, and `SUBCAD_SEED` the first seed.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use subcad::{ErrorKind, Form, Options, Problem, Syntax};

const CAD: &[&str] = &[
    "forall t: -pi/3 < t <= 2*pi and t != pi implies tan(t/2) < x + cos(t - u + pi/4)",
    r"0 \le t < \pi \land \sin^2 t > \cos 2t + \sec(\frac{\pi}{7})",
    "define: d(p, q) = (p - q)^2\ndefine: ok(a) = exists t: d(t, a) < 1\nformula: ok(x) and d(x, K[low]) > S(1)/2",
    "u = x - 1; f[t_] := t u; m = {{u, 1}, {y, 2}};\nMaximize[{f[y], Det[m] > 0, D[u^2, {x, 2}] == y}, {x, y}]",
    "eq := x.^2 .* y = 1: g := s -> diff(1/s, s);\nsolve({eq, g(x) < 0}, {x, y});",
    "hurwitz(a*s^3 + s^2 + s/b + 1, s)\nnot schur(z^2 + a*z + 1/2, z), a > 0\n{x ∈ ℝ | ∀ s t : ℝ, s < t → s < x}",
    "|x - 1|/max(x, 4^(2/3)) < 1 or If(y_{1} > 0 xor y_1 > 1_0, sign(\"a-b\"), x[1]^-2) > 0",
    r"\forall x \in [0, 1) \; \left| \frac{ax}{2} \right| \le \sqrt[3]{8}",
    r"\alpha = \begin{cases} \sqrt{x} & \text{if } x > 0 \\ 1 & \text{otherwise} \end{cases}",
    "Reduce[x < Root[#1^2 - 2 &, 2] || x > RootOf(_Z^3 - 2, 1..2), {x}, Reals] && x < CRootOf(u**2 - 3, 1)",
    "(∀x > 0)[exists exactly 1 y ∈ ℝ: y = x] ∨ a = RootOf(_Z^2 - 2, index = 2) ∨ a = RootOf(_Z^2 - 3, 1.7)",
    "variables: x < y\nformula: x^2 + y^2 = 1 and x*y < 1/4\nconstraint: x^2 + y^2 - 1\npolynomials: x - 2, (y + 1)^2",
    "forall a: exists b, c: (a <= b iff not c != 0.5) implies 0 < a < 1e-3 or b > root(b^2 - a, b, 2)",
    "And(Eq(x**2, Rational(1,2)), Or(y² − 3x ≥ 0, ¬(x ≠ y))) && Exists[{t, u}, t u > x];",
    "variables: [z > y]\n# remark\nFormula: 2*root(t^3 - y, t, 1) + root(z - root(s^2 - 2, s, 1), z, 1) >= z\n  /\\ true",
    "polynomials: {x*y - 1, 0, 2^-3}\nconstraint: x = y",
];

const SMTLIB: [&str; 3] = [
    "(set-logic NRA)(declare-const x Real)(declare-fun p () Bool)(assert (let ((a (* x x))) (=> p (< 0 a (/ 1 2)))))(check-sat)",
    "(declare-const |a b| Real)(define-fun f ((u Real) (q Bool)) Real (ite q (- u) 1.5))\n(assert (forall ((y Real)) (distinct (f y true) |a b|)))",
    "(set-info :source \"a\")(declare-const x Real)(assert (! (xor (= (^ x 2) 2) (exists ((b Bool)) (= b false))) :named n))(assert (not n)) ; remark",
];

const QEPCAD: [&str; 3] = [
    "[]\n(a,x) text\n1\n(X1 x)[x >= _root_-1 x^2 - a /\\ x = 2/3^2 a].\nas a > 0.\ngo\ngo\ngo\nneg\n",
    "[ title ]\n(a,b,x)\n2\n(E x)[ a x^2 + 1/2 b x = 0 /\\ ~[x /= 1 ==> a >= 0] ].\nassume [a > 0]\ngo\nfinish\n",
    "[](x,y)0(Ax)(E y)[[x (y + 1) <= 2 \\/ TRUE] <==> y - x > 0]. # remark\nfull-cad\n",
];

const PIECES: [&[u8]; 16] = [
    b"(",
    b")",
    b"[",
    b"]",
    b"0",
    b"^9",
    b"-",
    b",",
    b":",
    b"\n",
    b"\r",
    b"\xff",
    b"\0",
    b"99999999999999999999",
    "⁻¹".as_bytes(),
    b"|",
];

fn mutate(rng: &mut fastrand::Rng, seeds: &[&str]) -> Vec<u8> {
    let mut bytes = rng.choice(seeds).unwrap().as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.choice([0, 0, 1, 1, 2, 8]).unwrap()).min(bytes.len());
        let donor = rng.choice(seeds).unwrap().as_bytes();
        let from = rng.usize(..donor.len());
        let piece = match rng.u8(..5) {
            0 => Vec::new(),
            1 => rng.choice(PIECES).unwrap().to_vec(),
            2 => vec![rng.u8(b' '..=b'z')],
            3 => bytes[start..end].repeat(rng.choice([2, 3, 2000]).unwrap()),
            _ => donor[from..(from + rng.usize(1..24)).min(donor.len())].to_vec(),
        };
        bytes.splice(start..end, piece);
    }
    bytes
}

/// Returns whether the input was read.
fn exercise(bytes: &[u8], syntax: Syntax) -> bool {
    let sound = |error: subcad::Error| {
        assert!(error.kind() != ErrorKind::Internal && !error.to_string().is_empty(), "{error}")
    };
    let Ok(problem) = Problem::read(bytes, syntax).map_err(sound) else { return false };
    // One call to FLINT on a high degree would outlast any time limit.
    if problem
        .polynomials()
        .iter()
        .flat_map(|poly| poly.terms().iter().flat_map(|term| term.0.clone()).max())
        .all(|degree| degree < 20)
    {
        let mut options = Options::default();
        (options.limits.time, options.limits.memory) = (Some(Duration::from_millis(100)), Some(2_000_000));
        let _ = subcad::count(&problem, &options).map_err(sound);
        let _ = subcad::decide(&problem, &options).map_err(sound);
        let _ = subcad::eliminate(&problem, &options, Form::Polynomial).map_err(sound);
    }
    true
}

fn fuzz(seeds: &[&str], syntax: Syntax) {
    assert!(seeds.iter().all(|seed| exercise(seed.as_bytes(), syntax)));
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let (end, first) = (
        setting("SUBCAD_FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds)),
        setting("SUBCAD_SEED").unwrap_or(0),
    );
    // On a thread of its own, so that a long run can name an input that hangs.
    let ((send, inputs), (report, outcomes)) = (mpsc::channel::<Vec<u8>>(), mpsc::channel());
    std::thread::spawn(move || inputs.iter().try_for_each(|bytes| report.send(exercise(&bytes, syntax))));
    let patience = if end.is_some() { Duration::from_secs(30) } else { Duration::MAX };
    let (mut tried, mut read) = (0, 0);
    while end.map_or(tried < 5000, |end| Instant::now() < end) {
        let bytes = mutate(&mut fastrand::Rng::with_seed(first + tried), seeds);
        send.send(bytes.clone()).unwrap();
        read += u64::from(outcomes.recv_timeout(patience).unwrap_or_else(|error| {
            let fault = if error == RecvTimeoutError::Timeout { "hangs" } else { "fails" };
            panic!("seed {} {fault}: {:?}", first + tried, String::from_utf8_lossy(&bytes))
        }));
        tried += 1;
    }
    println!("{syntax:?}: {tried} inputs, of which {read} were read");
    assert!(read * 50 > tried);
}

#[test]
fn fuzz_cad() {
    fuzz(CAD, Syntax::Cad);
}

#[test]
fn fuzz_smtlib() {
    fuzz(&SMTLIB, Syntax::SmtLib);
}

#[test]
fn fuzz_qepcad() {
    fuzz(&QEPCAD, Syntax::Qepcad);
}
