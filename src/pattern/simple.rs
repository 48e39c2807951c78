//! The commonest patterns, which match without allocating: `lit`, `lit*`, `*[^0-9]*`, `<->`...

use std::ops::Range;

use super::class::Class;
use super::is_special;
use super::parser::{Node, Test, Tree};

/// A core, with or without a star on each side.
#[derive(Debug)]
pub(super) struct Simple {
    star_before: bool,
    core: Core,
    star_after: bool,
}

#[derive(Debug)]
enum Core {
    Literal(String),
    One(Class),
    /// One or more of the class. Never has a star beside it.
    Run(Class),
}

impl Simple {
    /// Recognises a literal between optional stars, without the cost of parsing.
    pub(super) fn from_plain_source(source: &str) -> Option<Simple> {
        let literal = source.trim_matches('*');
        (!literal.contains(is_special)).then(|| Simple {
            star_before: source.starts_with('*'),
            core: Core::Literal(literal.to_owned()),
            star_after: source.ends_with('*'),
        })
    }

    pub(super) fn from_tree(tree: &Tree) -> Option<Simple> {
        let Node::Sequence(items) = &tree.nodes[tree.root] else { return None };
        let is_star = |id: &usize| matches!(tree.nodes[*id], Node::Star);
        let star_before = items.first().is_some_and(is_star);
        let items = &items[usize::from(star_before)..];
        let star_after = items.last().is_some_and(is_star);
        let items = &items[..items.len() - usize::from(star_after)];

        let literal = items.iter().map(|&id| match tree.nodes[id] {
            Node::One(Test::Is(c)) => Some(c),
            _ => None,
        });
        let core = match (literal.collect(), items) {
            (Some(literal), _) => Core::Literal(literal),
            (None, &[only]) => match tree.nodes[only] {
                Node::Repeat { body, min: 1, max: None } if !star_before && !star_after => {
                    Core::Run(cheap_class(tree, &tree.nodes[body])?)
                }
                ref node => Core::One(cheap_class(tree, node)?),
            },
            (None, _) => return None,
        };
        Some(Simple { star_before, core, star_after })
    }

    pub(super) fn matches(&self, text: &str) -> bool {
        match (self.star_before, self.star_after) {
            (false, false) => self.core.at_start(text, true) == Some(text.len()),
            (false, true) => self.core.at_start(text, false).is_some(),
            (true, false) => self.core.at_end(text, false).is_some(),
            (true, true) => self.core.first(text).is_some(),
        }
    }

    pub(super) fn prefix(&self, text: &str, longest: bool) -> Option<usize> {
        let end = match (self.star_before, longest) {
            (false, _) => self.core.at_start(text, longest)?,
            (true, false) => self.core.first(text)?.end,
            (true, true) => self.core.last(text)?.end,
        };
        Some(if self.star_after && longest { text.len() } else { end })
    }

    pub(super) fn suffix(&self, text: &str, longest: bool) -> Option<usize> {
        let start = match (self.star_after, longest) {
            (false, _) => self.core.at_end(text, longest)?,
            (true, false) => self.core.last(text)?.start,
            (true, true) => self.core.first(text)?.start,
        };
        Some(if self.star_before && longest { 0 } else { start })
    }

    pub(super) fn find(&self, text: &str) -> Option<Range<usize>> {
        let start = if self.star_before { 0 } else { self.core.first(text)?.start };
        Some(start..start + self.prefix(&text[start..], true)?)
    }
}

/// The class that `node` is, unless it is so long that matching should count its work.
fn cheap_class(tree: &Tree, node: &Node) -> Option<Class> {
    const LONGEST: usize = 16;
    let (first, last) = match *node {
        Node::One(Test::Any) => return Some(Class::new(true)),
        Node::One(Test::In(index)) => {
            return Some(&tree.classes[index]).filter(|class| class.cost() <= LONGEST).cloned();
        }
        Node::One(Test::Is(c)) => (c, c),
        Node::One(Test::Between(first, last)) => (first, last),
        _ => return None,
    };
    let mut class = Class::new(false);
    class.add_range(first, last);
    Some(class)
}

impl Core {
    /// The end of a match at the start of `text`.
    fn at_start(&self, text: &str, longest: bool) -> Option<usize> {
        let rest = match self {
            Core::Literal(literal) => text.strip_prefix(literal.as_str())?,
            Core::Run(class) if longest => {
                let member = |c| class.contains(c);
                text.strip_prefix(member)?.trim_start_matches(member)
            }
            Core::One(class) | Core::Run(class) => text.strip_prefix(|c| class.contains(c))?,
        };
        Some(text.len() - rest.len())
    }

    /// The start of a match at the end of `text`.
    fn at_end(&self, text: &str, longest: bool) -> Option<usize> {
        let rest = match self {
            Core::Literal(literal) => text.strip_suffix(literal.as_str())?,
            Core::Run(class) if longest => {
                let member = |c| class.contains(c);
                text.strip_suffix(member)?.trim_end_matches(member)
            }
            Core::One(class) | Core::Run(class) => text.strip_suffix(|c| class.contains(c))?,
        };
        Some(rest.len())
    }

    /// The first of the shortest matches.
    fn first(&self, text: &str) -> Option<Range<usize>> {
        let (start, found) = match self {
            Core::Literal(literal) => match *literal.as_bytes() {
                // A search for one character needs no preparation.
                [byte] => text.match_indices(char::from(byte)).next(),
                _ => text.match_indices(literal.as_str()).next(),
            },
            Core::One(class) | Core::Run(class) => text.match_indices(|c| class.contains(c)).next(),
        }?;
        Some(start..start + found.len())
    }

    /// The last of the shortest matches.
    fn last(&self, text: &str) -> Option<Range<usize>> {
        let (start, found) = match self {
            Core::Literal(literal) => match *literal.as_bytes() {
                [byte] => text.rmatch_indices(char::from(byte)).next(),
                _ => text.rmatch_indices(literal.as_str()).next(),
            },
            Core::One(class) | Core::Run(class) => {
                text.rmatch_indices(|c| class.contains(c)).next()
            }
        }?;
        Some(start..start + found.len())
    }
}
