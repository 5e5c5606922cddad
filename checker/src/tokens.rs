//! SMT-LIB's tokens, read one command at a time and without recursion.

use crate::{Charge, Int, MAX_INTEGER_BITS, Refusal, Result, afford, at_most};

#[derive(Clone, Copy)]
struct Token {
    /// Where its text starts and ends. For a list, that is the text of the whole list.
    start: u32,
    end: u32,
    /// How many of the next tokens are inside it.
    inside: u32,
}

/// A list that is inside no other.
pub struct Command<'t> {
    text: &'t str,
    tokens: Vec<Token>,
    _charge: Charge,
}

/// A word, quoted symbol, string or list.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    text: &'a str,
    tokens: &'a [Token],
}

/// The items of a list that have not been taken yet.
#[derive(Clone)]
pub struct Items<'a>(Item<'a>);

#[derive(Clone)]
pub struct Reader<'t> {
    text: &'t str,
    pub position: usize,
}

fn line(text: &str, position: usize) -> String {
    format!("line {}", 1 + text.as_bytes()[..position].iter().filter(|&&byte| byte == b'\n').count())
}

fn ends_word(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | b'(' | b')' | b';' | b'|' | b'"')
}

impl<'t> Reader<'t> {
    /// The text is at most `MAX_TEXT_BYTES` long.
    pub fn new(text: &'t str) -> Self {
        Reader { text, position: 0 }
    }

    /// Passes over one pair of brackets around all the commands, if there is one.
    pub fn unwrapped(text: &'t str) -> Self {
        let inside = text.trim_start().strip_prefix('(').filter(|inside| inside.trim_start().starts_with('('));
        match (inside, text.trim_end().strip_suffix(')')) {
            (Some(inside), Some(start)) => Reader { text: start, position: text.len() - inside.len() },
            _ => Reader::new(text),
        }
    }

    /// The next command, or None at the end of the text.
    pub fn command(&mut self) -> Result<Option<Command<'t>>> {
        let (text, bytes) = (self.text, self.text.as_bytes());
        let malformed = |position, what| Err(Refusal::malformed(what).at(line(text, position)));
        let (mut tokens, mut open) = (Vec::<Token>::with_capacity(32), Vec::new());
        while let Some(&byte) = bytes.get(self.position) {
            let start = self.position;
            let next = |stop: fn(u8, u8) -> bool| {
                bytes[start + 1..].iter().position(|&other| stop(other, byte)).map(|offset| start + 1 + offset)
            };
            self.position += 1;
            match byte {
                b' ' | b'\t' | b'\n' | b'\r' => continue,
                b';' => {
                    self.position = next(|byte, _| byte == b'\n' || byte == b'\r').unwrap_or(bytes.len());
                    continue;
                }
                b'(' => open.push(tokens.len()),
                _ if open.is_empty() => return malformed(start, "expected a command in brackets"),
                b')' => {
                    let list = open.pop().expect("a list is open");
                    (tokens[list].end, tokens[list].inside) = (self.position as u32, (tokens.len() - list - 1) as u32);
                    if open.is_empty() {
                        let _charge = Charge::new(64 + size_of::<Token>() * tokens.capacity());
                        return Ok(Some(Command { text, tokens, _charge }));
                    }
                    continue;
                }
                // A doubled quotation mark gives two strings in place of one. No string is ever looked into.
                b'|' | b'"' => match next(|byte, quote| byte == quote) {
                    Some(quote) => self.position = quote + 1,
                    None => return malformed(start, "the text is cut inside a quoted symbol or string"),
                },
                _ => self.position = next(|byte, _| ends_word(byte)).unwrap_or(bytes.len()),
            }
            if tokens.len() == tokens.capacity() {
                afford(4 * size_of::<Token>() * tokens.len()).map_err(|refusal| refusal.at(line(text, start)))?;
            }
            tokens.push(Token { start: start as u32, end: self.position as u32, inside: 0 });
        }
        match tokens.first() {
            Some(first) => malformed(first.start as usize, "the text is cut inside this command"),
            None => Ok(None),
        }
    }
}

impl Command<'_> {
    pub fn item(&self) -> Item<'_> {
        Item { text: self.text, tokens: &self.tokens }
    }

    /// Its first word, and the items after that.
    pub fn parts(&self) -> (&str, Items<'_>) {
        let mut items = Items(Item { text: self.text, tokens: &self.tokens[1..] });
        (items.next().map_or("", Item::text), items)
    }

    /// Its line and how it starts, for a message.
    pub fn place(&self) -> String {
        format!("{}, {}", line(self.text, self.item().position()), self.item().brief())
    }
}

impl<'a> Item<'a> {
    pub fn position(self) -> usize {
        self.tokens[0].start as usize
    }

    pub fn text(self) -> &'a str {
        &self.text[self.position()..self.tokens[0].end as usize]
    }

    /// The start of its text, on one line.
    pub fn brief(self) -> String {
        let start: String = self.text().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
        if start.len() < self.text().len() { start + " ..." } else { start }
    }

    pub fn is_not(self, expected: &str) -> Refusal {
        Refusal::malformed(format!("expected {expected}, and found {}", self.brief()))
    }

    pub fn is_list(self) -> bool {
        self.text.as_bytes()[self.position()] == b'('
    }

    pub fn list(self) -> Result<Items<'a>> {
        if self.is_list() { Ok(Items(Item { tokens: &self.tokens[1..], ..self })) } else { Err(self.is_not("a list")) }
    }

    /// Itself and every item inside it, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Item<'a>> {
        (0..self.tokens.len()).filter_map(move |first| Items(Item { tokens: &self.tokens[first..], ..self }).next())
    }

    /// Reads a part of its text that must be decimal digits.
    pub fn natural(self, digits: &str) -> Result<Int> {
        at_most(digits.len(), MAX_INTEGER_BITS / 4, "the number of digits")?;
        Int::from_digits(digits).ok_or_else(|| self.is_not("a number"))
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    fn next(&mut self) -> Option<Item<'a>> {
        let (first, rest) = self.0.tokens.split_at(1 + self.0.tokens.first()?.inside as usize);
        self.0.tokens = rest;
        Some(Item { tokens: first, ..self.0 })
    }
}

impl<'a> Items<'a> {
    pub fn first(&mut self) -> Result<Item<'a>> {
        self.next().ok_or_else(|| Refusal::malformed("a list has too few items"))
    }

    pub fn exactly<const N: usize>(mut self) -> Result<[Item<'a>; N]> {
        let mut items = [self.0; N];
        for item in &mut items {
            *item = self.first()?;
        }
        self.next().map_or(Ok(items), |extra| Err(extra.is_not("the end of a list")))
    }
}
