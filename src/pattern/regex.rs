//! POSIX extended regular expressions with GNU's additions, as `[[ text =~ regex ]]` takes them.
//!
//! ```text
//! choice = branch { "|" branch }
//! branch = { anchor | atom { "*" | "+" | "?" | "{" [ min ] [ "," [ max ] ] "}" } }
//! atom   = "." | "[" class "]" | "(" choice ")" | "\" character | character
//! ```
//!
//! The parser builds `regex-automata`'s input directly, so that crate's own syntax and Unicode
//! tables stay out of the binary.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};
use regex_automata::nfa::thompson::{Compiler, NFA};
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, Dot, Hir, Look};

use super::Captures;
use super::class::NamedClass;
use crate::error::{Error, ErrorKind, Result, shorten};
use crate::limits::{Limit, Limits, with_stack};

/// The largest count in braces, as in glibc.
const MOST_REPEATS: u32 = 32_767;

/// The most steps, a few seconds' worth, that one match may take in its worst case.
const WORK: usize = 200_000_000;

#[derive(Debug)]
pub(crate) struct Regex {
    source: String,
    limits: Limits,
    /// The most steps that one byte of text can take.
    cost: usize,
    for_ascii: Mutex<Searcher>,
    /// Built on demand, since classes take milliseconds to spell out for all of Unicode.
    for_unicode: Mutex<Option<Searcher>>,
}

impl Regex {
    pub(crate) fn new(source: &str, limits: &Limits) -> Result<Regex> {
        let searcher = Searcher::new(source, '\x7F', limits)?;
        // Every live state carries the bounds of all groups along.
        const GROUPS_PER_STEP: usize = 8;
        let nfa = searcher.longest.get_nfa();
        Ok(Regex {
            source: source.to_owned(),
            limits: *limits,
            cost: nfa.states().len() * nfa.group_info().all_group_len().div_ceil(GROUPS_PER_STEP),
            for_ascii: Mutex::new(searcher),
            for_unicode: Mutex::new(None),
        })
    }

    /// The groups of the leftmost longest match. Fails only on a limit.
    pub(crate) fn captures(&self, text: &str) -> Result<Option<Captures>> {
        if self.cost.saturating_mul(text.len()) > WORK {
            let message = "regex takes too long to match";
            return Err(Error::new(ErrorKind::Limit(Limit::Steps), message));
        }
        if text.is_ascii() {
            return Ok(self.for_ascii.lock().unwrap_or_else(PoisonError::into_inner).search(text));
        }
        let mut searcher = self.for_unicode.lock().unwrap_or_else(PoisonError::into_inner);
        if searcher.is_none() {
            *searcher = Some(Searcher::new(&self.source, char::MAX, &self.limits)?);
        }
        Ok(searcher.as_mut().and_then(|searcher| searcher.search(text)))
    }
}

/// No engine of the crate finds the leftmost longest match, but two passes do.
#[derive(Debug)]
struct Searcher {
    leftmost: PikeVM,
    longest: PikeVM,
    cache: Cache,
}

impl Searcher {
    /// A searcher for texts with no character above `highest`.
    fn new(source: &str, highest: char, limits: &Limits) -> Result<Searcher> {
        let nfa = compile(source, highest, limits)?;
        // Every state has room for the bounds of every group.
        let slots = nfa.states().len().saturating_mul(nfa.group_info().slot_len());
        limits.check_text(slots.saturating_mul(size_of::<usize>()))?;
        let engine = |kind| {
            let config = PikeVM::config().match_kind(kind);
            let built = PikeVM::builder().configure(config).build_from_nfa(nfa.clone());
            built.map_err(|_| limits.exceeded(Limit::Memory))
        };
        let (leftmost, longest) = (engine(MatchKind::LeftmostFirst)?, engine(MatchKind::All)?);
        Ok(Searcher { cache: longest.create_cache(), leftmost, longest })
    }

    fn search(&mut self, text: &str) -> Option<Captures> {
        let start = if self.longest.get_nfa().is_always_start_anchored() {
            0
        } else {
            self.leftmost.find(&mut self.cache, text)?.start()
        };
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let mut groups = self.longest.create_captures();
        self.longest.search(&mut self.cache, &input, &mut groups);
        groups.is_match().then(|| groups.iter().map(|span| Some(span?.range())).collect())
    }
}

fn compile(source: &str, highest: char, limits: &Limits) -> Result<NFA> {
    // The crate's compiler recurses, and has no guard of its own.
    const STACK_PER_LEVEL: usize = 24 << 10;
    let named = HashMap::new();
    let mut parser = Parser { rest: source, highest, named, groups: 0, levels: 1, size: 0, limits };
    let tree = parser.choice(0)?;
    let config = NFA::config().nfa_size_limit(Some(limits.longest_text() / 4));
    let build = || Compiler::new().configure(config).build_from_hir(&tree).ok();
    let stack = (parser.levels + 4) * STACK_PER_LEVEL;
    stacker::maybe_grow(stack, stack, build).ok_or_else(|| limits.exceeded(Limit::Memory))
}

struct Parser<'a> {
    rest: &'a str,
    highest: char,
    named: HashMap<&'a str, ClassUnicode>,
    groups: u32,
    /// How many groups and repetitions there are, which bounds the depth of the tree.
    levels: usize,
    /// Roughly the bytes that the tree takes.
    size: usize,
    limits: &'a Limits,
}

impl<'a> Parser<'a> {
    fn choice(&mut self, depth: usize) -> Result<Hir> {
        let mut branches = vec![self.branch(depth)?];
        while self.eat("|") {
            branches.push(self.branch(depth)?);
        }
        Ok(Hir::alternation(branches))
    }

    fn branch(&mut self, depth: usize) -> Result<Hir> {
        let mut items = Vec::new();
        self.grow(0)?;
        // A `)` that closes nothing is an ordinary character.
        while !(self.rest.is_empty() || self.at("|") || depth > 0 && self.at(")")) {
            self.grow(0)?;
            if let Some(anchor) = self.anchor() {
                items.push(anchor);
                continue;
            }
            let mut item = self.atom(depth)?;
            while let Some((min, max)) = self.repetition()? {
                self.add_level()?;
                let sub = Box::new(item);
                item = Hir::repetition(hir::Repetition { min, max, greedy: true, sub });
            }
            items.push(item);
        }
        Ok(Hir::concat(items))
    }

    fn anchor(&mut self) -> Option<Hir> {
        const ANCHORS: [(&str, Look); 8] = [
            ("^", Look::Start),
            ("$", Look::End),
            (r"\`", Look::Start),
            (r"\'", Look::End),
            (r"\<", Look::WordStartUnicode),
            (r"\>", Look::WordEndUnicode),
            (r"\b", Look::WordUnicode),
            (r"\B", Look::WordUnicodeNegate),
        ];
        ANCHORS.into_iter().find(|(token, _)| self.eat(token)).map(|(_, look)| Hir::look(look))
    }

    fn atom(&mut self, depth: usize) -> Result<Hir> {
        match self.character("Unmatched ( or \\(")? {
            '*' | '+' | '?' | '{' => Err(malformed("Invalid preceding regular expression")),
            '.' => Ok(Hir::dot(Dot::AnyChar)),
            '[' => self.bracket(),
            '(' => {
                self.add_level()?;
                self.groups += 1;
                let index = self.groups;
                let sub = Box::new(with_stack(depth, || self.choice(depth + 1))?);
                self.character("Unmatched ( or \\(")?;
                Ok(Hir::capture(hir::Capture { index, name: None, sub }))
            }
            '\\' => match self.character("Trailing backslash")? {
                c @ '1'..='9' => Err(Error::unsupported(format!("the back-reference \\{c}"))),
                c @ ('s' | 'S') => {
                    let class = self.named_class("space")?;
                    self.finish_class(class, c == 'S')
                }
                c @ ('w' | 'W') => {
                    let mut class = self.named_class("alnum")?;
                    class.push(ClassUnicodeRange::new('_', '_'));
                    self.finish_class(class, c == 'W')
                }
                c => Ok(literal(c)),
            },
            c => Ok(literal(c)),
        }
    }

    fn repetition(&mut self) -> Result<Option<(u32, Option<u32>)>> {
        for (token, counts) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.eat(token) {
                return Ok(Some(counts));
            }
        }
        if !self.eat("{") {
            return Ok(None);
        }
        let inside = self.take_until("}", "Unmatched \\{")?;
        let invalid = || malformed("Invalid content of \\{\\}");
        let count = |digits: &str| match digits.parse() {
            Ok(count) if count > MOST_REPEATS => Err(malformed("Regular expression too big")),
            Ok(count) if !digits.starts_with('+') => Ok(count),
            _ => Err(invalid()),
        };
        let (min, max) = match inside.split_once(',') {
            Some(("", max)) => ("0", max),
            bounds => bounds.unwrap_or((inside, inside)),
        };
        let (min, max) = (count(min)?, (!max.is_empty()).then(|| count(max)).transpose()?);
        if max.is_some_and(|max| max < min) { Err(invalid()) } else { Ok(Some((min, max))) }
    }

    /// In brackets a backslash is an ordinary character, and so is `]` if it comes first.
    fn bracket(&mut self) -> Result<Hir> {
        let negated = self.eat("^");
        let mut ranges = Vec::new();
        loop {
            self.grow(0)?;
            if self.eat("[:") {
                let name = self.take_until(":]", UNMATCHED_BRACKET)?;
                ranges.extend(self.named_class(name)?.iter());
                self.grow(ranges.len())?;
            } else {
                let first = self.member()?;
                let last = if !self.at("-]") && self.eat("-") { self.member()? } else { first };
                if last < first {
                    return Err(malformed("Invalid range end"));
                }
                ranges.push(ClassUnicodeRange::new(first, last));
            }
            if self.eat("]") {
                return self.finish_class(ClassUnicode::new(ranges), negated);
            }
            if self.at("-") && !self.at("-]") {
                return Err(malformed("Invalid range end"));
            }
        }
    }

    fn member(&mut self) -> Result<char> {
        for (open, close) in [("[.", ".]"), ("[=", "=]")] {
            if self.eat(open) {
                let name = self.take_until(close, UNMATCHED_BRACKET)?;
                return name.parse().map_err(|_| malformed("Invalid collation character"));
            }
        }
        if self.at("[:") {
            return Err(malformed("Invalid range end"));
        }
        self.character(UNMATCHED_BRACKET)
    }

    fn named_class(&mut self, name: &'a str) -> Result<ClassUnicode> {
        let Some(class) = NamedClass::posix(name) else {
            return Err(malformed(&format!("Invalid character class name: {}", shorten(name))));
        };
        let spell_out = || {
            let mut ranges: Vec<ClassUnicodeRange> = Vec::new();
            for c in ('\0'..=self.highest).filter(|&c| class.contains(c)) {
                let adjoining = ranges.pop_if(|range| u32::from(range.end()) + 1 == u32::from(c));
                ranges.push(ClassUnicodeRange::new(adjoining.map_or(c, |range| range.start()), c));
            }
            ClassUnicode::new(ranges)
        };
        Ok(self.named.entry(name).or_insert_with(spell_out).clone())
    }

    fn finish_class(&mut self, mut class: ClassUnicode, negated: bool) -> Result<Hir> {
        self.grow(class.ranges().len())?;
        if negated {
            class.negate();
        }
        Ok(Hir::class(hir::Class::Unicode(class)))
    }

    /// Accounts for one more node, which holds so many ranges of characters.
    fn grow(&mut self, ranges: usize) -> Result<()> {
        const NODE_SIZE: usize = 256;
        self.size += NODE_SIZE + ranges * size_of::<ClassUnicodeRange>();
        self.limits.check_text(self.size)
    }

    fn add_level(&mut self) -> Result<()> {
        self.levels += 1;
        self.limits.check_nesting(self.levels)
    }

    fn character(&mut self, if_missing: &str) -> Result<char> {
        let c = self.rest.chars().next().ok_or_else(|| malformed(if_missing))?;
        self.rest = &self.rest[c.len_utf8()..];
        Ok(c)
    }

    fn take_until(&mut self, end: &str, if_missing: &str) -> Result<&'a str> {
        let (taken, rest) = self.rest.split_once(end).ok_or_else(|| malformed(if_missing))?;
        self.rest = rest;
        Ok(taken)
    }

    fn at(&self, token: &str) -> bool {
        self.rest.starts_with(token)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }
}

const UNMATCHED_BRACKET: &str = "Unmatched [, [^, [:, [., or [=";

fn literal(c: char) -> Hir {
    Hir::literal(c.encode_utf8(&mut [0; 4]).as_bytes())
}

fn malformed(why: &str) -> Error {
    Error::syntax(format!("failed to compile regex: {why}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn new(source: &str) -> Result<Regex> {
        Regex::new(source, &Limits::default())
    }

    #[track_caller]
    fn check(source: &str, text: &str, expected: &[&str]) {
        let groups = new(source).unwrap().captures(text).unwrap().unwrap_or_default();
        let found: Vec<_> = groups.into_iter().map(|at| at.map_or("-", |at| &text[at])).collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn the_leftmost_longest_match_wins() {
        check("a|ab|bcd", "xabcd", &["ab"]);
        check("(a|ab)(c|bcd)(d*)", "abcd", &["abcd", "a", "bcd", ""]);
        check("(a)|(b)", "b", &["b", "-", "b"]);
        check("a+?", "aa", &["aa"]);
    }

    #[test]
    fn syntax_is_that_of_glibc() {
        check(r"\d", "1d", &["d"]);
        check(r"[]\n]+", "\n]\\n", &["]\\n"]);
        check("a{,2}.)", "aaa\n)", &["aa\n)"]);
        check("a$", "a\nb", &[]);
        check(r"\<[[:alpha:]]\w\>", "été où", &["où"]);
    }

    #[test]
    fn faults_are_named() {
        for source in ["*a", "^*", "a{", "a{}", "a{2,1}", "(a", "[a", "[z-a]", "[[:x:]]", "a\\"] {
            assert!(new(source).unwrap_err().to_string().starts_with("failed to compile regex"));
        }
        assert_eq!(new(r"(a)\1").unwrap_err().kind(), ErrorKind::Unsupported);
    }

    #[test]
    fn size_is_limited() {
        let nested = |depth| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
        assert!(new(&nested(1000)).unwrap().captures("a").unwrap().is_some());
        assert!(new(&nested(200_000)).unwrap_err().is_fatal());
        assert!(new("a{9999}{9999}").unwrap_err().is_fatal());
    }
}
