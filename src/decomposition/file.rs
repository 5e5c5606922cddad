//! Saving a decomposition, and reading it back.
//!
//! A file has [`MAGIC`], then in little-endian order the format's version (4 bytes), the length of the body
//! (8 bytes) and its CRC-32 (4 bytes), and then the body, whose parts are [`Coded`].

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Cell, Counts, Decomposition};
use crate::codec::{Coded, GROWTH, Reader, corrupted, record, require};
use crate::control::{Pile, Watch, Workers, with_stack};
use crate::error::{Error, Result};
use crate::lifting::{Context, TreeWriter, read_tree};
use crate::plan::{Plan, SubCad};
use crate::problem::{Asked, Options, Problem};

/// The line ends show up a transfer that has changed them.
const MAGIC: &[u8] = b"\x89subcad\r\n\x1a\n";

/// Format 2 adds the problem, after all the rest. It is written only where a further layer needs that.
const PLAIN: u32 = 1;
const WITH_PROBLEM: u32 = 2;

/// The body is read and checked in pieces, between which the limits act.
const PIECE: u64 = 1 << 20;

record!(Counts { cells, true_cells, vertical, by_dimension, by_level } if |counts, from| {
    counts.by_dimension.len() == from.variables + 1 && counts.by_level.len() == from.variables
});
record!(Plan { variables, projection, invariance, reasons });

fn failed(action: &str, path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::invalid(format!("cannot {action} {}: {cause}", path.display()))
}

impl Decomposition {
    /// Writes a file that [`load`](Self::load) reads, with all that further layers need. An existing file is
    /// replaced only once the new one is whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let bytes = self.to_bytes();
        // A link is followed, and a device or a pipe is written to and not replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        if fs::metadata(&target).is_ok_and(|found| !found.is_file()) {
            return fs::write(&target, bytes).map_err(failed("write", path));
        }
        static SAVES: AtomicU64 = AtomicU64::new(0);
        let partial =
            target.with_file_name(format!(".subcad-{}-{}", std::process::id(), SAVES.fetch_add(1, Relaxed)));
        let mut file = File::create_new(&partial).map_err(failed("write", path))?;
        let written = file
            .write_all(&bytes)
            .and_then(|()| file.sync_all())
            .and_then(|()| fs::rename(&partial, &target));
        written.inspect_err(|_| drop(fs::remove_file(&partial))).map_err(failed("write", path))
    }

    /// The contents of the file that [`save`](Self::save) writes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let Self {
            sub_cad: SubCad { context, selection, plan, order },
            origin,
            inputs,
            cells,
            set_aside,
            counts,
            layers,
            threads: _,
            asked: _,
        } = self;
        let mut body = Vec::new();
        with_stack(|| {
            context.write(&mut body);
            selection.write(&mut body);
            plan.write(&mut body);
            order.write(&mut body);
            inputs.write(&mut body);
            counts.write(&mut body);
            layers.write(&mut body);
            let mut tree = TreeWriter::new(&mut body);
            cells.iter().for_each(|cell| tree.leaf(&cell.0));
            set_aside.iter().for_each(|task| tree.task(task));
            tree.finish();
            if let Some(problem) = origin {
                problem.entries.write(&mut body);
            }
        });
        let version = if origin.is_some() { WITH_PROBLEM } else { PLAIN };
        let length = body.len() as u64;
        let checksum = crc32fast::hash(&body);
        body.splice(
            ..0,
            [MAGIC, &version.to_le_bytes(), &length.to_le_bytes(), &checksum.to_le_bytes()].concat(),
        );
        body
    }

    /// Reads a file that [`save`](Self::save) wrote, without projecting or lifting. Of the options, only the
    /// limits and the threads for further layers apply.
    ///
    /// A file that is cut or corrupted is refused. The mathematics is not checked again, so one that was
    /// altered on purpose can describe anything. If later work finds that it contradicts itself, that says so.
    pub fn load(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        Self::read(File::open(&path).map_err(failed("read", path.as_ref()))?, options)
    }

    /// As [`load`](Self::load), from the contents of a file.
    pub fn read(source: impl Read, options: &Options) -> Result<Self> {
        Workers::check_count(options.threads)?;
        Watch::run(&options.limits, |watch| {
            let (version, body) = body(source, watch)?;
            Self::decode(&mut Reader::new(&body, watch), version, options.threads)
        })
    }

    fn decode(from: &mut Reader<'_>, version: u64, threads: usize) -> Result<Self> {
        let context: Arc<Context> = from.get()?;
        context.inherit(from.watch);
        let sub_cad = SubCad { context, selection: from.get()?, plan: from.get()?, order: from.get()? };
        let mut sorted = sub_cad.order.clone();
        sorted.sort_unstable();
        require(
            sorted.into_iter().eq(0..from.variables) && sub_cad.plan.variables == sub_cad.context.variables,
        )?;
        let (inputs, counts, layers): (_, Counts, _) = (from.get()?, from.get()?, from.get()?);
        let mut cells = Pile::default();
        let watch = from.watch;
        let mut set_aside = Pile::default();
        *set_aside = read_tree(from, &sub_cad.context, |leaf| {
            cells.push(Cell(leaf));
            watch.count_cells(1)
        })?;
        let mut origin = None;
        if version == u64::from(WITH_PROBLEM) {
            origin = Some(Arc::new(Problem::in_order(sub_cad.plan.variables.clone(), from.get()?)));
        }
        require(from.is_empty() && counts.cells == cells.len() as u64)?;
        cells.shrink_to_fit();
        Ok(Self {
            sub_cad,
            origin,
            inputs,
            cells,
            set_aside,
            counts,
            layers,
            threads,
            asked: Asked::default(),
        })
    }
}

/// Checks the head of a file, and gives its format and the rest.
fn body(mut source: impl Read, watch: &Watch) -> Result<(u64, Vec<u8>)> {
    let mut append = |bytes: &mut Vec<u8>, most: u64| {
        let read = source.by_ref().take(most).read_to_end(bytes);
        read.map_err(|cause| Error::invalid(format!("cannot read the saved decomposition: {cause}")))
    };
    let mut head = Vec::new();
    let mut body = Vec::new();
    let mut sum = crc32fast::Hasher::new();
    let cut = || Error::invalid("the saved decomposition is cut short");
    append(&mut head, MAGIC.len() as u64 + 16)?;
    if !head.starts_with(&MAGIC[..head.len().min(MAGIC.len())]) {
        return Err(Error::invalid("this is not a saved decomposition"));
    }
    let number = |at: usize, width: usize| {
        let bytes = head.get(MAGIC.len() + at..MAGIC.len() + at + width).ok_or_else(cut)?;
        Ok::<_, Error>(bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte)))
    };
    let version = number(0, 4)?;
    if ![PLAIN, WITH_PROBLEM].map(u64::from).contains(&version) {
        return Err(Error::invalid(format!(
            "the saved decomposition has format {version}, but this release reads format {PLAIN} or {WITH_PROBLEM}"
        )));
    }
    let length = number(4, 8)?;
    let checksum = number(12, 4)?;
    while let left @ 1.. = length - body.len() as u64 {
        watch.poll()?;
        let added = append(&mut body, left.min(PIECE))?;
        if added == 0 {
            return Err(cut());
        }
        watch.afford((body.len() * GROWTH) as f64, "the saved decomposition")?;
        sum.update(&body[body.len() - added..]);
    }
    if u64::from(sum.finalize()) != checksum || append(&mut Vec::new(), 1)? > 0 {
        Err(corrupted())
    } else {
        Ok((version, body))
    }
}
