//! A history of actions, and the successor state axioms that take a question back through it.

use cleanbot::{Action, Cell, Direction, Size};
use rustc_hash::FxHashMap;

use super::formula::{Fluent, Formula, Implicates};

/// The regression of one question. What it has found is reused within that question only: keeping
/// it for the next would be progression.
pub struct Regression<'a> {
    size: Size,
    history: &'a [Action],
    initially: &'a Implicates,
    found: FxHashMap<(Fluent, usize), Formula>,
}

impl<'a> Regression<'a> {
    pub fn new(size: Size, history: &'a [Action], initially: &'a Implicates) -> Self {
        Self {
            size,
            history,
            initially,
            found: FxHashMap::default(),
        }
    }

    pub fn knows(&mut self, fluent: Fluent, truth: bool) -> bool {
        self.initially
            .entail(&self.after(fluent, self.history.len()), truth)
    }

    /// The robot is in a cell that has an occupied neighbour.
    pub fn light(&mut self) -> Formula {
        let (size, now) = (self.size, self.history.len());
        self.any(size.cells(), |this, cell| {
            let around = Direction::ALL.map(|side| size.adjacent(cell, side));
            this.after(Fluent::At(cell), now).and(|| {
                this.any(around.into_iter().flatten(), |this, office| {
                    this.after(Fluent::Occupied(office), now)
                })
            })
        })
    }

    fn any<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        case: impl Fn(&mut Self, T) -> Formula,
    ) -> Formula {
        let items = items.into_iter();
        items.fold(Formula::Truth(false), |so_far, item| {
            so_far.or(|| case(self, item))
        })
    }

    /// What must have held initially for `fluent` to hold after the first `actions`.
    fn after(&mut self, fluent: Fluent, actions: usize) -> Formula {
        let cause = match fluent {
            Fluent::At(_) => Action::Go,
            Fluent::Facing(_) => Action::Turn,
            Fluent::Cleaned(_) => Action::Clean,
            Fluent::Occupied(_) => return self.initially.atom(fluent),
        };
        let Some(before) = self.history[..actions]
            .iter()
            .rposition(|action| *action == cause)
        else {
            return self.initially.atom(fluent);
        };
        if let Some(formula) = self.found.get(&(fluent, before)) {
            return formula.clone();
        }
        let formula = match fluent {
            Fluent::At(cell) => self.came_to(cell, before),
            Fluent::Facing(number) => self.after(Fluent::Facing((number + 2) % 4 + 1), before),
            Fluent::Cleaned(cell) => self
                .after(Fluent::At(cell), before)
                .or(|| self.after(fluent, before)),
            Fluent::Occupied(_) => unreachable!("no action changes it"),
        };
        self.found.insert((fluent, before), formula.clone());
        formula
    }

    fn came_to(&mut self, cell: Cell, before: usize) -> Formula {
        self.any(Direction::ALL, |this, way| {
            match this.size.adjacent(cell, way.reverse()) {
                Some(from) => this
                    .after(Fluent::facing(way), before)
                    .and(|| this.after(Fluent::At(from), before)),
                None => Formula::Truth(false),
            }
        })
    }
}
