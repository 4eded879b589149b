//! From a problem to the saved format.

use rustc_hash::FxHashMap;

use super::format;
use super::pool::{Writer, indices, relation};
use crate::algebra::{Int, Poly};
use crate::cad::LevelReport;
use crate::derivation::{Disjunct, Reason, Way};
use crate::engine::{Case, Cause, Status};
use crate::linear::Constraint;
use crate::logic::{Claim, Names, Sort};
use crate::solver::Options;
use crate::vs::{Cubic, Root, Side, Slope, TestPoint, ThomEncoding};
use crate::workbench::account::Account;
use crate::workbench::definitions::Definitions;
use crate::workbench::problem::{Problem, Stage};

struct Saver<'a> {
    names: &'a Names,
    pool: Writer,
    cases: Vec<format::Case>,
    /// Nodes share most of their cases.
    case_indices: FxHashMap<*const Case, usize>,
}

pub fn file(problem: &Problem, options: &Options, definitions: &Definitions) -> format::File {
    let (names, history) = (&*problem.names, &problem.history);
    let mut saver = Saver {
        names,
        pool: Writer::default(),
        cases: Vec::new(),
        case_indices: FxHashMap::default(),
    };
    let node = |n| format::Entry {
        parent: history.parent(n),
        redo: history.redo_target(n),
        ..saver.node(history.node(n))
    };
    let variable = |x| format::Variable {
        name: names.name(x).into(),
        free: names.is_free(x),
        boolean: names.sort(x) == Sort::Bool,
    };
    format::File {
        format: format::NAME.into(),
        version: format::VERSION,
        title: problem.title.clone(),
        as_read: problem.as_read.as_ref().map(|text| (text.unicode.clone(), text.ascii.clone())),
        caption: problem.caption.as_deref().map(String::from),
        source: problem.source.as_deref().map(String::from),
        definitions: definitions
            .iter()
            .map(|own| (own.line.clone(), own.from.map(|from| from.name().into())))
            .collect(),
        orders: options
            .named_orders
            .iter()
            .map(|(name, order)| (name.clone(), order.to_string()))
            .collect(),
        settings: settings(options),
        current: history.position(),
        variables: names.vars().map(variable).collect(),
        nodes: (0..history.len()).map(node).collect(),
        cases: saver.cases,
        formulas: saver.pool.formulas,
        polynomials: saver.pool.polynomials,
    }
}

fn settings(options: &Options) -> format::Settings {
    options.shaping().into_iter().map(|(name, value)| (name.into(), value)).collect()
}

fn narrow(count: usize) -> u32 {
    count.try_into().unwrap_or(u32::MAX)
}

fn side(side: Side) -> format::Side {
    if side == Side::Below { format::Side::Below } else { format::Side::Above }
}

impl Saver<'_> {
    fn node(&mut self, node: &Stage) -> format::Entry {
        let block = node.state.focus.as_ref().map(|focus| format::Block {
            frame: self.pool.formula(&focus.frame),
            path: focus.path.clone(),
            cases: focus.cases.iter().map(|case| self.case(case, node)).collect(),
        });
        let pool = &mut self.pool;
        format::Entry {
            parent: None,
            redo: None,
            command: node.command.clone(),
            label: node.label.clone(),
            settings: settings(&node.options),
            formula: pool.formula(node.formula()),
            assumptions: pool.formula(&node.assumptions),
            assumed: node.state.assumed.iter().map(|atom| pool.atom(atom)).collect(),
            block,
            sweep: narrow(node.state.sweep),
            last_case: narrow(node.state.last_case.0),
            claims: (node.claims.iter())
                .map(|Claim { label, context, before, after }| {
                    (
                        label.to_string(),
                        pool.formula(context),
                        pool.formula(before),
                        pool.formula(after),
                    )
                })
                .collect(),
            unrecorded: narrow(node.unrecorded),
            growth: node.growth.clone(),
        }
    }

    /// Parents come first, so the first node to hold a case is the one that made it.
    fn case(&mut self, case: &Case, node: &Stage) -> usize {
        if let Some(&index) = self.case_indices.get(&std::ptr::from_ref(case)) {
            return index;
        }
        let status = match &case.status {
            Status::Open => format::Status::Open,
            Status::Done => format::Status::Done,
            Status::Dropped => format::Status::Dropped,
            Status::Stuck(obstacle) => format::Status::Stuck {
                var: obstacle.var.index(),
                atom: self.pool.atom(&obstacle.atom),
                degree: obstacle.degree,
                cause: match obstacle.cause {
                    Cause::Degree => format::Cause::Degree,
                    Cause::NoEquation => format::Cause::NoEquation,
                    Cause::Quantified => format::Cause::Quantified,
                },
            },
        };
        let origin = node.account(case, self.names).map(|account| self.origin(&account));
        let disjunct = self.disjunct(&case.disjunct);
        self.case_indices.insert(case, self.cases.len());
        self.cases.push(format::Case { number: narrow(case.id.0), disjunct, status, origin });
        self.cases.len() - 1
    }

    fn disjunct(&mut self, disjunct: &Disjunct) -> format::Disjunct {
        (indices(&disjunct.vars), self.pool.formula(&disjunct.body))
    }

    fn origin(&mut self, account: &Account) -> format::Origin {
        format::Origin {
            parent: account.parent.0,
            from: self.disjunct(&account.from),
            var: account.var.map(|x| x.index()),
            rule: account.rule.clone(),
            way: self.way(&account.way),
            source: account.details.source.as_ref().map(|atom| self.pool.formula(atom)),
            guard: self.pool.formula(&account.details.guard),
            rewrites: account
                .details
                .rewrites
                .iter()
                .map(|(a, b)| (self.pool.formula(a), self.pool.formula(b)))
                .collect(),
            exhibits: (account.details.exhibits.iter())
                .map(|own| {
                    (own.word.clone(), own.formulas.iter().map(|f| self.pool.formula(f)).collect())
                })
                .collect(),
            reasons: (account.details.exhibits.iter().enumerate())
                .filter_map(|(i, own)| Some((i, self.reason(own.reason.as_ref()?))))
                .collect(),
        }
    }

    fn reason(&mut self, reason: &Reason) -> format::Reason {
        let multiple = |(weight, own): &(Int, Constraint)| {
            (
                self.pool.poly(&Poly::constant(weight.clone())),
                self.pool.poly(&own.poly),
                relation(own.signs),
            )
        };
        match reason {
            Reason::Sum(multiples) => format::Reason::Sum(multiples.iter().map(multiple).collect()),
            Reason::Argument(own) => format::Reason::Lines(
                own.prose(self.names, crate::syntax::Notation::Text).indented(),
            ),
            Reason::Lines(lines) => format::Reason::Lines(lines.clone()),
            Reason::Words(words) => format::Reason::Words(words.clone()),
        }
    }

    fn way(&mut self, way: &Way) -> format::Way {
        match way {
            Way::Point(TestPoint::Infinity(at)) => format::Way::Infinity(side(*at)),
            Way::Point(TestPoint::At(root)) => format::Way::At(self.root(root)),
            Way::Point(TestPoint::Beside(root, at)) => {
                format::Way::Beside(self.root(root), side(*at))
            }
            Way::Decomposition(levels) => {
                format::Way::Decomposition(levels.iter().map(|l| self.level(l)).collect())
            }
            Way::Stages(own) => format::Way::Stages(super::cad::write(own, &mut self.pool)),
            Way::Other { short, long } => {
                format::Way::Other { short: short.clone(), long: long.clone() }
            }
        }
    }

    fn root(&mut self, root: &Root) -> format::Root {
        match root {
            Root::Linear { b, c } => format::Root::Linear([b, c].map(|p| self.pool.poly(p))),
            Root::Quadratic { a, b, c, slope } => {
                let coefficients = [a, b, c].map(|p| self.pool.poly(p));
                match slope {
                    Slope::Falling => format::Root::Falling(coefficients),
                    Slope::Rising => format::Root::Rising(coefficients),
                    Slope::Either => format::Root::Either(coefficients),
                }
            }
            Root::Cubic(Cubic { coefficients: [d, c, b, a], encoding }) => {
                let coefficients = [a, b, c, d].map(|p| self.pool.poly(p));
                match encoding {
                    ThomEncoding::Left => format::Root::Left(coefficients),
                    ThomEncoding::Middle => format::Root::Middle(coefficients),
                    ThomEncoding::Right => format::Root::Right(coefficients),
                }
            }
        }
    }

    fn level(&mut self, level: &LevelReport) -> format::ProjectedVariable {
        let factors = level.factors.iter().map(|p| self.pool.poly(p)).collect();
        format::ProjectedVariable {
            var: level.var.index(),
            factors,
            factor_count: level.factor_count,
            cells: level.cells,
        }
    }
}
