//! Any pattern, as an automaton that follows all ways of matching at once.
//!
//! Threads advance together, one character at a time, in the order in which backtracking would
//! try them. Two that meet in a state merge, so the time is linear in the text. Only `^` and `~`
//! cost more: each place where one starts takes a scan of its own.

use std::ops::Range;

use super::class::Class;
use super::parser::{Edge, Node, NodeId, Test, Tree};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits, with_stack};

/// The work one match may take, about a second's worth, and the extra for each byte of text.
const WORK: usize = 100_000_000;
const WORK_PER_BYTE: usize = 32;

type StateId = usize;

#[derive(Clone, Copy, Debug)]
enum State {
    One(Test, StateId),
    Edge(Edge, StateId),
    /// Goes both ways, and prefers the first.
    Fork(StateId, StateId),
    /// Passes over text that the automaton at `wanted` accepts and that at `unwanted` does not.
    Except {
        wanted: StateId,
        unwanted: StateId,
        next: StateId,
    },
    Accept,
    Fail,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Forward,
    Backward,
}

/// Which match a scan is after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Shortest,
    Longest,
    /// The one that backtracking would find first.
    Preferred,
    /// As `Preferred`, but it may start later in the text.
    Leftmost,
}

#[derive(Debug)]
pub(super) struct Automaton {
    states: Vec<State>,
    classes: Vec<Class>,
    forward: StateId,
    /// The entry to the pattern's mirror image, which reads from the end of a text.
    backward: StateId,
}

impl Automaton {
    pub(super) fn new(tree: Tree, limits: &Limits) -> Result<Automaton> {
        let (states, direction) = (Vec::new(), Direction::Forward);
        let mut builder = Builder { nodes: &tree.nodes, states, direction, visits: 0, limits };
        let forward = builder.whole(tree.root, 0)?;
        builder.direction = Direction::Backward;
        let backward = builder.whole(tree.root, 0)?;
        Ok(Automaton { states: builder.states, classes: tree.classes, forward, backward })
    }

    pub(super) fn prefix(&self, text: &str, goal: Goal) -> Result<Option<usize>> {
        let found = Matcher::new(self, text, Direction::Forward).best(0, goal)?;
        Ok(found.map(|(_, end)| end))
    }

    pub(super) fn suffix(&self, text: &str, goal: Goal) -> Result<Option<usize>> {
        let found = Matcher::new(self, text, Direction::Backward).best(text.len(), goal)?;
        Ok(found.map(|(_, start)| start))
    }

    pub(super) fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>> {
        let found = Matcher::new(self, text, Direction::Forward).best(from, Goal::Leftmost)?;
        Ok(found.map(|(start, end)| start..end))
    }
}

struct Builder<'a> {
    nodes: &'a [Node],
    states: Vec<State>,
    direction: Direction,
    /// Counted in place of states, since repeating an empty group takes time but adds none.
    visits: usize,
    limits: &'a Limits,
}

impl Builder<'_> {
    fn whole(&mut self, node: NodeId, depth: usize) -> Result<StateId> {
        let accept = self.add(State::Accept);
        self.build(node, accept, depth)
    }

    /// Adds states that match `node` and go on to `next`, and returns the first.
    fn build(&mut self, node: NodeId, mut next: StateId, depth: usize) -> Result<StateId> {
        self.visits += 1;
        self.limits.check_text(self.visits * size_of::<State>())?;
        let inner = depth + 1;
        with_stack(depth, || match self.nodes[node] {
            Node::One(test) => Ok(self.add(State::One(test, next))),
            Node::Edge(edge) => Ok(self.add(State::Edge(edge, next))),
            Node::Star => {
                let fork = self.states.len() + 1;
                let any = self.add(State::One(Test::Any, fork));
                Ok(self.add(State::Fork(any, next)))
            }
            Node::Sequence(ref items) => {
                let backward = self.direction == Direction::Backward;
                let prepend = |next, &item| self.build(item, next, inner);
                if backward {
                    items.iter().try_fold(next, prepend)
                } else {
                    items.iter().try_rfold(next, prepend)
                }
            }
            Node::Choice(ref branches) => {
                let Some((&last, earlier)) = branches.split_last() else {
                    return Ok(self.add(State::Fail));
                };
                earlier.iter().try_rfold(self.build(last, next, inner)?, |others, &branch| {
                    let first = self.build(branch, next, inner)?;
                    Ok(self.add(State::Fork(first, others)))
                })
            }
            Node::Repeat { body, mut min, max } => {
                let exit = next;
                if let Some(max) = max {
                    for _ in min..max {
                        let again = self.build(body, next, inner)?;
                        next = self.add(State::Fork(again, exit));
                    }
                } else {
                    let fork = self.add(State::Fail);
                    let again = self.build(body, fork, inner)?;
                    self.states[fork] = State::Fork(again, exit);
                    // Entering at the body spares a copy of it, which nesting would multiply.
                    next = if min > 0 { again } else { fork };
                    min = min.saturating_sub(1);
                }
                (0..min).try_fold(next, |next, _| self.build(body, next, inner))
            }
            Node::Except { wanted, unwanted } => {
                let (wanted, unwanted) = (self.whole(wanted, inner)?, self.whole(unwanted, inner)?);
                Ok(self.add(State::Except { wanted, unwanted, next }))
            }
        })
    }

    fn add(&mut self, state: State) -> StateId {
        self.states.push(state);
        self.states.len() - 1
    }
}

struct Thread {
    state: StateId,
    origin: usize,
    /// In an `Except` state, the places where the thread goes on, the nearest last.
    exits: Vec<usize>,
}

/// The threads that wait at one place in the text.
struct Front {
    at: usize,
    /// The place that the scan does not pass.
    stop: usize,
    /// Tells this front's visits to a state from those of all others.
    stamp: usize,
    threads: Vec<Thread>,
}

struct Matcher<'a> {
    automaton: &'a Automaton,
    text: &'a str,
    direction: Direction,
    /// For each state, the stamp of the last front that reached it.
    visited: Vec<usize>,
    stamps: usize,
    /// The second ways of forks, still to be followed.
    deferred: Vec<StateId>,
    work: usize,
    depth: usize,
}

impl<'a> Matcher<'a> {
    fn new(automaton: &'a Automaton, text: &'a str, direction: Direction) -> Matcher<'a> {
        let (visited, deferred) = (vec![0; automaton.states.len()], Vec::new());
        Matcher { automaton, text, direction, visited, stamps: 0, deferred, work: 0, depth: 0 }
    }

    /// Where the match that `goal` asks for was entered and left.
    fn best(mut self, from: usize, goal: Goal) -> Result<Option<(usize, usize)>> {
        let (entry, stop) = match self.direction {
            Direction::Forward => (self.automaton.forward, self.text.len()),
            Direction::Backward => (self.automaton.backward, 0),
        };
        let mut best = None;
        self.scan(entry, from, stop, goal, &mut |origin, at| best = Some((origin, at)))?;
        Ok(best)
    }

    /// Reports matches, each better than the one before.
    fn scan(
        &mut self,
        entry: StateId,
        from: usize,
        stop: usize,
        goal: Goal,
        report: &mut dyn FnMut(usize, usize),
    ) -> Result<()> {
        let mut front = Front { at: from, stop, stamp: self.new_stamp(), threads: Vec::new() };
        let mut behind = Vec::new();
        let mut searching = goal == Goal::Leftmost;
        self.enter(&mut front, entry, from)?;
        while searching || !front.threads.is_empty() {
            let at = front.at;
            let c = self.advance(&mut front);
            std::mem::swap(&mut front.threads, &mut behind);
            for thread in behind.drain(..) {
                match (&self.automaton.states[thread.state], c) {
                    (State::Accept, _) => {
                        report(thread.origin, at);
                        searching = false;
                        match goal {
                            Goal::Shortest => return Ok(()),
                            Goal::Longest => {}
                            Goal::Preferred | Goal::Leftmost => break,
                        }
                    }
                    (&State::One(test, next), Some(c)) if self.passes(test, c) => {
                        self.enter(&mut front, next, thread.origin)?;
                    }
                    (&State::Except { next, .. }, Some(_)) => {
                        let origin = thread.origin;
                        self.work += 1;
                        if front.keep_waiting(thread) {
                            self.enter(&mut front, next, origin)?;
                        }
                    }
                    _ => {}
                }
            }
            searching &= c.is_some();
            if searching {
                let origin = front.at;
                self.enter(&mut front, entry, origin)?;
            }
            self.check_work()?;
        }
        Ok(())
    }

    /// Moves the front over one character.
    fn advance(&mut self, front: &mut Front) -> Option<char> {
        front.stamp = self.new_stamp();
        match self.direction {
            Direction::Forward => {
                self.text[front.at..front.stop].chars().next().inspect(|c| front.at += c.len_utf8())
            }
            Direction::Backward => {
                let ahead = &self.text[front.stop..front.at];
                ahead.chars().next_back().inspect(|c| front.at -= c.len_utf8())
            }
        }
    }

    fn passes(&mut self, test: Test, c: char) -> bool {
        match test {
            Test::Any => true,
            Test::Is(wanted) => c == wanted,
            Test::Between(first, last) => (first..=last).contains(&c),
            Test::In(index) => {
                let class = &self.automaton.classes[index];
                self.work += class.cost();
                class.contains(c)
            }
        }
    }

    /// Adds a thread for each state that `state` leads to without reading a character.
    fn enter(&mut self, front: &mut Front, mut state: StateId, origin: usize) -> Result<()> {
        let floor = self.deferred.len();
        loop {
            self.work += 1;
            let is_new = std::mem::replace(&mut self.visited[state], front.stamp) != front.stamp;
            let onward = match self.automaton.states[state] {
                _ if !is_new => None,
                State::Fail => None,
                State::Edge(Edge::Start, next) => (front.at == 0).then_some(next),
                State::Edge(Edge::End, next) => (front.at == self.text.len()).then_some(next),
                State::Fork(first, second) => {
                    self.deferred.push(second);
                    Some(first)
                }
                State::Except { wanted, unwanted, next } => {
                    let exits = self.exits(wanted, unwanted, front)?;
                    front.keep_waiting(Thread { state, origin, exits }).then_some(next)
                }
                State::One(..) | State::Accept => {
                    front.threads.push(Thread { state, origin, exits: Vec::new() });
                    None
                }
            };
            let has_deferred = self.deferred.len() > floor;
            match onward.or_else(|| self.deferred.pop_if(|_| has_deferred)) {
                Some(next) => state = next,
                None => return Ok(()),
            }
        }
    }

    /// The places that `wanted` reaches from the front and `unwanted` does not, the nearest last.
    fn exits(&mut self, wanted: StateId, unwanted: StateId, front: &Front) -> Result<Vec<usize>> {
        let mut exits = self.ends(wanted, front.at, front.stop)?;
        if let Some(&farthest) = exits.last() {
            let mut excluded = self.ends(unwanted, front.at, farthest)?.into_iter().peekable();
            let distance = |at: usize| at.abs_diff(front.at);
            exits.retain(|&exit| {
                while excluded.next_if(|&end| distance(end) < distance(exit)).is_some() {}
                excluded.peek() != Some(&exit)
            });
        }
        exits.reverse();
        Ok(exits)
    }

    fn ends(&mut self, entry: StateId, from: usize, stop: usize) -> Result<Vec<usize>> {
        // Charging for the allocations and their size bounds memory as well as time.
        const SETUP_WORK: usize = 16;
        let mut ends = Vec::new();
        self.depth += 1;
        with_stack(self.depth, || {
            self.scan(entry, from, stop, Goal::Longest, &mut |_, end| ends.push(end))
        })?;
        self.depth -= 1;
        self.work += SETUP_WORK + size_of_val(&ends[..]);
        Ok(ends)
    }

    fn new_stamp(&mut self) -> usize {
        self.stamps += 1;
        self.stamps
    }

    fn check_work(&self) -> Result<()> {
        if self.work <= WORK.saturating_add(self.text.len().saturating_mul(WORK_PER_BYTE)) {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Limit(Limit::Steps), "pattern takes too long to match"))
    }
}

impl Front {
    /// Keeps a thread in an `Except` state while it has exits ahead. Returns whether one is here.
    fn keep_waiting(&mut self, mut thread: Thread) -> bool {
        let exits_here = thread.exits.pop_if(|exit| *exit == self.at).is_some();
        if !thread.exits.is_empty() {
            self.threads.push(thread);
        }
        exits_here
    }
}
