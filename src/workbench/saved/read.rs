//! From the saved format to a problem. Nothing in the file is trusted.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pool::{Reader, signs};
use super::{Damage, Opened, format};
use crate::algebra::Var;
use crate::budget::tick;
use crate::cad::LevelReport;
use crate::derivation::{Details, Disjunct, Exhibit, Reason, Way};
use crate::engine::{Case, CaseId, Cause, Focus, Obstacle, State, Status};
use crate::linear::Constraint;
use crate::logic::{Claim, Formula, Kind, Names, Sort};
use crate::solver::{Options, Setting};
use crate::syntax::{Notation, inert};
use crate::vs::{Cubic, Root, Side, Slope, TestPoint, ThomEncoding};
use crate::workbench::account::Account;
use crate::workbench::definitions::{Definition, Definitions};
use crate::workbench::history::History;
use crate::workbench::problem::{Action, AsRead, Problem, Stage};

/// Labels of claims are leaked to make them static, so their number is bounded.
const MOST_LABELS: usize = 64;

type Read<T> = Result<T, Damage>;

struct Opener<'a> {
    pool: Reader,
    names: &'a Names,
    options: &'a Options,
    cases: Vec<(Arc<Case>, Option<Arc<Account>>)>,
    labels: FxHashSet<&'static str>,
}

pub fn problem(file: &format::File, options: &Options) -> Read<Opened> {
    let names = names(&file.variables)?;
    let mut opener = Opener {
        pool: Reader::new(file)?,
        names: &names,
        options,
        cases: vec![],
        labels: FxHashSet::default(),
    };
    opener.cases = file.cases.iter().map(|case| opener.case(case)).collect::<Read<_>>()?;
    let links = file.nodes.iter().map(|node| Ok((opener.node(node)?, node.parent, node.redo)));
    let history = History::from_links(links.collect::<Read<_>>()?, file.current)
        .ok_or(Damage::Malformed("tree"))?;
    let as_read = file
        .as_read
        .clone()
        .map(|(unicode, ascii)| AsRead { unicode: inert(&unicode), ascii: inert(&ascii) });
    let problem = Problem {
        caption: file.caption.as_deref().map(|text| inert(text).into()),
        source: file.source.as_deref().map(|text| inert_lines(text).into()),
        ..Problem::new(inert(&file.title), names, as_read, history)
    };
    let mut options = with(options, &file.settings);
    for (name, order) in &file.orders {
        options
            .named_orders
            .read(&inert(&format!("{name} := {order}")))
            .map_err(|_| Damage::Malformed("order"))?;
    }
    Ok(Opened {
        problem,
        options,
        definitions: definitions(file).ok_or(Damage::Malformed("definition"))?,
    })
}

fn inert_lines(text: &str) -> String {
    text.lines().map(|line| inert(&line.replace('\t', " "))).collect::<Vec<_>>().join("\n")
}

fn definitions(file: &format::File) -> Option<Definitions> {
    let mut definitions = Definitions::default();
    for (line, from) in &file.definitions {
        let from = match from {
            Some(name) => Some(Notation::ALL.into_iter().find(|own| own.name() == name)?),
            None => None,
        };
        definitions.add(Definition { line: line.clone(), from })?.ok()?;
    }
    Some(definitions)
}

fn names(variables: &[format::Variable]) -> Read<Names> {
    let mut names = Names::default();
    for (index, variable) in variables.iter().enumerate() {
        let (name, sort) =
            (inert(&variable.name), if variable.boolean { Sort::Bool } else { Sort::Real });
        let made = if variable.free { names.free(&name, sort) } else { names.fresh(&name, sort) };
        made.ok()
            .filter(|x| x.index() == index && !name.is_empty())
            .ok_or(Damage::Malformed("variable"))?;
    }
    Ok(names)
}

/// A setting that this release does not know is passed over: the formulas do not depend on it.
fn with(options: &Options, settings: &format::Settings) -> Options {
    let mut options = options.clone();
    for (name, value) in settings {
        if let Some(setting) =
            Setting::all().find(|setting| setting.shapes_steps && setting.name == name)
        {
            let _ = setting.set(&mut options, &inert(value));
        }
    }
    options
}

fn side(side: format::Side) -> Side {
    match side {
        format::Side::Below => Side::Below,
        format::Side::Above => Side::Above,
    }
}

impl Opener<'_> {
    fn node(&mut self, node: &format::Entry) -> Read<Stage> {
        let mut accounts = FxHashMap::default();
        let state = State {
            focus: node
                .block
                .as_ref()
                .map(|block| self.focus(block, node.last_case, &mut accounts))
                .transpose()?,
            assumed: node.assumed.iter().map(|&id| self.pool.atom(id)).collect::<Read<_>>()?,
            sweep: node.sweep as usize,
            last_case: CaseId(node.last_case as usize),
            ..State::new(self.closed(self.pool.formula(node.formula)?)?)
        };
        let mut claims = Vec::new();
        for (label, context, before, after) in &node.claims {
            let [context, before, after] =
                [context, before, after].map(|&id| self.pool.formula(id));
            claims.push(Claim {
                label: self.label(label),
                context: context?,
                before: before?,
                after: after?,
            });
        }
        let node = Stage {
            // The file has only the command.
            action: match node.command.split_whitespace().next() {
                Some(":assume") => Action::Assumption,
                Some(":run") => Action::Run,
                Some(":unpower") => Action::Unpower,
                _ => Action::Other,
            },
            command: node.command.clone(),
            label: inert(&node.label),
            options: with(self.options, &node.settings),
            state,
            assumptions: self.pool.formula(node.assumptions)?,
            claims,
            unrecorded: node.unrecorded as usize,
            growth: node.growth.clone(),
            accounts: Arc::new(accounts),
        };
        let plain = self.closed(node.context())?.is_quantifier_free()
            && node.claims.iter().all(|claim| claim.context.is_quantifier_free());
        if plain { Ok(node) } else { Err(Damage::Malformed("assumption")) }
    }

    fn label(&mut self, label: &str) -> &'static str {
        let plain = label.len() <= 40
            && label.chars().all(|c| c.is_ascii_alphanumeric() || " -".contains(c));
        if plain && self.labels.len() < MOST_LABELS && !self.labels.contains(label) {
            self.labels.insert(label.to_owned().leak());
        }
        self.labels.get(label).copied().unwrap_or("step")
    }

    /// The formula, if each variable that is not free lies under exactly one binder.
    fn closed(&self, formula: Formula) -> Read<Formula> {
        fn is_sound(formula: &Formula, names: &Names, bound: &mut FxHashSet<Var>) -> bool {
            tick(8);
            let is_free = |x| names.is_free(x);
            match formula.kind() {
                Kind::Atom(_) | Kind::Proposition(..) => {
                    formula.vars().all(|x| bound.contains(&x) || is_free(x))
                }
                Kind::Quantified(_, vars, body) => {
                    vars.iter().all(|&x| !is_free(x) && bound.insert(x))
                        && is_sound(body, names, bound)
                        && vars.iter().all(|x| bound.remove(x))
                }
                _ => formula.children().iter().all(|part| is_sound(part, names, bound)),
            }
        }
        is_sound(&formula, self.names, &mut FxHashSet::default())
            .then_some(formula)
            .ok_or(Damage::Malformed("binder"))
    }

    fn focus(
        &self,
        block: &format::Block,
        last: u32,
        accounts: &mut FxHashMap<CaseId, Arc<Account>>,
    ) -> Read<Focus> {
        let frame = self.closed(self.pool.formula(block.frame)?)?;
        let at = block.path.iter().try_fold(&frame, |at, &i| at.children().get(i));
        let Some(Kind::Quantified(quantifier, vars, _)) = at.map(Formula::kind) else {
            return Err(Damage::Malformed("block"));
        };
        let (mut cases, mut numbers) = (Vec::new(), FxHashSet::default());
        for &index in &block.cases {
            let (case, account) = self.cases.get(index).ok_or(Damage::Missing("case"))?;
            if case.id.0 > last as usize || !numbers.insert(case.id) {
                return Err(Damage::Malformed("case"));
            }
            accounts.extend(account.clone().map(|account| (case.id, account)));
            cases.push(case.clone());
        }
        let focus = Focus {
            quantifier: *quantifier,
            vars: vars.clone(),
            path: block.path.clone(),
            cases: cases.into(),
            frame,
        };
        self.closed(focus.formula()).map(|_| focus)
    }

    fn case(&self, case: &format::Case) -> Read<(Arc<Case>, Option<Arc<Account>>)> {
        let status = match case.status {
            format::Status::Open => Status::Open,
            format::Status::Done => Status::Done,
            format::Status::Dropped => Status::Dropped,
            format::Status::Stuck { var, atom, degree, cause } => Status::Stuck(Obstacle {
                var: self.pool.var(var)?,
                atom: self.pool.atom(atom)?,
                degree,
                cause: match cause {
                    format::Cause::Degree => Cause::Degree,
                    format::Cause::NoEquation => Cause::NoEquation,
                    format::Cause::Quantified => Cause::Quantified,
                },
            }),
        };
        let account = case.origin.as_ref().map(|origin| self.account(origin)).transpose()?;
        let mut case =
            Case::new(CaseId(case.number as usize), self.disjunct(&case.disjunct)?, status);
        if let Some(Account { way: Way::Stages(cad), .. }) = &account {
            case.cad = Some(cad.clone());
        }
        Ok((Arc::new(case), account.map(Arc::new)))
    }

    fn disjunct(&self, (vars, body): &format::Disjunct) -> Read<Disjunct> {
        Ok(Disjunct::new(&self.pool.vars(vars)?, self.pool.formula(*body)?))
    }

    fn account(&self, origin: &format::Origin) -> Read<Account> {
        let pool = &self.pool;
        Ok(Account {
            parent: CaseId(origin.parent),
            from: self.disjunct(&origin.from)?,
            var: origin.var.map(|x| pool.var(x)).transpose()?,
            rule: inert(&origin.rule),
            way: self.way(&origin.way)?,
            details: Details {
                source: origin.source.map(|id| pool.formula(id)).transpose()?,
                guard: pool.formula(origin.guard)?,
                rewrites: origin
                    .rewrites
                    .iter()
                    .map(|&(a, b)| Ok((pool.formula(a)?, pool.formula(b)?)))
                    .collect::<Read<_>>()?,
                exhibits: self.exhibits(origin)?,
            },
        })
    }

    fn exhibits(&self, origin: &format::Origin) -> Read<Vec<Exhibit>> {
        let exhibit = |(word, ids): &(String, Vec<format::FormulaId>)| {
            Ok(Exhibit::new(
                &inert(word),
                ids.iter().map(|&id| self.pool.formula(id)).collect::<Read<_>>()?,
            ))
        };
        let mut exhibits: Vec<Exhibit> =
            origin.exhibits.iter().map(exhibit).collect::<Read<_>>()?;
        for (index, reason) in &origin.reasons {
            exhibits.get_mut(*index).ok_or(Damage::Missing("exhibit"))?.reason =
                Some(self.reason(reason)?);
        }
        Ok(exhibits)
    }

    fn reason(&self, reason: &format::Reason) -> Read<Reason> {
        let multiple = |&(weight, poly, relation): &(_, _, _)| {
            let weight =
                self.pool.poly(weight)?.as_constant().ok_or(Damage::Malformed("weight"))?;
            Ok((weight, Constraint { poly: self.pool.poly(poly)?, signs: signs(relation) }))
        };
        Ok(match reason {
            format::Reason::Sum(multiples) => {
                Reason::Sum(multiples.iter().map(multiple).collect::<Read<_>>()?)
            }
            format::Reason::Lines(lines) => {
                Reason::Lines(lines.iter().map(|line| inert(line)).collect())
            }
            format::Reason::Words(words) => Reason::Words(inert(words)),
        })
    }

    fn way(&self, way: &format::Way) -> Read<Way> {
        Ok(match way {
            format::Way::Infinity(at) => Way::Point(TestPoint::Infinity(side(*at))),
            format::Way::At(root) => Way::Point(TestPoint::At(self.root(*root)?)),
            format::Way::Beside(root, at) => {
                Way::Point(TestPoint::Beside(self.root(*root)?, side(*at)))
            }
            format::Way::Decomposition(levels) => {
                Way::Decomposition(levels.iter().map(|l| self.level(l)).collect::<Read<_>>()?)
            }
            format::Way::Stages(own) => Way::Stages(super::cad::read(own, &self.pool)?.into()),
            format::Way::Other { short, long } => {
                Way::Other { short: inert(short), long: inert(long) }
            }
        })
    }

    fn root(&self, root: format::Root) -> Read<Root> {
        let poly = |id| self.pool.poly(id);
        let quadratic = |[a, b, c]: [_; 3], slope| {
            Ok(Root::Quadratic { a: poly(a)?, b: poly(b)?, c: poly(c)?, slope })
        };
        let cubic = |[a, b, c, d]: [format::PolyId; 4], encoding| -> Read<Root> {
            let coefficients = [poly(d)?, poly(c)?, poly(b)?, poly(a)?];
            Ok(Root::Cubic(Cubic { coefficients, encoding }))
        };
        let root = match root {
            format::Root::Linear([b, c]) => Root::Linear { b: poly(b)?, c: poly(c)? },
            format::Root::Falling(coefficients) => quadratic(coefficients, Slope::Falling)?,
            format::Root::Rising(coefficients) => quadratic(coefficients, Slope::Rising)?,
            format::Root::Either(coefficients) => quadratic(coefficients, Slope::Either)?,
            format::Root::Left(coefficients) => cubic(coefficients, ThomEncoding::Left)?,
            format::Root::Middle(coefficients) => cubic(coefficients, ThomEncoding::Middle)?,
            format::Root::Right(coefficients) => cubic(coefficients, ThomEncoding::Right)?,
        };
        if root.lead().is_zero() { Err(Damage::Malformed("test point")) } else { Ok(root) }
    }

    fn level(&self, level: &format::ProjectedVariable) -> Read<LevelReport> {
        let factors = level.factors.iter().map(|&id| self.pool.poly(id)).collect::<Read<_>>()?;
        Ok(LevelReport {
            var: self.pool.var(level.var)?,
            factors,
            factor_count: level.factor_count,
            cells: level.cells,
        })
    }
}
