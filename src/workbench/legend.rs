//! The words for the parts of a decomposition. The panes, `:cells` and the report share them.

use super::pen::Pen;
use crate::cad::{Cell, FullCad, Source, Stage, Truth};
use crate::logic::Quantifier;
use crate::text::{Line, Tone, count};

/// A list of cells names no more runs than this.
const MOST_RUNS: usize = 40;
/// What follows the variables of a decomposition.
pub const ORDER_REMARK: &str = "  (the last is projected first)";

#[derive(Clone, Copy)]
pub struct Legend<'a> {
    pub cad: &'a FullCad,
    pub pen: Pen<'a>,
}

pub fn factor_name(factor: usize) -> String {
    format!("P{}", factor + 1)
}

impl Legend<'_> {
    pub fn var(self, level: usize) -> Line {
        self.pen.var(self.cad.levels[level].0)
    }

    /// The variables in the order of lifting, with their quantifiers.
    pub fn order(self) -> Line {
        let level = |&(x, q): &(_, Option<Quantifier>)| {
            q.map_or_else(|| self.pen.var(x), |q| self.pen.binder(q, &[x]))
        };
        Line::joined(self.cad.levels.iter().map(level), " ")
    }

    /// What its last stage did, in a few words.
    pub fn stage_name(self) -> String {
        match self.cad.stage {
            Stage::Projected(level) => format!("project {}", self.var(level)),
            Stage::Lifted => "lift".into(),
            Stage::Solved => "cad".into(),
        }
    }

    /// The same, in a sentence.
    pub fn stage(self) -> String {
        let cad = self.cad;
        match cad.stage {
            Stage::Projected(level) => {
                let (from, made) =
                    (cad.factors_at(level).count(), cad.projected_from(level).count());
                format!(
                    "projected {}: {} gave {}",
                    self.var(level),
                    count(from, "factor"),
                    count(made, "new one")
                )
            }
            Stage::Lifted => {
                let counts = cad.cell_counts().into_iter().enumerate().filter(|&(_, n)| n > 0);
                let each: Vec<String> = counts
                    .map(|(level, n)| format!("{} for {}", count(n, "cell"), self.var(level)))
                    .collect();
                format!("lifted: {}", each.join(", "))
            }
            Stage::Solved if cad.atoms.is_empty() => "the cells give a truth value".into(),
            Stage::Solved => format!(
                "the solution formula tells the cells apart by {}",
                count(cad.atoms.len(), "atom")
            ),
        }
    }

    pub fn short_source(self, factor: usize) -> String {
        let source = self.cad.factors[factor].source;
        let word = match source {
            Source::Input => "input",
            Source::Leading(_) => "lead ",
            Source::Trailing(_) => "trail ",
            Source::Discriminant(_) => "disc ",
            Source::Resultant(..) => "res ",
        };
        word.to_owned()
            + &source.parents().into_iter().map(factor_name).collect::<Vec<_>>().join(" ")
    }

    /// What it divides, and what that is for.
    pub fn source(self, factor: usize) -> String {
        let of =
            |p: usize| format!("{} in {}", factor_name(p), self.var(self.cad.factors[p].level));
        match self.cad.factors[factor].source {
            Source::Input => "an atom of the formula".into(),
            Source::Leading(p) => {
                format!("the leading coefficient of {}, where a root goes to infinity", of(p))
            }
            Source::Trailing(p) => {
                format!("the trailing coefficient of {}, where it may vanish for all values", of(p))
            }
            Source::Discriminant(p) => {
                format!("the discriminant of {}, where its roots merge", of(p))
            }
            Source::Resultant(p, q) => {
                format!("the resultant of {} and {}, where their roots meet", factor_name(p), of(q))
            }
        }
    }

    /// Its position in each stack, as in `3.2`.
    pub fn address(self, cell: usize) -> String {
        let positions =
            self.cad.column(cell).into_iter().map(|i| self.cad.cells[i].position.to_string());
        positions.collect::<Vec<_>>().join(".")
    }

    /// Neighbours in one stack are joined, as in `1, 3 to 7`.
    pub fn addresses(self, cells: &[usize]) -> String {
        let follows = |&a: &usize, &b: &usize| {
            let [a, b] = [a, b].map(|i| &self.cad.cells[i]);
            a.base == b.base && a.position + 1 == b.position
        };
        let name = |run: &[usize]| match run {
            [first, _, .., last] => format!("{} to {}", self.address(*first), self.address(*last)),
            _ => run.iter().map(|&i| self.address(i)).collect::<Vec<_>>().join(", "),
        };
        let runs: Vec<&[usize]> = cells.chunk_by(follows).take(MOST_RUNS).collect();
        let rest = cells.len() - runs.iter().map(|run| run.len()).sum::<usize>();
        let more = (rest > 0).then(|| format!("and {rest} more"));
        runs.into_iter().map(name).chain(more).collect::<Vec<_>>().join(", ")
    }

    /// The last coordinate of its sample point.
    pub fn sample(self, cell: &Cell) -> Line {
        let exact = cell.exact.as_ref().map(|value| self.pen.rational(value));
        let rounded = || {
            let is_plain = (1e-3..1e6).contains(&cell.approximate.abs());
            let digits = if is_plain {
                format!("{:.4}", cell.approximate)
            } else {
                format!("{:.3e}", cell.approximate)
            };
            Line::plain(self.pen.look.pick(" ≈ ", " ~ "))
                .and(Tone::Number, digits.replace('-', self.pen.minus()))
        };
        self.var(cell.level)
            .then(&exact.map_or_else(rounded, |value| Line::plain(" = ").then(&value)))
    }

    /// The root that it is, or those that it lies between.
    pub fn extent(self, index: usize) -> String {
        let name = |(factor, root): (usize, usize)| {
            format!("root {} of {}", root + 1, factor_name(factor))
        };
        let cell = &self.cad.cells[index];
        let stack: Vec<usize> = self.cad.stack(cell.base).collect();
        let root_at = |position: usize| {
            Some(name(self.cad.cells[*stack.get(position.checked_sub(1)?)?].root?))
        };
        match (cell.root, root_at(cell.position - 1), root_at(cell.position + 1)) {
            (Some(root), ..) => name(root),
            (_, Some(low), Some(high)) => format!("between {low} and {high}"),
            (_, Some(low), None) => format!("above {low}"),
            (_, None, Some(high)) => format!("below {high}"),
            _ => "the whole line".into(),
        }
    }

    pub fn signs(self, cell: &Cell) -> String {
        cell.signs.iter().take(200).map(|&sign| self.pen.sign(sign)).collect()
    }

    pub fn truth(self, cell: &Cell) -> Line {
        match cell.truth {
            Truth::Known(true) => Line::of(Tone::Good, "true"),
            Truth::Known(false) => Line::of(Tone::Faint, "false"),
            Truth::Mixed => Line::plain("mixed"),
            Truth::Moot => Line::of(Tone::Faint, "moot"),
            Truth::Unneeded => Line::of(Tone::Faint, "spare"),
        }
    }

    /// Why it has its truth value.
    pub fn grounds(self, index: usize) -> String {
        let (cad, cell) = (self.cad, &self.cad.cells[index]);
        let (above, next): (Vec<usize>, _) =
            (cad.stack(Some(index)).collect(), cad.levels.get(cell.level + 1));
        let settling =
            next.and_then(|level| level.1).map(|q| Truth::Known(q == Quantifier::Exists));
        match (cell.truth, above.iter().find(|&&i| Some(cad.cells[i].truth) == settling)) {
            (Truth::Unneeded, _) => "an earlier cell has settled the quantifier".into(),
            (Truth::Moot, _) => "the assumptions fail here".into(),
            (Truth::Mixed, _) => "the cells above it differ".into(),
            (_, Some(&witness)) => format!("so is {} above it", self.address(witness)),
            _ if above.is_empty() => "by the signs".into(),
            _ if above.iter().any(|&i| cad.cells[i].truth == Truth::Moot) => {
                "no cell above it is true within the assumptions".into()
            }
            _ => format!("so is every cell above it, of {}", above.len()),
        }
    }
}
