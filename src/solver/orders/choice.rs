//! The value of the `order` setting, as it is typed and saved.

use crate::logic::Names;
use crate::order::Order;
use crate::solver::options::number;
use crate::solver::words::words;
use crate::solver::{Refusal, lookup};

/// A list is kept by name, so that it outlasts the problem.
#[derive(Clone, Debug)]
pub enum OrderChoice {
    Heuristic(Order),
    List(Vec<String>),
}

impl OrderChoice {
    /// One word is a heuristic, unless a comma follows it.
    pub fn parse(text: &str) -> Result<OrderChoice, Refusal> {
        let named = |word| lookup("order", word, Order::NAMED.map(|order| (order.name(), order)));
        Ok(match words(text)[..] {
            [] => return Err(Refusal::because("name an order, or list some variables")),
            [word] if !text.contains(',') => OrderChoice::Heuristic(named(word)?),
            [word, seed]
                if matches!(named(word), Ok(Order::Random(_)))
                    && seed.starts_with(|c: char| !c.is_alphabetic()) =>
            {
                OrderChoice::Heuristic(Order::Random(number(seed, "a whole number as its seed")?))
            }
            ref list => OrderChoice::List(list.iter().map(|&name| name.into()).collect()),
        })
    }

    pub fn resolve(&self, names: &Names) -> Order {
        match self {
            OrderChoice::Heuristic(order) => order.clone(),
            OrderChoice::List(list) => {
                let called = |name| names.vars().filter(move |&x| names.name(x) == name);
                Order::Explicit(list.iter().map(String::as_str).flat_map(called).collect())
            }
        }
    }
}

/// As [`OrderChoice::parse`] reads it.
impl std::fmt::Display for OrderChoice {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            OrderChoice::Heuristic(Order::Random(seed)) => write!(f, "random {seed}"),
            OrderChoice::Heuristic(Order::Custom(heuristic)) => f.write_str(&heuristic.name()),
            OrderChoice::Heuristic(order) => f.write_str(order.name()),
            OrderChoice::List(list) if list.len() == 1 => write!(f, "{},", listed(&list[0])),
            OrderChoice::List(list) => {
                f.write_str(&list.iter().map(|name| listed(name)).collect::<Vec<_>>().join(" "))
            }
        }
    }
}

/// Quoted unless it is a plain name.
fn listed(name: &str) -> String {
    match name {
        _ if !name.is_empty()
            && name != "by"
            && name.chars().all(|c| c.is_alphanumeric() || c == '_') =>
        {
            name.into()
        }
        // Only a bare word can have held both kinds of quote.
        _ if name.contains('"') && name.contains('\'') => name.into(),
        _ if name.contains('"') => format!("'{name}'"),
        _ => format!("\"{name}\""),
    }
}
