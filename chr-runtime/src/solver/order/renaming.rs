//! Whether two stores are the same up to the renaming of variables.
//!
//! That is graph isomorphism. Each line gets a colour from its surroundings, which nearly always
//! leaves one line that it can be, and a search settles the rest, one connected part at a time.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::store::print::Line;
use crate::term::Term;

/// How far a line's surroundings reach.
const ROUNDS: usize = 6;

struct Graph<'a> {
    lines: &'a [Line],
    colours: Vec<u64>,
    /// The lines that have each variable.
    mentions: FxHashMap<&'a Term, Vec<usize>>,
}

impl<'a> Graph<'a> {
    fn new(lines: &'a [Line]) -> Self {
        let mut mentions: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (at, line) in lines.iter().enumerate() {
            for variable in &line.variables {
                mentions.entry(variable).or_default().push(at);
            }
        }
        let mut colours: Vec<_> = lines
            .iter()
            .map(|line| FxBuildHasher.hash_one(&line.text))
            .collect();
        for _ in 0..ROUNDS {
            let mut around: FxHashMap<&Term, u64> = FxHashMap::default();
            for (line, colour) in lines.iter().zip(&colours) {
                for (position, variable) in line.variables.iter().enumerate() {
                    let sum = around.entry(variable).or_default();
                    *sum = sum.wrapping_add(FxBuildHasher.hash_one((colour, position)));
                }
            }
            for (line, colour) in lines.iter().zip(&mut colours) {
                let neighbours: Vec<_> = line.variables.iter().map(|one| around[one]).collect();
                *colour = FxBuildHasher.hash_one((*colour, neighbours));
            }
        }
        Self {
            lines,
            colours,
            mentions,
        }
    }

    /// The connected parts, by their sorted colours. In each, a line shares a variable with an
    /// earlier one, and the first has the rarest colour.
    fn parts(&self) -> FxHashMap<Vec<u64>, Vec<Vec<usize>>> {
        let mut frequency: FxHashMap<u64, usize> = FxHashMap::default();
        for colour in &self.colours {
            *frequency.entry(*colour).or_default() += 1;
        }
        let mut starts: Vec<_> = (0..self.lines.len()).collect();
        starts.sort_by_key(|at| frequency[&self.colours[*at]]);
        let (mut is_seen, mut unvisited) = (vec![false; starts.len()], self.mentions.clone());
        let mut parts: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for start in starts {
            let (mut part, mut pending) = (Vec::new(), vec![start]);
            while let Some(at) = pending.pop() {
                if !std::mem::replace(&mut is_seen[at], true) {
                    part.push(at);
                    let variables = self.lines[at].variables.iter();
                    pending.extend(variables.filter_map(|one| unvisited.remove(one)).flatten());
                }
            }
            let mut colours: Vec<_> = part.iter().map(|at| self.colours[*at]).collect();
            colours.sort_unstable();
            if !part.is_empty() {
                parts.entry(colours).or_default().push(part);
            }
        }
        parts
    }
}

/// A one-to-one renaming that can be taken back.
#[derive(Default)]
struct Renaming<'a> {
    forwards: FxHashMap<&'a Term, &'a Term>,
    backwards: FxHashMap<&'a Term, &'a Term>,
    added: Vec<&'a Term>,
}

impl<'a> Renaming<'a> {
    fn extend(&mut self, from: &'a Line, to: &'a Line) -> bool {
        from.text == to.text
            && from.variables.iter().zip(&to.variables).all(|(a, b)| {
                if !self.forwards.contains_key(a) && !self.backwards.contains_key(b) {
                    self.forwards.insert(a, b);
                    self.backwards.insert(b, a);
                    self.added.push(a);
                }
                self.forwards.get(a) == Some(&b)
            })
    }

    fn truncate(&mut self, length: usize) {
        for variable in self.added.drain(length..) {
            self.forwards
                .remove(variable)
                .map(|image| self.backwards.remove(image));
        }
    }
}

fn are_parts_alike((a, own): (&Graph, &[usize]), (b, other): (&Graph, &[usize])) -> bool {
    let mut renaming = Renaming::default();
    let mut is_taken = FxHashSet::default();
    // For each line so far: its image, that one's place among the candidates, and the renaming
    // before.
    let mut chosen: Vec<(usize, usize, usize)> = Vec::new();
    let mut skipped = 0;
    while let Some(&at) = own.get(chosen.len()) {
        let (line, before) = (&a.lines[at], renaming.added.len());
        let images = line
            .variables
            .iter()
            .filter_map(|one| renaming.forwards.get(one));
        let near = images
            .map(|image| &b.mentions[image][..])
            .min_by_key(|lines| lines.len());
        let mut candidates = near.unwrap_or(other).iter().enumerate().skip(skipped);
        let found = candidates.find(|(_, image)| {
            renaming.truncate(before);
            a.colours[at] == b.colours[**image]
                && !is_taken.contains(*image)
                && renaming.extend(line, &b.lines[**image])
        });
        if let Some((place, &image)) = found {
            is_taken.insert(image);
            chosen.push((image, place, before));
            skipped = 0;
        } else if let Some((image, place, before)) = chosen.pop() {
            is_taken.remove(&image);
            renaming.truncate(before);
            skipped = place + 1;
        } else {
            return false;
        }
    }
    true
}

pub(super) fn are_variants(a: &[Line], b: &[Line]) -> bool {
    let (a, b) = (Graph::new(a), Graph::new(b));
    let mut unmatched = b.parts();
    a.lines.len() == b.lines.len()
        && a.parts().into_iter().all(|(colours, parts)| {
            let others = unmatched.entry(colours).or_default();
            parts.iter().all(|own| {
                let is_alike = |other: &Vec<_>| are_parts_alike((&a, own), (&b, other));
                let found = others.iter().position(is_alike);
                found.map(|at| others.swap_remove(at)).is_some()
            })
        })
}
