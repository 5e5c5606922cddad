//! Turning saved bytes into text, and places in that text into messages.

use std::borrow::Cow;

use rug::{Integer, Rational};

use crate::error::{Error, ErrorKind, Result};
use crate::problem::{Builder, MAX_INPUT_BYTES};

/// How much of a long line is shown on each side of the caret.
const CONTEXT: usize = 60;

pub(super) const BAD_ENCODING: &str = "this is not valid UTF-8; save the file as UTF-8";

/// How text is saved as bytes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16 { is_big_endian: bool },
    Utf32 { is_big_endian: bool },
}

impl Encoding {
    /// The encoding of a text that starts with these bytes, and the length of its byte-order mark.
    pub fn of(start: &[u8]) -> (Self, usize) {
        match start {
            [0xef, 0xbb, 0xbf, ..] => (Self::Utf8, 3),
            [0xff, 0xfe, 0, 0, ..] => (Self::Utf32 { is_big_endian: false }, 4),
            [0, 0, 0xfe, 0xff, ..] => (Self::Utf32 { is_big_endian: true }, 4),
            [0xff, 0xfe, ..] => (Self::Utf16 { is_big_endian: false }, 2),
            [0xfe, 0xff, ..] => (Self::Utf16 { is_big_endian: true }, 2),
            [1..=0x7f, 0, ..] => (Self::Utf16 { is_big_endian: false }, 0),
            [0, 1..=0x7f, ..] => (Self::Utf16 { is_big_endian: true }, 0),
            _ => (Self::Utf8, 0),
        }
    }

    /// Whether more bytes could change what [`of`](Self::of) says.
    pub fn is_undecided(start: &[u8]) -> bool {
        matches!(start, [] | [_] | [0xef, 0xbb] | [0xff, 0xfe] | [0xff, 0xfe, 0] | [0, 0] | [0, 0, 0xfe])
    }

    /// Whether these bytes of UTF-16 or UTF-32 are less than one character.
    pub fn is_partial(self, bytes: &[u8]) -> bool {
        match (self, bytes) {
            (Self::Utf16 { is_big_endian }, [first, second]) => {
                (0xd8..0xdc).contains(if is_big_endian { first } else { second })
            }
            _ => bytes.len() < 4,
        }
    }

    /// What is no character becomes U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Utf8 => String::from_utf8_lossy(bytes),
            Self::Utf16 { is_big_endian } => {
                let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
                char::decode_utf16(units).map(|found| found.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
            }
            Self::Utf32 { is_big_endian } => {
                let unit = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                let found =
                    bytes.chunks(4).map(|four| four.try_into().ok().map(unit).and_then(char::from_u32));
                found.map(|found| found.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
            }
        }
    }
}

/// Decodes by the byte-order mark, and makes all line ends `\n`.
///
/// Bytes that are not UTF-8 become U+FFFD. Readers refuse that anywhere but in comments, so a legacy
/// code page in a header does no harm and is never guessed at.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(Error::too_large(format!(
            "the input is larger than {} MiB, which is the limit",
            MAX_INPUT_BYTES >> 20
        )));
    }
    let (encoding, mark) = Encoding::of(bytes);
    let text = encoding.decode(&bytes[mark..]);
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text })
}

/// A syntax error at byte `at`.
pub(super) fn error(text: &str, at: usize, message: impl Into<String>) -> Error {
    place(text, at, Error::new(ErrorKind::Syntax, message))
}

/// Puts the line, the column and a caret into an error.
pub(super) fn place(text: &str, at: usize, error: Error) -> Error {
    let start = text[..at].rfind('\n').map_or(0, |end| end + 1);
    let (line, column) = (text[..start].matches('\n').count() + 1, text[start..at].chars().count() + 1);
    let visible = |character: char| if character.is_control() { ' ' } else { character };
    let skipped = (column - 1).saturating_sub(CONTEXT);
    let mut shown = String::from(if skipped > 0 { "..." } else { "" });
    shown.extend(text[start..at].chars().skip(skipped).map(visible));
    let indent = " ".repeat(shown.chars().count());
    shown.extend(text[at..].chars().take_while(|&character| character != '\n').take(CONTEXT).map(visible));
    let kind = if error.kind() == ErrorKind::Invalid { ErrorKind::Syntax } else { error.kind() };
    Error::new(kind, format!("line {line}, column {column}: {error}\n  {shown}\n  {indent}^"))
        .with_position(line, column)
}

/// A name or word, shortened for a message.
pub(super) fn quoted(word: &str) -> String {
    let shown: String = word.chars().take(CONTEXT).collect();
    format!("`{shown}{}`", if shown.len() < word.len() { "..." } else { "" })
}

/// The exact value of digits with an optional point and an optional exponent, as a lexer found them.
pub(super) fn decimal(text: &str) -> Result<Rational> {
    if let Ok(small) = text.parse::<u64>() {
        return Ok(small.into());
    }
    let text = &text.replace('_', "").replace("*^", "e");
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let malformed = || Error::invalid(format!("{} is not a number", quoted(text)));
    let exponent =
        exponent.replace('−', "-").parse::<f64>().map_err(|_| malformed())? - fraction.len() as f64;
    Builder::check_bits((mantissa.len() as f64).max(exponent.abs()) * std::f64::consts::LOG2_10)?;
    let digits: Integer = format!("{whole}{fraction}").parse().map_err(|_| malformed())?;
    let scale = Integer::from(Integer::u_pow_u(10, exponent.abs() as u32));
    Ok(if exponent < 0.0 { Rational::from((digits, scale)) } else { (digits * scale).into() })
}
