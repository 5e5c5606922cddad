//! A saved decomposition comes back the same, and a damaged file gets an error.

use std::time::{Duration, Instant};

use subcad::{
    Constraints, Decomposition, ErrorKind, Invariance, Limits, Options, Problem, Projection, Shard,
};

use crate::common::{
    assert_same_cells, bounded, for_most_seeds, options, problem, summaries, using, within_limits,
};

/// The bytes before the body, of which the last four are its checksum and the eight before those its length.
const HEAD: usize = 27;

fn read(bytes: &[u8]) -> subcad::Result<Decomposition> {
    Decomposition::read(bytes, &Options::default())
}

#[track_caller]
fn assert_same(found: &Decomposition, expected: &Decomposition, context: &Options) {
    assert_same_cells(found.cells(), expected.cells(), context);
    let rest = |cad: &Decomposition| {
        (cad.counts().clone(), cad.layers(), cad.plan().to_string(), cad.variables(), cad.polynomials())
    };
    assert_eq!(rest(found), rest(expected));
}

#[test]
fn a_reloaded_decomposition_is_the_same_and_grows_the_same() {
    for_most_seeds(150, 128, |source| {
        let (variables, equations) = (source.rng.usize(2..5), source.rng.bool());
        let case = source.case(variables, equations);
        let projection = source.pick(&[Projection::Auto, Projection::Auto, Projection::Lazard]);
        let mut choices = bounded(using(
            projection,
            source.pick(&[Invariance::Auto, Invariance::Auto, Invariance::Sign, Invariance::Local]),
        ));
        choices.constraints = source.pick(&[Constraints::Auto, Constraints::One, Constraints::All]);
        (choices.layers, choices.solutions) =
            (source.pick(&[None, Some(1), Some(1)]), source.rng.u8(..4) == 0);
        choices.variety = equations && source.rng.bool();
        choices.shard = (source.rng.u8(..8) == 0).then_some(Shard { index: 1, count: 2 });
        let computed = subcad::compute(&case.problem, &choices);
        if computed.as_ref().is_err_and(|error| error.kind() == ErrorKind::Invalid) {
            return false;
        }
        let Some(mut cad) = within_limits(computed) else { return false };
        assert_eq!(
            (&cad.variables()[..], cad.polynomials()),
            (case.problem.variables(), case.problem.polynomials())
        );
        let mut back = read(&cad.to_bytes()).unwrap();
        assert!(back.to_bytes() == cad.to_bytes());
        loop {
            assert_same(&back, &cad, &choices);
            for at in (0..cad.cells().len()).step_by(cad.cells().len() / 4 + 1) {
                let point = back.cells()[at].point().unwrap();
                assert_eq!(back.locate_point(&point).unwrap(), Some(at));
                assert!(point.select(cad.plan().variables()).unwrap() == cad.cells()[at].sample().unwrap());
            }
            if choices.invariance == Invariance::Local {
                return true;
            }
            let Some(added) = within_limits(cad.add_layer(&choices.limits)) else { return false };
            assert_eq!(back.add_layer(&Limits::default()).unwrap(), added);
            if !added {
                return true;
            }
            back = read(&back.to_bytes()).unwrap();
        }
    });
}

fn small_files() -> Vec<Vec<u8>> {
    let layered = options(|options| (options.layers, options.variety) = (Some(1), true));
    let cases = [
        (problem("x < y", "x^2 + y^2 = 2 and y > root(y^2 - x, y, 1)"), layered),
        (
            problem("x < y < z", "x*z = y and z^2 = 2"),
            options(|options| options.constraints = Constraints::All),
        ),
        (Problem::parse("y*x > 1e-400 or x = 2e-400").unwrap(), using(Projection::Auto, Invariance::Local)),
        (Problem::parse("1 < 2").unwrap(), Options::default()),
        (
            problem("x < y < z", "x*z^2 + y > 0 or z > root(z^2 - y, z, 1)"),
            options(|options| options.layers = Some(1)),
        ),
        (
            problem("x < y < z", "x*z = y and y^2 + z^2 = 2"),
            options(|options| (options.constraints, options.layers) = (Constraints::All, Some(1))),
        ),
    ];
    cases.iter().map(|(problem, options)| subcad::compute(problem, options).unwrap().to_bytes()).collect()
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let message = |bytes: &[u8]| {
        read(bytes).inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Invalid)).unwrap_err().to_string()
    };
    for file in small_files() {
        read(&file).unwrap();
        for at in 0..file.len() {
            assert!(message(&file[..at]).ends_with("cut short"));
            let mut changed = file.clone();
            changed[at] ^= 1 << (at % 8);
            let expected = if at < 11 {
                "not a saved"
            } else if at < 15 {
                "reads format 1"
            } else if at < 23 {
                "saved"
            } else {
                "corrupted"
            };
            assert!(message(&changed).contains(expected), "{at}");
        }
        assert!(message(&[&file[..], b"\n"].concat()).ends_with("corrupted"));
    }
}

/// The file with another body, and the checksum of that, so that damage reaches the checks behind it.
fn mended(file: &[u8], body: &[u8]) -> Vec<u8> {
    let length = (body.len() as u64).to_le_bytes();
    [&file[..HEAD - 12], &length, &crc32fast::hash(body).to_le_bytes(), body].concat()
}

/// Loads a file, and does all that can be done with it.
fn use_fully(file: &[u8], options: &Options) -> subcad::Result<()> {
    let mut cad = Decomposition::read(file, options)?;
    for _ in 0..2 {
        cad.polynomials();
        for cell in cad.cells() {
            cell.description();
            cell.sample()?;
        }
        for value in -1..2 {
            cad.locate(&vec![value.into(); cad.variables().len()])?;
        }
        if cad.plan().invariance() == Invariance::Local || !cad.add_layer(&options.limits)? {
            break;
        }
    }
    Ok(())
}

#[test]
fn no_changed_byte_leads_to_an_internal_error() {
    let limited = options(|options| options.limits.memory = Some(3_000_000));
    let (mut refused, mut used) = (0, 0);
    for file in small_files() {
        for at in HEAD..file.len() {
            for change in [1, u8::MAX] {
                let mut changed = file.clone();
                changed[at] = changed[at].wrapping_add(change);
                match use_fully(&mended(&file, &changed[HEAD..]), &limited) {
                    Ok(()) => used += 1,
                    Err(error) => {
                        assert_ne!(error.kind(), ErrorKind::Internal, "at byte {at}: {error}");
                        refused += 1;
                    }
                }
            }
        }
    }
    assert!(refused > 1000 && used > 1000);
}

#[test]
fn fuzz_saved_files() {
    let (files, mut rng, start) = (small_files(), fastrand::Rng::with_seed(1), Instant::now());
    let time = std::env::var("SUBCAD_FUZZ_SECONDS")
        .ok()
        .map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let limited = options(|options| {
        (options.limits.time, options.limits.memory) = (Some(Duration::from_millis(100)), Some(50_000_000))
    });
    let (mut tried, mut taken) = (0, 0);
    while time.map_or(tried < 5000, |time| start.elapsed() < time) {
        let mut body = rng.choice(&files).unwrap()[HEAD..].to_vec();
        for _ in 0..rng.usize(1..3) {
            let at = rng.usize(..body.len() - 1);
            match rng.u8(..6) {
                0 => drop(body.remove(at)),
                1 => drop(body.splice(at..at, vec![255; rng.usize(1..10)])),
                2 => body[at] = rng.u8(..),
                _ => body[at] = rng.u8(..4),
            }
        }
        tried += 1;
        match Decomposition::read(&mended(&files[0], &body)[..], &limited) {
            Err(error) => assert_ne!(error.kind(), ErrorKind::Internal),
            Ok(cad) => {
                taken += 1;
                assert_eq!(summaries(cad.cells()).len(), read(&cad.to_bytes()).unwrap().cells().len());
                for cell in cad.cells() {
                    assert!(cell.dimension() <= cad.variables().len());
                    (0..cad.variables().len()).for_each(|level| drop(cell.bounds(level).unwrap()));
                }
            }
        }
    }
    println!("{tried} files, of which {taken} were read");
    assert!(taken * 20 > tried && taken < tried);
}

/// A failure means that the format has changed, which takes a new version and a reader for this one.
#[test]
fn format_1_stays_readable() {
    let mut back = Decomposition::load(
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/engine/format-1.subcad"),
        &Options::default(),
    )
    .unwrap();
    let mut choices = using(Projection::Lazard, Invariance::Constraint);
    choices.variety = true;
    while back.add_layer(&Limits::default()).unwrap() {}
    let mut source = problem("x < y < z", "x^2 + y^2 = 1 and x*z = y and z > 0");
    source.declare_constraint("x*z - y").unwrap();
    let whole = subcad::compute(&source, &choices).unwrap();
    let indices = |cad: &Decomposition| {
        cad.cells().iter().map(|cell| (cell.index().collect::<Vec<_>>(), cell.truth())).collect::<Vec<_>>()
    };
    assert_eq!(indices(&back), indices(&whole));
}

#[test]
fn files_are_replaced_whole_and_loading_obeys_the_limits() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("saved-files");
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    let (file, cad) = (
        folder.join("disc"),
        subcad::compute(&problem("x < y", "x^2 + y^2 < 1"), &Options::default()).unwrap(),
    );
    std::fs::write(&file, "older").unwrap();
    cad.save(&file).unwrap();
    assert_same(&Decomposition::load(&file, &Options::default()).unwrap(), &cad, &Options::default());
    assert!(cad.save(folder.join("missing/disc")).unwrap_err().to_string().starts_with("cannot write"));
    assert!(cad.save(&folder).is_err() && Decomposition::load(&folder, &Options::default()).is_err());
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
    let limited = |change: fn(&mut Options)| Decomposition::load(&file, &options(change)).unwrap_err().kind();
    assert_eq!(limited(|options| options.limits.cells = Some(5)), ErrorKind::CellLimit);
    assert_eq!(limited(|options| options.limits.memory = Some(100)), ErrorKind::MemoryLimit);
}
