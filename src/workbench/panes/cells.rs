//! A decomposition as one list: its factors, its cells, and the atoms of its answer.

use super::page::Page;
use super::{Board, Sheet};
use crate::cad::{Cell, FullCad, Stage};
use crate::text::{Line, Look, Text, Tone, count};
use crate::workbench::legend::{Legend, ORDER_REMARK, factor_name};

/// `:cells` prints no more lines than this. The screen's pane has them all.
const MOST_LINES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Factor(usize),
    Cell(usize),
    Atom(usize),
}

impl Item {
    pub fn at(cad: &FullCad, row: usize) -> Option<Item> {
        let (factors, cells) = (cad.factors.len(), cad.cells.len());
        match row {
            _ if row < factors => Some(Item::Factor(row)),
            _ if row < factors + cells => Some(Item::Cell(row - factors)),
            _ => Some(row - factors - cells).filter(|&i| i < cad.atoms.len()).map(Item::Atom),
        }
    }
}

/// The list for one disjunct.
#[derive(Clone, Copy)]
pub struct CellList<'a> {
    board: &'a Board,
    cad: &'a FullCad,
}

impl Board {
    pub fn cells(&self, row: usize) -> Option<CellList<'_>> {
        self.cad(self.rows.get(row)).map(|cad| CellList { board: self, cad })
    }
}

impl<'a> CellList<'a> {
    fn legend(self, look: Look) -> Legend<'a> {
        Legend { cad: self.cad, pen: self.board.pen(look) }
    }

    pub fn rows(self) -> usize {
        self.cad.factors.len() + self.cad.cells.len() + self.cad.atoms.len()
    }

    /// The first row that the last stage has added.
    pub fn first_new(self) -> usize {
        let cad = self.cad;
        match cad.stage {
            Stage::Projected(level) => cad.projected_from(level).next().unwrap_or(0),
            Stage::Solved if !cad.atoms.is_empty() => cad.factors.len() + cad.cells.len(),
            _ => cad.factors.len(),
        }
    }

    /// The first row of each part of the list, and that of each cell in the stack of `row` or beneath it.
    pub fn landmarks(self, row: usize) -> Vec<usize> {
        let (cad, first) = (self.cad, self.cad.factors.len());
        let level = if let Some(Item::Cell(i)) = Item::at(cad, row) {
            Some(cad.cells[i].level)
        } else {
            None
        };
        let cells = (0..cad.cells.len()).filter(|&i| i == 0 || Some(cad.cells[i].level) <= level);
        let atoms = (!cad.atoms.is_empty()).then_some(cad.cells.len());
        [0].into_iter().chain(cells.chain(atoms).map(|i| first + i)).collect()
    }

    pub fn title(self, look: Look) -> Line {
        let (factors, cells) = (self.cad.factors.len(), self.cad.cells.len());
        let cells = if cells > 0 { format!(" · {}", count(cells, "cell")) } else { String::new() };
        Line::of(Tone::Strong, "Cells  ")
            .then(&self.legend(look).order().cut(look.width / 3))
            .and(Tone::Plain, format!("  {}{cells}", count(factors, "factor")))
    }

    /// For the level of the cell in this row, or else of the nearest one.
    pub fn heads(self, row: usize, look: Look) -> Option<Line> {
        let cell =
            row.saturating_sub(self.cad.factors.len()).min(self.cad.cells.len().checked_sub(1)?);
        Some(heads(self.legend(look), self.cad.cells.get(cell)?.level))
    }

    pub fn row(self, row: usize, look: Look) -> Line {
        Item::at(self.cad, row).map(|item| line(self.legend(look), item)).unwrap_or_default()
    }
}

fn line(legend: Legend, item: Item) -> Line {
    let Legend { cad, pen } = legend;
    let name_width = factor_name(cad.factors.len()).len() + 1;
    match item {
        Item::Factor(i) => Line::of(Tone::Accent, factor_name(i))
            .padded(name_width)
            .then(&Line::of(Tone::Faint, legend.short_source(i)).padded(2 * name_width + 5))
            .then(&pen.poly(&cad.factors[i].poly)),
        Item::Cell(i) => {
            let cell = &cad.cells[i];
            let address =
                Line::default().padded(cell.level).and(Tone::Plain, legend.address(i) + " ");
            let start =
                address.padded(4 * cad.levels.len().min(4)).then(&legend.truth(cell).padded(6));
            start
                .then(&legend.sample(cell).padded(13))
                .and(Tone::Faint, " ")
                .and(Tone::Plain, under_heads(legend, cell))
        }
        Item::Atom(i) => Line::of(Tone::Good, "atom ").then(&pen.formula(&cad.atoms[i].atom, 400)),
    }
}

/// With more factors on a level, their signs stand close together, under one head.
const MOST_HEADS: usize = 10;

fn under_heads(legend: Legend, cell: &Cell) -> String {
    if cell.signs.len() > MOST_HEADS {
        return legend.signs(cell);
    }
    let each = legend.cad.factors_at(cell.level).zip(&cell.signs);
    let each = each.map(|(factor, &sign)| {
        format!("{:1$}", legend.pen.sign(sign), factor_name(factor).len() + 1)
    });
    each.collect::<String>().trim_end().into()
}

/// The column heads for the cells of a level.
fn heads(legend: Legend, level: usize) -> Line {
    let names: Vec<String> = legend.cad.factors_at(level).map(factor_name).collect();
    let names = match &names[..] {
        [first, .., last] if names.len() > MOST_HEADS => format!("{first} to {last}"),
        _ => names.join(" "),
    };
    let start = Line::default()
        .padded(level)
        .and(Tone::Plain, "cell ")
        .padded(4 * legend.cad.levels.len().min(4));
    let sample = Line::plain(format!("{} sample", legend.var(level))).padded(13);
    start
        .and(Tone::Plain, "truth ")
        .then(&sample)
        .and(Tone::Plain, format!(" {names}"))
        .toned(Tone::Faint)
}

pub fn explain(legend: Legend, item: Item) -> Sheet {
    let (Legend { cad, pen }, mut page) = (legend, Page::new(legend.pen));
    let title = match item {
        Item::Factor(i) => {
            origin(&mut page, legend, i);
            Line::plain(factor_name(i))
        }
        Item::Cell(i) => {
            cell(&mut page, legend, i);
            Line::plain(format!("cell {}", legend.address(i)))
        }
        Item::Atom(i) => {
            separation(&mut page, legend, i);
            pen.formula(&cad.atoms[i].atom, 400)
        }
    };
    Sheet {
        title: Line::of(Tone::Strong, "Why ").then(&title.toned(Tone::Strong)),
        text: page.text,
    }
}

fn origin(page: &mut Page, legend: Legend, factor: usize) {
    page.prose(&factor_name(factor), format!("from {}", legend.source(factor)));
    for i in [factor].into_iter().chain(legend.cad.factors[factor].source.parents()) {
        page.line(
            &format!("  {} is", factor_name(i)),
            &legend.pen.poly(&legend.cad.factors[i].poly),
        );
    }
}

fn cell(page: &mut Page, legend: Legend, index: usize) {
    let cad = legend.cad;
    page.line(&legend.truth(&cad.cells[index]).to_string(), &Line::plain(legend.grounds(index)));
    for i in cad.column(index).into_iter().rev() {
        let cell = &cad.cells[i];
        let kind = if cell.root.is_some() { "section" } else { "sector" };
        page.line(kind, &legend.sample(cell).and(Tone::Plain, format!(", {}", legend.extent(i))));
        let signs = cad.factors_at(cell.level).zip(&cell.signs).take(200);
        let signs = signs.map(|(factor, &sign)| {
            Line::of(Tone::Accent, factor_name(factor))
                .and(Tone::Plain, format!(":{}", legend.pen.sign(sign)))
        });
        let signs = Line::joined(signs, " ");
        if !signs.is_empty() {
            page.line("  signs", &signs);
        }
    }
}

fn separation(page: &mut Page, legend: Legend, index: usize) {
    let own = &legend.cad.atoms[index];
    let [outside, inside] = own.cells.each_ref().map(|cells| match cells.len() {
        0 => "no cell by itself".into(),
        1 => format!("cell {}", legend.addresses(cells)),
        _ => format!("cells {}", legend.addresses(cells)),
    });
    page.prose("keeps in", inside);
    page.prose("keeps out", outside);
    if own.factors.is_empty() {
        page.prose("from", "no projection factor: it tells apart cells in which those have the same signs, or does the work of several");
    }
    own.factors.iter().for_each(|&factor| origin(page, legend, factor));
}

/// What `:cells` prints: all of it, or what belongs to one level.
pub fn listing(legend: Legend, level: Option<usize>) -> Text {
    let cad = legend.cad;
    let is_wanted = |own: usize| level.is_none_or(|level| level == own);
    let heading = |words: String| Line::of(Tone::Strong, words);
    let mut text =
        vec![heading("Order  ".into()).then(&legend.order()).and(Tone::Faint, ORDER_REMARK)];
    for own in (0..cad.levels.len())
        .rev()
        .filter(|&own| is_wanted(own) && cad.factors_at(own).next().is_some())
    {
        text.push(heading(format!("Factors of level {}, in {}", own + 1, legend.var(own))));
        text.extend(capped(cad.factors_at(own).map(Item::Factor), legend));
    }
    if !cad.cells.is_empty() {
        text.push(
            heading("Cells".into())
                .and(Tone::Faint, "  truth, sample, and the signs of their level's factors"),
        );
        let levels = (0..cad.levels.len()).filter(|&own| is_wanted(own));
        text.extend(levels.map(|own| Line::plain("  ").then(&heads(legend, own))));
        text.extend(capped(
            (0..cad.cells.len()).filter(|&i| is_wanted(cad.cells[i].level)).map(Item::Cell),
            legend,
        ));
    }
    for sheet in
        (0..cad.atoms.len()).filter(|_| level.is_none()).map(|i| explain(legend, Item::Atom(i)))
    {
        text.push(sheet.title);
        text.extend(sheet.text.iter().map(|line| Line::plain("  ").then(line)));
    }
    text
}

fn capped(mut items: impl Iterator<Item = Item>, legend: Legend) -> Text {
    let indented = |item| Line::plain("  ").then(&line(legend, item));
    let mut text: Text = items.by_ref().take(MOST_LINES).map(indented).collect();
    text.extend(
        Some(items.count())
            .filter(|&rest| rest > 0)
            .map(|rest| Line::of(Tone::Faint, format!("  and {rest} more"))),
    );
    text
}
