//! A stream in any encoding and with any line ends, as UTF-8 with `\n`. A client may wait for an answer before it
//! writes more, so no byte is asked for until it is needed.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use crate::syntax::Encoding;

pub(super) struct Decoder<R> {
    input: R,
    /// `None` until the first bytes have shown it.
    encoding: Option<Encoding>,
    /// The bytes that were read to find the encoding, and are part of the text.
    start: VecDeque<u8>,
    /// The rest of a character that has been decoded.
    ready: VecDeque<u8>,
    follows_carriage_return: bool,
}

impl<R: BufRead> Decoder<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            encoding: None,
            start: VecDeque::new(),
            ready: VecDeque::new(),
            follows_carriage_return: false,
        }
    }

    /// The next byte of the text, which stays the next until [`consume`](Self::consume).
    pub fn peek(&mut self) -> io::Result<Option<u8>> {
        while self.ready.is_empty() && self.decode()? {
            let first = self.ready[0];
            if first == b'\r' {
                self.ready[0] = b'\n';
            } else if first == b'\n' && self.follows_carriage_return {
                self.ready.pop_front();
            }
            self.follows_carriage_return = first == b'\r';
        }
        Ok(self.ready.front().copied())
    }

    pub fn consume(&mut self) {
        self.ready.pop_front();
    }

    /// Makes one more character ready, or one more byte of UTF-8. Gives false at the end of the input.
    fn decode(&mut self) -> io::Result<bool> {
        let encoding = self.encoding.map_or_else(|| self.find_encoding(), Ok)?;
        let Some(first) = self.byte()? else { return Ok(false) };
        if encoding == Encoding::Utf8 {
            self.ready.push_back(first);
            return Ok(true);
        }
        let mut bytes = vec![first];
        while encoding.is_partial(&bytes)
            && let Some(byte) = self.byte()?
        {
            bytes.push(byte);
        }
        self.ready.extend(encoding.decode(&bytes).bytes());
        Ok(true)
    }

    fn find_encoding(&mut self) -> io::Result<Encoding> {
        let mut start = Vec::new();
        while Encoding::is_undecided(&start)
            && let Some(byte) = self.byte()?
        {
            start.push(byte);
        }
        let (encoding, mark) = Encoding::of(&start);
        self.start.extend(&start[mark..]);
        self.encoding = Some(encoding);
        Ok(encoding)
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        if let Some(byte) = self.start.pop_front() {
            return Ok(Some(byte));
        }
        let byte = loop {
            match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?.first().copied(),
            }
        };
        self.input.consume(usize::from(byte.is_some()));
        Ok(byte)
    }
}
