//! `offroot range`: the least and the greatest value of a term.

use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};

use serde_json::json;

use super::args::RangeArgs;
use super::exit::{Exit, Failure};
use super::input::Source;
use super::say;
use super::vigil::{self, Errand, Job, Next};
use crate::algebra::{Poly, Var};
use crate::budget::Stop;
use crate::logic::{Formula, Names};
use crate::solver::{
    Bracket, End, Objective, Options, Outcome, Range, Refusal, Session, Shortfall, Value,
};
use crate::syntax::{Extreme, Notation, Reader, print, print_poly};

/// In JSON: more than a float holds, unless the value is small.
const DECIMALS: usize = 20;

struct Ranging {
    call: RangeArgs,
    options: Options,
    session: Session,
    value: Var,
    bracket: Bracket,
}

pub fn run(call: RangeArgs, options: Options) -> Result<Exit, Failure> {
    let (session, bracket) = Default::default();
    vigil::run(Ranging { call, options, session, value: Var::new(0), bracket })
}

impl Errand for Ranging {
    type Output = Outcome<Range>;

    fn turn(&mut self, last: Option<Result<Outcome<Range>, Stop>>) -> Next<Outcome<Range>> {
        let result = match last {
            None => {
                let budget = self.options.budget();
                let (objective, session) = (budget.run(|| self.read())??, self.session.clone());
                let bracket = self.bracket.clone();
                return Ok(Continue(Job {
                    budget,
                    task: Box::new(move || session.bracketed_range(&objective, &bracket)),
                }));
            }
            Some(Err(stop)) => Err(stop.into()),
            Some(Ok(outcome)) => {
                outcome.check_lines().iter().for_each(|line| say("check", line));
                outcome.result
            }
        };
        let (names, both) = (&self.session.names, [Extreme::Least, Extreme::Greatest]);
        let text = match result {
            Ok(range) if self.call.json => self.json(&range).to_string(),
            Ok(range) => range.print(&both, self.value, names, Notation::Text).join("\n"),
            Err(Shortfall::Fault(fault)) => return Err(Failure::Fault(fault)),
            Err(shortfall) => {
                self.print_bracket(&shortfall)?;
                say("stopped", shortfall.explain(names));
                return Ok(Break(Exit::StoppedShort));
            }
        };
        writeln!(io::stdout(), "{text}")?;
        Ok(Break(Exit::Answered))
    }
}

impl Ranging {
    fn read(&mut self) -> Result<Objective, Failure> {
        let (mut reader, mut names) = (Reader::new(self.options.from), Names::default());
        let mut region = Formula::constant(true);
        if let Some(given) = &self.call.region {
            let source = Source::of_argument(given)?;
            let reading =
                reader.question(&source.text, &mut names).map_err(|error| source.refuse(&error))?;
            say("read", reading.written.preview(&names, Notation::Text));
            reading.notes.iter().for_each(|note| say("note", note));
            region = Formula::and([reading.formula, reading.assumptions]);
            reader.adopt_definitions(&source.text);
        }
        if let Some(text) = &self.options.assume {
            let assumed = reader
                .condition(text, &mut names)
                .map_err(|error| Failure::Input(error.render("--assume", text)))?;
            region = Formula::and([assumed.formula, region]);
        }
        self.session = Session::new(names.into(), &self.options);
        let over: Vec<&str> =
            self.call.over.iter().flat_map(|list| &list.0).map(String::as_str).collect();
        let refused = |refusal| match refusal {
            Refusal::Unreadable { error, text } => Failure::Input(error.render("<term>", &text)),
            other => Failure::Arguments(other.to_string()),
        };
        let objective =
            self.session.objective(&reader, &self.call.term, &region, &over).map_err(refused)?;
        objective.notes.iter().for_each(|note| say("note", note));
        self.value = objective.value;
        Ok(objective)
    }

    fn print_bracket(&self, why: &Shortfall) -> io::Result<()> {
        let names = &self.session.names;
        if !self.call.json {
            let lines = self.bracket.print(self.value, names, Notation::Text);
            return lines.iter().try_for_each(|line| writeln!(io::stdout(), "{line}"));
        }
        let [infimum, supremum] = self.bracket.decimals();
        let stopped = json!({
            "stop": {"reason": why.word(), "message": why.explain(names)},
            "bracket": {"infimum": infimum, "supremum": supremum},
        });
        writeln!(io::stdout(), "{stopped}")
    }

    fn json(&self, range: &Range) -> serde_json::Value {
        let (names, text) = (&*self.session.names, Notation::Text);
        let coordinate = |(x, value): &(Var, Value)| {
            let value = match value {
                Value::Truth(truth) => json!(truth),
                Value::Number(number) => {
                    let exact = End { value: number.clone(), at: None }.exact(*x, names, text);
                    json!({"exact": exact, "decimal": number.decimal(DECIMALS)})
                }
            };
            (print_poly(&Poly::var(*x), names, text), value)
        };
        let end = |end: &End| {
            let at =
                end.at.as_ref().map(|at| serde_json::Map::from_iter(at.iter().map(coordinate)));
            let exact = end.exact(self.value, names, text);
            json!({"exact": exact, "decimal": end.value.decimal(DECIMALS), "attained": at.is_some(), "at": at})
        };
        match range {
            Range::Empty => json!({"empty": true}),
            Range::Ends([low, high]) => {
                json!({"empty": false, "lower": low.as_ref().map(end), "upper": high.as_ref().map(end)})
            }
            Range::Cases(cases) => {
                let cases = cases.iter().map(|case| {
                    let [lower, upper] = case.intervals[0].ends.each_ref().map(|end| {
                        end.as_ref().map(|(bound, is_closed)| json!({"exact": bound.print(names, text), "attained": is_closed}))
                    });
                    json!({"condition": print(&case.condition, names, text), "lower": lower, "upper": upper})
                });
                json!({"empty": false, "cases": cases.collect::<Vec<_>>()})
            }
        }
    }
}
