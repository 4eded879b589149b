//! The user's own orders: `by EXPR, ...`, and the names given to them.

mod choice;
mod expression;
mod parser;

use std::sync::Arc;

pub(crate) use choice::OrderChoice;

use super::Refusal;
use crate::engine::Strategy;
use crate::order::{Heuristic, Order, Profile, Score};
use expression::Expression;

pub const ORDER_SYNTAX: &str = "`:order by EXPR, ...` takes the variable with the lowest first value; each later one breaks ties. An expression has numbers, `+ - * / ^`, `min max abs sqrt log2`, comparisons that count as 1 or 0, and these features of a variable in its disjunct:";

/// Words that mean something else where an order may stand.
const RESERVED: [&str; 8] =
    ["by", "all", "best", "adopt", "orders", "strategies", "none", "offroot"];

#[derive(Debug)]
struct Keys {
    text: String,
    keys: Vec<Expression>,
}

impl Heuristic for Keys {
    fn score(&self, variable: &Profile) -> Score {
        // The sign of an undefined value such as 0/0 differs between processors.
        let defined = |value: f64| if value.is_nan() { f64::INFINITY } else { value };
        Score(self.keys.iter().map(|key| defined(key.value(&|f| variable.get(f)))).collect())
    }

    /// The keys themselves, so that a saved file or script needs no definition.
    fn name(&self) -> String {
        format!("by {}", self.text)
    }
}

/// The order that `text` states, if it starts with `by`.
fn by(text: &str) -> Option<Result<Order, Refusal>> {
    let (word, keys) = text.trim_start().split_at_checked(2)?;
    let goes_on = |c: char| c.is_alphanumeric() || "_,".contains(c);
    if !word.eq_ignore_ascii_case("by") || keys.starts_with(goes_on) {
        return None;
    }
    let order = |parsed| {
        let text = keys.split_whitespace().collect::<Vec<_>>().join(" ");
        Order::Custom(Arc::new(Keys { text, keys: parsed }))
    };
    let refuse = |error| Refusal::Unreadable { error, text: text.into() };
    Some(parser::parse(text, text.len() - keys.len()).map(order).map_err(refuse))
}

/// The orders that have been given names, oldest first.
#[derive(Clone, Debug, Default)]
pub struct NamedOrders(Vec<(String, OrderChoice)>);

impl NamedOrders {
    pub fn iter(&self) -> impl Iterator<Item = &(String, OrderChoice)> {
        self.0.iter()
    }

    /// Reads an order, which may be a name or `NAME := ORDER`.
    pub fn read(&mut self, text: &str) -> Result<OrderChoice, Refusal> {
        if let Some((name, definition)) = text.split_once(":=") {
            return self.define(name.trim(), definition.trim());
        }
        let text = text.trim();
        if let Some((_, order)) = self.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
            return Ok(order.clone());
        }
        by(text).map_or_else(|| OrderChoice::parse(text), |order| order.map(OrderChoice::Heuristic))
    }

    fn define(&mut self, name: &str, definition: &str) -> Result<OrderChoice, Refusal> {
        let is_word = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
        if !is_word || definition.contains(":=") {
            return Err(Refusal::because("name an order with one word, as in `mine := by degree`"));
        }
        let built_in =
            Order::NAMED.map(|o| o.name()).into_iter().chain(Strategy::ALL.map(Strategy::name));
        if built_in.chain(RESERVED).any(|word| word.eq_ignore_ascii_case(name)) {
            return Err(Refusal::because(format!(
                "`{name}` has a meaning already; pick another name"
            )));
        }
        let order = self.read(definition)?;
        self.0.retain(|(known, _)| !known.eq_ignore_ascii_case(name));
        self.0.push((name.into(), order.clone()));
        Ok(order)
    }
}
