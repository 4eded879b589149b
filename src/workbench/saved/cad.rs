//! A decomposition to and from the saved format. Every index in a file is tested before it is used.

use super::pool::{Reader, Writer};
use super::{Damage, format};
use crate::algebra::{Rat, Sign, Var};
use crate::budget::tick;
use crate::cad::{Cell, Factor, FullCad, Separation, Source, Stage, Truth};
use crate::logic::Quantifier;

const SIGNS: [(Sign, char); 3] = [(Sign::Negative, '-'), (Sign::Zero, '0'), (Sign::Positive, '+')];
const TRUTHS: [(Truth, format::Truth); 5] = [
    (Truth::Known(true), format::Truth::True),
    (Truth::Known(false), format::Truth::False),
    (Truth::Mixed, format::Truth::Mixed),
    (Truth::Unneeded, format::Truth::Spare),
    (Truth::Moot, format::Truth::Moot),
];
const ROLES: [(Option<Quantifier>, format::Role); 3] = [
    (None, format::Role::Free),
    (Some(Quantifier::Exists), format::Role::Exists),
    (Some(Quantifier::Forall), format::Role::Forall),
];
const MALFORMED: Damage = Damage::Malformed("decomposition");

fn saved<A: PartialEq + Copy, B: Copy>(table: &[(A, B)], own: A) -> B {
    table.iter().find(|row| row.0 == own).unwrap_or(&table[0]).1
}

fn opened<A: Copy, B: PartialEq + Copy>(table: &[(A, B)], given: B) -> Result<A, Damage> {
    table.iter().find(|row| row.1 == given).map(|row| row.0).ok_or(MALFORMED)
}

pub fn write(cad: &FullCad, pool: &mut Writer) -> format::FullCad {
    let source = |source| match source {
        Source::Input => format::Source::Input,
        Source::Leading(p) => format::Source::Leading(p),
        Source::Trailing(p) => format::Source::Trailing(p),
        Source::Discriminant(p) => format::Source::Discriminant(p),
        Source::Resultant(p, q) => format::Source::Resultant(p, q),
    };
    let cell = |cell: &Cell| {
        tick(40);
        let (exact, signs) = (
            cell.exact.as_ref().map(ToString::to_string),
            cell.signs.iter().map(|&sign| saved(&SIGNS, sign)),
        );
        format::Cell(
            cell.level,
            cell.root,
            exact,
            format!("{:e}", cell.approximate),
            signs.collect(),
            saved(&TRUTHS, cell.truth),
        )
    };
    format::FullCad {
        levels: cad.levels.iter().map(|&(x, q)| (x.index(), saved(&ROLES, q))).collect(),
        stage: match cad.stage {
            Stage::Projected(level) => format::Stage::Projected(level),
            Stage::Lifted => format::Stage::Lifted,
            Stage::Solved => format::Stage::Solved,
        },
        factors: cad
            .factors
            .iter()
            .map(|f| (pool.poly(&f.poly), f.level, source(f.source)))
            .collect(),
        cells: cad.cells.iter().map(cell).collect(),
        atoms: cad
            .atoms
            .iter()
            .map(|own| (pool.formula(&own.atom), own.factors.clone(), own.cells.clone()))
            .collect(),
    }
}

fn require(holds: bool) -> Result<(), Damage> {
    if holds { Ok(()) } else { Err(MALFORMED) }
}

pub fn read(file: &format::FullCad, pool: &Reader) -> Result<FullCad, Damage> {
    let level = |&(x, role): &(usize, format::Role)| Ok((pool.var(x)?, opened(&ROLES, role)?));
    let levels: Vec<_> = file.levels.iter().map(level).collect::<Result<_, Damage>>()?;
    let stage = match file.stage {
        format::Stage::Projected(level) => {
            require((1..levels.len()).contains(&level)).map(|()| Stage::Projected(level))?
        }
        format::Stage::Lifted => Stage::Lifted,
        format::Stage::Solved => Stage::Solved,
    };
    let vars: Vec<Var> = levels.iter().map(|level| level.0).collect();
    let factors = file
        .factors
        .iter()
        .enumerate()
        .map(|(i, own)| factor(i, own, &vars, pool))
        .collect::<Result<Vec<_>, _>>()?;
    let cells = cells(&file.cells, levels.len(), factors.len())?;
    let atom = |(atom, own, turning): &format::Separation| {
        let atom = pool.formula(*atom)?;
        require(
            atom.children().is_empty()
                && own.iter().all(|&i| i < factors.len())
                && turning.iter().flatten().all(|&i| i < cells.len()),
        )?;
        Ok(Separation { atom, factors: own.clone(), cells: turning.clone() })
    };
    let atoms = file.atoms.iter().map(atom).collect::<Result<_, Damage>>()?;
    Ok(FullCad { levels, stage, factors, cells: cells.into(), atoms, workings: None })
}

fn factor(
    index: usize,
    &(poly, level, source): &format::Factor,
    vars: &[Var],
    pool: &Reader,
) -> Result<Factor, Damage> {
    let source = match source {
        format::Source::Input => Source::Input,
        format::Source::Leading(p) => Source::Leading(p),
        format::Source::Trailing(p) => Source::Trailing(p),
        format::Source::Discriminant(p) => Source::Discriminant(p),
        format::Source::Resultant(p, q) => Source::Resultant(p, q),
    };
    let poly = pool.poly(poly)?;
    require(level < vars.len() && poly.vars().all(|x| vars[..=level].contains(&x)))?;
    require(source.parents().iter().all(|&parent| parent < index))?;
    Ok(Factor { poly, level, source })
}

/// Their bases and positions follow from their order.
fn cells(file: &[format::Cell], levels: usize, factors: usize) -> Result<Vec<Cell>, Damage> {
    let (mut cells, mut column) = (Vec::<Cell>::with_capacity(file.len()), Vec::<usize>::new());
    for format::Cell(level, root, exact, approximate, signs, truth) in file {
        tick(40);
        require(
            *level < levels
                && *level <= column.len()
                && root.is_none_or(|(factor, n)| factor < factors && n < usize::MAX),
        )?;
        let position = column.get(*level).map_or(1, |&before| cells[before].position + 1);
        column.truncate(*level);
        cells.push(Cell {
            level: *level,
            base: column.last().copied(),
            position,
            root: *root,
            exact: exact.as_deref().map(|text| fraction(text).ok_or(MALFORMED)).transpose()?,
            approximate: approximate.parse().map_err(|_| MALFORMED)?,
            signs: signs.chars().map(|c| opened(&SIGNS, c)).collect::<Result<_, _>>()?,
            truth: opened(&TRUTHS, *truth)?,
        });
        column.push(cells.len() - 1);
    }
    Ok(cells)
}

fn fraction(text: &str) -> Option<Rat> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let [above, below] = [above, below].map(super::pool::integer);
    Some(Rat::new(above?, below.filter(|n| n.sign() == Sign::Positive)?))
}
