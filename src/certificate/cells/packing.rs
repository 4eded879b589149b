//! A covering as numbers, in the layout of `Decoding.v`.

use super::ball::Ball;
use super::isolation::Cuts;
use super::lemmas::LemmaId;
use super::{Cells, Covering, Deduction, Extent, Family, IndexedRoot, Interval, Line};
use crate::certificate::derivation::Premise;
use crate::certificate::packing::Packer;

impl Cells {
    pub fn pack(&self, packer: &mut Packer) {
        self.covering(packer, &self.covering);
    }

    fn covering(&self, packer: &mut Packer, covering: &Covering) {
        packer.number(match covering {
            Covering::Known => 0,
            Covering::Deduce(..) => 1,
            Covering::Using(..) => 2,
            Covering::Every(_) => 3,
            Covering::Lift(Extent::Cover, ..) => 4,
            Covering::Lift(Extent::Witness, ..) => 5,
        });
        match covering {
            Covering::Known => {}
            Covering::Deduce(steps, rest) => {
                packer.many(steps, |packer, step| self.deduction(packer, step));
                self.covering(packer, rest);
            }
            Covering::Using(lemma, parts) => {
                packer.literal(lemma);
                parts.iter().for_each(|part| self.covering(packer, part));
            }
            Covering::Every(rest) => self.covering(packer, rest),
            Covering::Lift(extent, line, cells) => {
                self.line(packer, line);
                if *extent == Extent::Cover {
                    packer.number(cells.len());
                }
                for (own, rest) in cells {
                    interval(packer, line, own);
                    self.covering(packer, rest);
                }
            }
        }
    }

    fn lemma(&self, packer: &mut Packer, id: LemmaId) {
        packer.premise(&Premise::Derived(self.clauses[&id]));
    }

    fn deduction(&self, packer: &mut Packer, step: &Deduction) {
        packer.flag(matches!(step, Deduction::Implied(_)));
        match step {
            Deduction::Implied(id) => self.lemma(packer, *id),
            Deduction::Signed { atom, nonzero } => {
                [atom, nonzero].into_iter().for_each(|l| packer.literal(l))
            }
        }
    }

    fn line(&self, packer: &mut Packer, line: &Line) {
        packer.var(&line.axis);
        packer.many(&line.families, |packer, family| self.family(packer, family));
        packer.many(&line.coprime, |packer, (pair, lemma)| {
            pair.iter().for_each(|&equation| packer.formula(equation));
            self.lemma(packer, *lemma);
        });
    }

    fn family(
        &self,
        packer: &mut Packer,
        Family { equation, places, full_degree, simple }: &Family,
    ) {
        packer.formula(*equation);
        packer.integer(&places.pivot.into());
        places.cuts.iter().for_each(|own| cuts(packer, own));
        packer.many(&places.balls, ball);
        // The checker does not look at what it does not need.
        packer.literal(&full_degree.unwrap_or((*equation).into()));
        match simple {
            Some(lemma) => self.lemma(packer, *lemma),
            None => packer.number(0),
        }
    }
}

fn ball(packer: &mut Packer, ball: &Ball) {
    [&ball.centre, &ball.radius, &ball.exponent.into()].into_iter().for_each(|n| packer.integer(n));
}

fn cuts(packer: &mut Packer, own: &Cuts) {
    packer.flag(matches!(own, Cuts::Cut(..)));
    if let Cuts::Cut(exponent, parts) = own {
        packer.integer(&(*exponent).into());
        parts.iter().for_each(|part| cuts(packer, part));
    }
}

fn interval(packer: &mut Packer, line: &Line, own: &Interval) {
    let root = |packer: &mut Packer, root: &IndexedRoot| {
        packer.formula(line.families[root.family].equation);
        packer.number(root.index);
    };
    packer.flag(matches!(own, Interval::OnRoot(_)));
    match own {
        Interval::OnRoot(at) => root(packer, at),
        Interval::Between { ends, sample, avoided } => {
            for end in ends {
                packer.flag(end.is_some());
                end.iter().for_each(|at| root(packer, at));
            }
            ball(packer, sample);
            packer.many(avoided, |packer, &equation| packer.formula(equation));
        }
    }
}
