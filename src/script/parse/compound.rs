//! Compound commands, in their long forms and in zsh's short ones.

use std::sync::Arc;

use super::Parser;
use super::word::Place;
use crate::error::{Error, Result, Span};
use crate::script::ast::{
    AfterArm, Anonymous, Arithmetic, Case, Command, CommandKind, Each, Function, List, Role,
};
use crate::script::word::{PatternWord, Word};
use crate::store::Slot;
use crate::text;

impl Parser<'_> {
    pub(super) fn command(&mut self) -> Result<Command> {
        let (mark, start) = (self.mark(), self.at);
        let keyword = self.bare_word();
        let read: fn(&mut Self, usize) -> Result<CommandKind> = match keyword {
            "if" => Self::conditional,
            "while" | "until" => Self::while_loop,
            "for" | "foreach" => Self::for_loop,
            "repeat" => Self::repeat_loop,
            "case" => Self::case,
            "function" => Self::function_keyword,
            "[[" => Self::double_brackets,
            "select" | "coproc" | "time" => return Err(self.refuse(keyword, keyword.len())),
            _ if self.at_closer() => return Err(self.unexpected()),
            _ if self.peek() == Some(b'(') => Self::parentheses,
            _ if self.peek() == Some(b'{') => Self::group,
            _ => return self.simple_command(),
        };
        if !matches!(self.peek(), Some(b'(' | b'{')) {
            self.at += keyword.len();
            self.skip_blanks();
        }
        let kind = read(self, start)?;
        let command = self.command_since(mark, kind);
        let mut redirections = Vec::new();
        while self.redirection(&mut redirections)? {}
        Ok(self.redirected(mark, command, redirections))
    }

    /// `(( ))`, `( )`, or the `()` of an anonymous function.
    fn parentheses(&mut self, start: usize) -> Result<CommandKind> {
        if let Some(arithmetic) = self.double_parentheses()? {
            return Ok(CommandKind::Arithmetic(Arc::new(arithmetic)));
        }
        if self.eat("()") {
            return self.function(Vec::new());
        }
        self.at += 1;
        let list = self.list()?;
        self.expect(")", start)?;
        Ok(CommandKind::Subshell(Arc::new(self.block(list, Role::Subshell))))
    }

    fn group(&mut self, _start: usize) -> Result<CommandKind> {
        let list = self.braced_list()?;
        self.skip_blanks();
        if self.bare_word() == "always" {
            return Err(self.refuse("an always block", "always".len()));
        }
        Ok(CommandKind::Group(list))
    }

    fn braced_list(&mut self) -> Result<List> {
        let start = self.at;
        self.expect("{", start)?;
        let list = self.list()?;
        self.expect("}", start).map(|()| list)
    }

    fn conditional(&mut self, start: usize) -> Result<CommandKind> {
        let mut arms = Vec::new();
        let mut otherwise = List::default();
        loop {
            let condition = self.list()?;
            let long = self.eat_keyword("then");
            let braced = !long && self.peek() == Some(b'{');
            if self.peek().is_none() {
                return Err(self.unclosed(if long { "fi" } else { "then" }, start));
            }
            arms.push((condition, if long { self.list()? } else { self.short_body()? }));
            self.skip_blanks();
            if (long || braced) && self.eat_keyword("elif") {
                continue;
            }
            let mut needs_fi = long || braced && self.bare_word() == "fi";
            if (long || braced) && self.eat_keyword("else") {
                self.skip_separators()?;
                needs_fi = long || self.peek() != Some(b'{');
                otherwise = if needs_fi { self.list()? } else { self.braced_list()? };
            }
            if needs_fi {
                self.expect_keyword("fi", start)?;
            }
            return Ok(CommandKind::If { arms, otherwise });
        }
    }

    fn short_body(&mut self) -> Result<List> {
        if self.peek() == Some(b'{') { self.braced_list() } else { Ok(List(vec![self.chain()?])) }
    }

    /// `do list done`, `{ list }` or one chain.
    fn loop_body(&mut self, start: usize) -> Result<List> {
        self.skip_separators()?;
        if self.peek().is_none() {
            return Err(self.unclosed("do", start));
        }
        if !self.eat_keyword("do") {
            return self.short_body();
        }
        let list = self.list()?;
        self.expect_keyword("done", start).map(|()| list)
    }

    fn while_loop(&mut self, start: usize) -> Result<CommandKind> {
        let until = self.text[start..].starts_with("until");
        let condition = self.list()?;
        Ok(CommandKind::While { until, condition, body: self.loop_body(start)? })
    }

    fn for_loop(&mut self, start: usize) -> Result<CommandKind> {
        if self.eat("((") {
            let header = [
                self.header_part(";", start)?,
                self.header_part(";", start)?,
                self.header_part("))", start)?,
            ];
            return Ok(CommandKind::Count { header, body: self.loop_body(start)? });
        }
        let mut names = Vec::new();
        while names.is_empty() || !matches!(self.bare_word(), "in" | "do") {
            let name = &self.rest()[..text::name_length(self.rest())];
            if name.is_empty() {
                break;
            }
            names.push(self.store.slot(name));
            self.at += name.len();
            self.skip_blanks();
        }
        if self.peek().is_some_and(|next| next.is_ascii_digit()) {
            return Err(self.refuse("a number as a loop's variable", 1));
        } else if names.is_empty() {
            return Err(self.unexpected());
        }
        self.skip_lines()?;
        let words = if self.eat_keyword("in") {
            Some(self.words()?)
        } else if self.eat("(") {
            let mut words = Vec::new();
            while self.next_in_parentheses(start)? {
                words.push(self.required_word(Place::Argument)?);
            }
            Some(words)
        } else {
            None
        };
        let each = Arc::new(Each { names, words });
        if !self.text[start..].starts_with("foreach") {
            return Ok(CommandKind::Each { each, body: self.loop_body(start)? });
        }
        let body = self.list()?;
        self.expect_keyword("end", start).map(|()| CommandKind::Each { each, body })
    }

    fn header_part(&mut self, closer: &str, start: usize) -> Result<Option<Arc<Arithmetic>>> {
        let word = self.arithmetic_until(b";)")?;
        let is_blank = self.text[word.span.range()].trim().is_empty();
        self.expect(closer, start)?;
        Ok((!is_blank).then(|| Arc::new(word.into())))
    }

    /// Moves to the next word of a list in parentheses, or past the `)` if there is none.
    pub(super) fn next_in_parentheses(&mut self, start: usize) -> Result<bool> {
        self.skip_lines()?;
        if self.peek().is_none() { Err(self.unclosed(")", start)) } else { Ok(!self.eat(")")) }
    }

    /// Arguments up to the end of the command.
    fn words(&mut self) -> Result<Vec<Word>> {
        let mut words = Vec::new();
        self.skip_blanks();
        while let Some(word) = self.word(Place::Argument)? {
            words.push(word);
            self.skip_blanks();
        }
        Ok(words)
    }

    fn repeat_loop(&mut self, start: usize) -> Result<CommandKind> {
        let count = Arc::new(self.required_word(Place::Scalar)?);
        Ok(CommandKind::Repeat { count, body: self.loop_body(start)? })
    }

    fn case(&mut self, start: usize) -> Result<CommandKind> {
        let subject = self.required_word(Place::Scalar)?;
        self.skip_separators()?;
        let closer =
            if self.eat("{") { "}" } else { self.expect_keyword("in", start).map(|()| "esac")? };
        let (mut arms, mut bodies) = (Vec::new(), Vec::new());
        loop {
            self.skip_separators()?;
            if self.peek().is_none() || self.bare_word() == closer {
                break;
            }
            arms.push(self.case_patterns()?);
            let body = self.list()?;
            let endings =
                [(";;", AfterArm::Stop), (";&", AfterArm::RunNext), (";|", AfterArm::TestNext)];
            let ending = endings.into_iter().find(|(token, _)| self.eat(token));
            bodies.push((body, ending.map_or(AfterArm::Stop, |(_, after)| after)));
            if ending.is_none() {
                break;
            }
        }
        self.expect_keyword(closer, start)?;
        Ok(CommandKind::Case { case: Arc::new(Case { subject, arms }), bodies })
    }

    /// `a|b)` or `(a|b)`. A first `(` may instead open a group of the pattern: `(a|b)c)`.
    fn case_patterns(&mut self) -> Result<Vec<PatternWord>> {
        if self.peek() == Some(b'(') {
            let as_group = |this: &mut Self| match this.alternatives() {
                Err(error) if !error.is_fatal() => Ok(None),
                result => result,
            };
            if let Some(patterns) = self.guess(as_group)? {
                return Ok(patterns);
            }
            self.at += 1;
        }
        self.alternatives()?.ok_or_else(|| self.unexpected())
    }

    fn alternatives(&mut self) -> Result<Option<Vec<PatternWord>>> {
        let mut patterns = Vec::new();
        loop {
            self.skip_blanks();
            patterns.push(self.word(Place::Pattern)?.unwrap_or_default().into());
            self.skip_blanks();
            if !self.eat("|") {
                return Ok(self.eat(")").then_some(patterns));
            }
        }
    }

    /// `function names [()] body`
    fn function_keyword(&mut self, _start: usize) -> Result<CommandKind> {
        let mut names = Vec::new();
        while self.peek() != Some(b'{')
            && let Some(word) = self.word(Place::Scalar)?
        {
            names.push(self.function_name(&word)?);
            self.skip_blanks();
        }
        self.eat_empty_parentheses();
        self.function(names)
    }

    pub(super) fn eat_empty_parentheses(&mut self) -> bool {
        self.eat("()") || self.eat("( )")
    }

    pub(super) fn function_name(&mut self, word: &Word) -> Result<Slot> {
        let name = word
            .literal()
            .ok_or_else(|| Error::unsupported("an expansion in a function's name").at(word.span))?;
        if name.text().starts_with("TRAP") {
            return Err(Error::unsupported("a trap function").at(word.span));
        }
        Ok(self.store.slot(&name.text()))
    }

    /// A function's body. Without names it is anonymous, and its arguments follow.
    pub(super) fn function(&mut self, names: Vec<Slot>) -> Result<CommandKind> {
        let line = self.line();
        let outer = std::mem::replace(&mut self.function_line, line);
        self.skip_separators()?;
        let start = self.at;
        let list = match self.peek() {
            Some(b'{') if names.is_empty() => self.braced_list()?,
            _ => List(vec![self.negated()?]),
        };
        self.function_line = outer;
        let span = Span::new(start, start + self.text[start..self.at].trim_end().len());
        let function = Function { body: self.block(list, Role::Function), span };
        if names.is_empty() {
            return Ok(CommandKind::Anonymous(Arc::new(Anonymous {
                function,
                words: self.words()?,
            })));
        }
        Ok(CommandKind::Define { names, function: Arc::new(function) })
    }
}
