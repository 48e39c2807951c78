//! The shell's grammar. What a character means depends so much on its place that the parser reads
//! characters itself, without a lexer.
//!
//! ```text
//! list     = { chain (";" | newline) }
//! chain    = ["!"] command { ("&&" | "||") ["!"] command }
//! command  = compound { redirection } | simple
//! compound = "((" arithmetic "))" | "[[" condition "]]" | "{" list "}" | "(" list ")"
//!          | if | while | for | repeat | case | function
//! simple   = { assignment | redirection } { word | redirection }
//! ```

mod compound;
mod condition;
mod parameter;
mod redirection;
mod simple;
mod word;

use std::collections::HashSet;
use std::sync::Arc;

use super::ast::{Block, Command, CommandKind, List, Role};
use super::source::Source;
use super::word::Word;
use crate::error::{Error, ErrorKind, Result, Span, shorten};
use crate::limits::with_stack;
use crate::store::Store;
use crate::text;
use redirection::PendingDocument;

/// Roughly what a word or a command takes, with the code it becomes.
const BYTES_PER_NODE: usize = 96;

/// Some whole lines of a script.
pub(crate) struct Parsed {
    pub(crate) block: Block,
    /// Roughly the memory that the block takes.
    pub(crate) size: usize,
    /// Where the next line starts, if there is one, or else the error in it.
    pub(crate) next: Result<Option<usize>>,
}

/// Parses lines from offset `from`, until they take about `enough` bytes.
pub(crate) fn script(
    source: &Arc<Source>,
    store: &mut Store,
    from: usize,
    enough: usize,
) -> Parsed {
    let mut parser = Parser { at: from, ..Parser::new(source, store) };
    let mut list = List::default();
    let result = parser.lines(&mut list, enough).map_err(|error| source.locate(error));
    let next = result.map(|()| parser.peek().map(|_| parser.at));
    let parsed = Parsed { size: parser.size, block: parser.block(list, Role::Script), next };
    store.pin();
    parsed
}

/// Reads all of `source` as the inside of `$(( ))`, from data: it may not run commands.
pub(crate) fn data(source: &Arc<Source>, store: &mut Store) -> Result<Word> {
    store.limits.check_text(source.text.len())?;
    let mut parser = Parser { runs_commands: false, ..Parser::new(source, store) };
    parser.arithmetic_until(b"").map_err(|error| source.locate(error))
}

/// Where a command starts, and the parser's counts there.
#[derive(Clone, Copy)]
struct Mark {
    at: usize,
    status_readers: usize,
    calls: usize,
}

struct Parser<'a> {
    source: &'a Arc<Source>,
    /// The source, cut short while a here-document or backticks are read.
    text: &'a str,
    at: usize,
    store: &'a mut Store,
    depth: usize,
    size: usize,
    runs_commands: bool,
    /// How many things that may look at `$?`, calls of functions and `$( )` have been read.
    status_readers: usize,
    calls: usize,
    substitutions: usize,
    /// The line on which the innermost function began, from which `$LINENO` counts.
    function_line: usize,
    /// An offset whose line is known, and that line.
    known_line: (usize, usize),
    documents: Vec<PendingDocument>,
    /// Places where the first guess at an ambiguous parenthesis has already failed.
    wrong_guesses: HashSet<usize>,
}

impl<'a> Parser<'a> {
    fn new(source: &'a Arc<Source>, store: &'a mut Store) -> Parser<'a> {
        Parser {
            source,
            text: &source.text,
            at: 0,
            store,
            depth: 0,
            size: 0,
            runs_commands: true,
            status_readers: 0,
            calls: 0,
            substitutions: 0,
            function_line: 0,
            known_line: (0, 1),
            documents: Vec::new(),
            wrong_guesses: HashSet::new(),
        }
    }

    fn block(&self, list: List, role: Role) -> Block {
        Block { list, source: self.source.clone(), role, programs: Default::default() }
    }

    /// Adds each line of the text to `whole`, once all of that line has parsed.
    fn lines(&mut self, whole: &mut List, enough: usize) -> Result<()> {
        self.store.limits.check_text(self.text.len()).map_err(|error| error.at(0..0))?;
        let mut line = Vec::new();
        loop {
            self.skip_blanks();
            if self.eat_newline()? || self.peek().is_none() {
                whole.0.append(&mut line);
                if self.peek().is_none() || self.size > enough {
                    return self.read_documents();
                }
            } else if !self.eat_semicolon() {
                line.push(self.chain()?);
                if !matches!(self.peek(), None | Some(b'\n' | b';')) {
                    return Err(self.unexpected());
                }
            }
        }
    }

    /// Commands up to a closing word, or up to one that no separator follows. The latter is what
    /// lets zsh's short forms be written: `if (( x )) { ... }`.
    fn list(&mut self) -> Result<List> {
        let mut list = List::default();
        loop {
            self.skip_separators()?;
            if self.at_closer() {
                return Ok(list);
            }
            list.0.push(self.chain()?);
            if !matches!(self.peek(), Some(b'\n' | b';')) {
                return Ok(list);
            }
        }
    }

    fn at_closer(&self) -> bool {
        matches!(self.peek(), None | Some(b')' | b';' | b'}'))
            || matches!(
                self.bare_word(),
                "then" | "elif" | "else" | "fi" | "do" | "done" | "esac" | "end"
            )
    }

    /// Reads a chain and the blanks after it.
    fn chain(&mut self) -> Result<Command> {
        let mark = self.mark();
        let mut commands = vec![self.negated()?];
        let mut joints = Vec::new();
        loop {
            self.skip_blanks();
            match self.rest().as_bytes() {
                [b'&', b'&', ..] => joints.push(true),
                [b'|', b'|', ..] => joints.push(false),
                [b'|', ..] => return Err(self.refuse("a pipe (|)", 1)),
                [b'&', ..] => return Err(self.refuse("a background job (&)", 1)),
                _ => break,
            }
            self.at += 2;
            self.skip_lines()?;
            commands.push(self.negated()?);
        }
        if joints.is_empty()
            && let Some(only) = commands.pop()
        {
            return Ok(only);
        }
        Ok(self.command_since(mark, CommandKind::Chain(List(commands), joints)))
    }

    fn negated(&mut self) -> Result<Command> {
        let mark = self.mark();
        self.deeper(|this| {
            if !this.eat_keyword("!") {
                return this.command();
            }
            this.skip_blanks();
            let inner = List(vec![this.negated()?]);
            Ok(this.command_since(mark, CommandKind::Not(inner)))
        })
    }

    fn mark(&self) -> Mark {
        Mark { at: self.at, status_readers: self.status_readers, calls: self.calls }
    }

    fn command_since(
        &self,
        Mark { at: start, status_readers, calls }: Mark,
        kind: CommandKind,
    ) -> Command {
        let end = start + self.text[start..self.at].trim_end().len();
        Command {
            kind,
            span: Span::new(start, end),
            reads_status: self.status_readers > status_readers,
            calls: self.calls > calls,
        }
    }

    /// Runs one level of the parser's recursion, within the limits on nesting and memory.
    fn deeper<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.size += BYTES_PER_NODE;
        let within_limits =
            self.store.limits.check_nesting(self.depth).and(self.store.check_room(self.size));
        within_limits.map_err(|error| error.at(self.at..self.at))?;
        self.depth += 1;
        let result = with_stack(self.depth, || level(self));
        self.depth -= 1;
        result
    }

    /// Tries one reading of an ambiguous parenthesis, and goes back if `read` gives nothing.
    /// Failures are remembered, or nested ones would be tried exponentially often.
    fn guess<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<Option<T>>) -> Result<Option<T>> {
        let (start, documents) = (self.at, self.documents.len());
        if self.wrong_guesses.contains(&start) {
            return Ok(None);
        }
        let result = read(self)?;
        if result.is_none() {
            self.size += self.at - start;
            self.wrong_guesses.insert(start);
            self.documents.truncate(documents);
            self.at = start;
        }
        Ok(result)
    }

    /// Reads the text up to `end` as if the source stopped there.
    fn up_to<T>(&mut self, end: usize, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let whole = self.text;
        self.text = &whole[..end];
        let result = read(self).map_err(Error::into_complete);
        self.text = whole;
        result
    }

    fn line(&mut self) -> usize {
        let ((known, line), text) = (self.known_line, &self.source.text);
        let between = text::newlines(&text[known.min(self.at)..known.max(self.at)]);
        self.known_line = (self.at, if known < self.at { line + between } else { line - between });
        self.known_line.1
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn expect(&mut self, token: &str, opener: usize) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unclosed(token, opener)) }
    }

    /// The next word, if it is short enough to be a keyword.
    fn bare_word(&self) -> &'a str {
        const LONGER_THAN_ANY_KEYWORD: usize = 10;
        let rest = self.rest();
        let mut start = rest.bytes().take(LONGER_THAN_ANY_KEYWORD);
        match start.position(ends_word) {
            Some(end) => &rest[..end],
            None if rest.len() < LONGER_THAN_ANY_KEYWORD => rest,
            None => "",
        }
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.bare_word() == keyword && self.eat(keyword)
    }

    fn expect_keyword(&mut self, keyword: &str, opener: usize) -> Result<()> {
        if self.eat_keyword(keyword) { Ok(()) } else { Err(self.unclosed(keyword, opener)) }
    }

    /// Skips blanks, continued lines and a comment.
    fn skip_blanks(&mut self) {
        loop {
            match self.rest().as_bytes() {
                [b' ' | b'\t' | b'\r', ..] => self.at += 1,
                [b'\\', b'\n', ..] => self.at += 2,
                [b'#', ..] => self.at += self.rest().find('\n').unwrap_or(self.rest().len()),
                _ => return,
            }
        }
    }

    fn eat_newline(&mut self) -> Result<bool> {
        if self.eat("\n") { self.read_documents().map(|()| true) } else { Ok(false) }
    }

    /// Takes a `;` that is not the start of `;;`, `;&` or `;|`.
    fn eat_semicolon(&mut self) -> bool {
        !matches!(self.rest().as_bytes(), [_, b';' | b'&' | b'|', ..]) && self.eat(";")
    }

    fn skip_lines(&mut self) -> Result<()> {
        self.skip_blanks();
        while self.eat_newline()? {
            self.skip_blanks();
        }
        Ok(())
    }

    fn skip_separators(&mut self) -> Result<()> {
        self.skip_lines()?;
        while self.eat_semicolon() {
            self.skip_lines()?;
        }
        Ok(())
    }

    fn refuse(&self, what: &str, length: usize) -> Error {
        Error::unsupported(what).at(self.at..self.at + length)
    }

    fn unexpected(&self) -> Error {
        let rest = self.rest();
        let token = match rest.bytes().position(ends_word).unwrap_or(rest.len()) {
            _ if rest.is_empty() => {
                return Error::new(ErrorKind::Incomplete, "parse error at the end of the text")
                    .at(self.at..self.at);
            }
            _ if rest.starts_with('\n') => "\\n",
            0 if rest.starts_with(";;") => ";;",
            length => &rest[..length.max(1)],
        };
        Error::syntax(format!("parse error near `{}'", shorten(token)))
            .at(self.at..self.at + token.len().min(rest.len()))
    }

    /// The error for a missing `closer`. At the end of the text, it points at what was opened.
    fn unclosed(&self, closer: &str, opener: usize) -> Error {
        if self.peek().is_some() {
            return self.unexpected().with_help(format!("`{closer}' was expected"));
        }
        let what =
            if closer.starts_with(['"', '\'', '`']) { "unmatched" } else { "parse error: missing" };
        Error::new(ErrorKind::Incomplete, format!("{what} {closer}")).at(opener..opener + 1)
    }
}

fn ends_word(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b';' | b'&' | b'|' | b'<' | b'>' | b'(' | b')')
}
