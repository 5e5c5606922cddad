//! Cutting a stream into commands, without reading past the end of one.

use std::io::{self, BufRead};

use super::decode::Decoder;
use crate::problem::MAX_INPUT_BYTES;

/// A place in the stream. Both numbers count from 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    /// Moves past one byte of UTF-8.
    pub fn pass(&mut self, byte: u8) {
        let starts_character = byte & 0xc0 != 0x80;
        if byte == b'\n' {
            *self = Self { line: self.line + 1, column: 0 };
        } else if starts_character {
            self.column += 1;
        }
    }
}

/// The text of one command. A stream may end in the middle of one.
pub(super) struct Command {
    /// The text stops just past the limit on input.
    pub bytes: Vec<u8>,
    pub start: Place,
}

impl Command {
    /// The word after its first bracket. This needs no parsing, which may fail.
    pub fn verb(&self) -> String {
        let text = String::from_utf8_lossy(&self.bytes);
        let code = text.lines().map(|line| line.split(';').next().unwrap_or_default());
        let mut words =
            code.flat_map(|line| line.split(|next: char| next.is_whitespace() || "()".contains(next)));
        words.find(|word| !word.is_empty()).unwrap_or_default().into()
    }
}

/// The commands of a stream.
pub(super) struct Commands<R> {
    input: Decoder<R>,
    place: Place,
}

impl<R: BufRead> Commands<R> {
    pub fn new(input: R) -> Self {
        Self { input: Decoder::new(input), place: Place::default() }
    }

    pub fn next(&mut self) -> io::Result<Option<Command>> {
        self.skip_blanks()?;
        let mut command = Command { bytes: Vec::new(), start: self.place };
        let mut depth = 0_usize;
        // The byte that ends the comment, string or quoted symbol that is open.
        let mut closer = None;
        while let Some(byte) = self.input.peek()? {
            let is_after_word = depth == 0 && closer.is_none() && !command.bytes.is_empty();
            if is_after_word && (byte.is_ascii_whitespace() || b"();".contains(&byte)) {
                break;
            }
            self.take(byte);
            if command.bytes.len() <= MAX_INPUT_BYTES {
                command.bytes.push(byte);
            }
            match (closer, byte) {
                (Some(end), _) if end == byte => closer = None,
                (None, b';') => closer = Some(b'\n'),
                (None, b'"' | b'|') => closer = Some(byte),
                (None, b'(') => depth += 1,
                (None, b')') if depth <= 1 => break,
                (None, b')') => depth -= 1,
                _ => {}
            }
        }
        Ok((!command.bytes.is_empty()).then_some(command))
    }

    /// Passes over white space and comments.
    fn skip_blanks(&mut self) -> io::Result<()> {
        let mut is_in_comment = false;
        while let Some(byte) = self.input.peek()? {
            is_in_comment = byte == b';' || (is_in_comment && byte != b'\n');
            if !is_in_comment && !byte.is_ascii_whitespace() {
                break;
            }
            self.take(byte);
        }
        Ok(())
    }

    fn take(&mut self, byte: u8) {
        self.input.consume();
        self.place.pass(byte);
    }
}
