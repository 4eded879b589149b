//! Who takes part in a race: each of some strategies with each of some orders.

use serde::{Deserialize, Serialize};

use super::Peer;
use crate::engine::Strategy;
use crate::order::Order;
use crate::solver::{Options, OrderChoice, Overrides, Refusal, lookup};
use crate::syntax::Notation;

#[derive(Clone, Debug)]
pub struct Entrant {
    pub name: String,
    pub options: Options,
    pub runner: Runner,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Runner {
    Own,
    /// The search for the best fixed order.
    Search,
    /// Another solver.
    Peer(Peer),
}

/// No order can have this name.
const SEARCH: &str = "best";

/// Whether [`Entrant::setup`] is that of a search.
pub fn is_search(setup: &str) -> bool {
    setup.starts_with("offroot; ")
        && setup.rsplit_once("; order=").is_some_and(|(_, own)| own == SEARCH)
}

/// What [`Entrant::setup`] says of all else.
pub fn without_order(setup: &str) -> Vec<&str> {
    setup.split("; ").filter(|setting| !setting.starts_with("order=")).collect()
}

impl Entrant {
    pub fn own(name: impl Into<String>, options: Options) -> Entrant {
        Entrant { name: name.into(), options, runner: Runner::Own }
    }

    pub fn is_own(&self) -> bool {
        matches!(self.runner, Runner::Own)
    }

    /// A search for each strategy that one of `entrants` has.
    pub fn searches(entrants: &[Entrant]) -> Vec<Entrant> {
        let own = || entrants.iter().filter(|entrant| entrant.is_own());
        let search = |strategy: Strategy| {
            let like = own().find(|entrant| entrant.options.strategy == strategy)?;
            let name = match strategy {
                Strategy::Auto => SEARCH.into(),
                _ => format!("{}/{SEARCH}", strategy.name()),
            };
            let options = Options { order: Options::default().order, ..like.options.clone() };
            Some(Entrant { name, options, runner: Runner::Search })
        };
        Strategy::ALL.into_iter().filter_map(search).collect()
    }

    /// The settings that shape a run and are not at their defaults.
    pub fn changes(&self) -> Overrides {
        let pairs = self.options.shaping().into_iter().zip(Options::default().shaping());
        let changed = pairs.filter(|(own, default)| own != default);
        changed.map(|((name, value), _)| (name.into(), value)).collect()
    }

    /// Those, and all else that a worker needs to know.
    pub fn settings(&self) -> Overrides {
        let memory = self.options.megabytes.map_or("none".into(), |size| size.to_string());
        let from = self.options.from.map_or("auto", Notation::name).into();
        [self.changes(), vec![("memory".into(), memory), ("from".into(), from)]].concat()
    }

    /// What tells it from another entrant of the same name.
    pub fn setup(&self) -> String {
        let add = |setup, (name, value)| format!("{setup}; {name}={value}");
        let own = || self.changes().into_iter().fold("offroot".into(), add);
        match &self.runner {
            Runner::Own => own(),
            Runner::Search => add(own(), ("order".into(), SEARCH.into())),
            Runner::Peer(peer) => peer.command.clone(),
        }
    }
}

/// Where a list is empty, the present setting stands in.
#[derive(Clone, Debug)]
pub struct Lineup {
    base: Options,
    orders: Vec<(String, OrderChoice)>,
    strategies: Vec<Strategy>,
}

impl Lineup {
    fn new(base: &Options) -> Lineup {
        Lineup { base: base.clone(), orders: Vec::new(), strategies: Vec::new() }
    }

    /// Orders and strategies in one list. `auto` is both: it goes with the others, if they are of one kind.
    pub fn of_mixed(base: &Options, list: &str) -> Result<Vec<Entrant>, Refusal> {
        let mut lineup = Lineup::new(base);
        let (autos, items): (Vec<_>, Vec<_>) =
            items(list).into_iter().partition(|item| item.eq_ignore_ascii_case("auto"));
        for item in items {
            match item.to_lowercase().as_str() {
                "orders" | "all" => lineup.add_all_orders(),
                "strategies" => lineup.add_all_strategies(),
                _ => lineup.add_order(&item).or_else(|refusal| {
                    lineup.add_strategy(&item).map_err(|_| lineup.puzzled(&item, refusal))
                })?,
            }
        }
        match (autos.is_empty(), lineup.orders.is_empty(), lineup.strategies.is_empty()) {
            (true, true, true) => lineup.add_all_orders(),
            (true, ..) => {}
            (false, true, false) => lineup.add_strategy("auto")?,
            (false, ..) => lineup.add_order("auto")?,
        }
        Ok(lineup.entrants())
    }

    /// A lone word may be a slip for a strategy as well as for an order.
    fn puzzled(&self, item: &str, refusal: Refusal) -> Refusal {
        let strategies =
            Strategy::ALL.map(Strategy::name).into_iter().filter(|&name| name != "auto");
        let names = Order::NAMED.map(|order| order.name()).into_iter().chain(strategies);
        let either = lookup("order or strategy", item, names.map(|name| (name, ())));
        either.err().filter(|_| !item.contains(' ')).unwrap_or(refusal)
    }

    /// The entrants of a series of trials, from `order` and `strategy` lists and from peers.
    pub fn of_lists(
        base: &Options,
        lists: &Overrides,
        peers: &[Peer],
    ) -> Result<Vec<Entrant>, Refusal> {
        let mut lineup = Lineup::new(base);
        for (kind, list) in lists {
            for item in items(list) {
                match (kind == "order", item.eq_ignore_ascii_case("all")) {
                    (true, true) => lineup.add_all_orders(),
                    (true, false) => lineup.add_order(&item)?,
                    (false, true) => lineup.add_all_strategies(),
                    (false, false) => lineup.add_strategy(&item)?,
                }
            }
        }
        if lineup.orders.is_empty() && lineup.strategies.is_empty() && peers.is_empty() {
            lineup.add_all_orders();
        }
        let mut entrants = lineup.entrants();
        for peer in peers {
            let name = peer.name.clone();
            if entrants.iter().any(|earlier| earlier.name == name) {
                return Err(Refusal::because(format!(
                    "two entrants are called `{name}`; name a peer as in --peer 'NAME := COMMAND'"
                )));
            }
            entrants.push(Entrant {
                name,
                options: Options::default(),
                runner: Runner::Peer(peer.clone()),
            });
        }
        Ok(entrants)
    }

    fn add_all_strategies(&mut self) {
        let new = Strategy::ALL.into_iter().filter(|strategy| !self.strategies.contains(strategy));
        self.strategies.extend(new.collect::<Vec<_>>());
    }

    /// The built-in ones, the user's named ones, and the one in use.
    fn add_all_orders(&mut self) {
        let built_in = Order::NAMED.map(OrderChoice::Heuristic).map(|o| (o.to_string(), o));
        let mut all: Vec<_> =
            built_in.into_iter().chain(self.base.named_orders.iter().cloned()).collect();
        let present = self.base.order.to_string();
        if all.iter().all(|(_, order)| order.to_string() != present) {
            all.push((present, self.base.order.clone()));
        }
        all.into_iter().for_each(|(name, order)| self.enter(name, order));
    }

    fn add_order(&mut self, item: &str) -> Result<(), Refusal> {
        let order = self.base.named_orders.read(item)?;
        let typed = item.split(":=").next().unwrap_or(item).trim();
        let named =
            self.base.named_orders.iter().find(|(name, _)| name.eq_ignore_ascii_case(typed));
        self.enter(named.map_or_else(|| order.to_string(), |(name, _)| name.clone()), order);
        Ok(())
    }

    fn enter(&mut self, name: String, order: OrderChoice) {
        match self.orders.iter_mut().find(|(known, _)| *known == name) {
            Some(known) => known.1 = order,
            None => self.orders.push((name, order)),
        }
    }

    fn add_strategy(&mut self, item: &str) -> Result<(), Refusal> {
        let strategy = lookup("strategy", item, Strategy::ALL.map(|s| (s.name(), s)))?;
        if !self.strategies.contains(&strategy) {
            self.strategies.push(strategy);
        }
        Ok(())
    }

    /// Each is named by what the lists said about it.
    fn entrants(&self) -> Vec<Entrant> {
        fn or_unsaid<T>(list: &[T]) -> Vec<Option<&T>> {
            if list.is_empty() { vec![None] } else { list.iter().map(Some).collect() }
        }
        let entrant = |strategy: Option<&Strategy>, order: Option<&(String, OrderChoice)>| {
            let mut options = self.base.clone();
            options.strategy = strategy.copied().unwrap_or(options.strategy);
            options.order = order.map_or(options.order, |(_, order)| order.clone());
            let said = [strategy.map(|s| s.name()), order.map(|(name, _)| name.as_str())];
            let name = said.into_iter().flatten().collect::<Vec<_>>().join("/");
            Entrant::own(if name.is_empty() { "offroot" } else { &name }, options)
        };
        let with_each_order = |s| or_unsaid(&self.orders).into_iter().map(move |o| entrant(s, o));
        or_unsaid(&self.strategies).into_iter().flat_map(with_each_order).collect()
    }
}

/// Words parted by spaces or commas. Quotes make one item, a seed stays with its `random`, and
/// `by ...` or `NAME := ...` takes the rest of the list.
fn items(list: &str) -> Vec<String> {
    let is_separator = |c: char| c.is_whitespace() || c == ',';
    let (mut items, mut rest) = (Vec::<String>::new(), list.trim_start_matches(is_separator));
    while let Some(first) = rest.chars().next() {
        let (word, after) = match first {
            '"' | '\'' => rest[1..].split_once(first).unwrap_or((&rest[1..], "")),
            _ => rest.split_once(is_separator).unwrap_or((rest, "")),
        };
        let defines = word.contains(":=") || after.trim_start().starts_with(":=");
        if first.is_alphabetic() && (defines || word.eq_ignore_ascii_case("by")) {
            items.push(rest.into());
            break;
        }
        match items.last_mut() {
            Some(last) if first.is_ascii_digit() && last.eq_ignore_ascii_case("random") => {
                *last += &format!(" {word}");
            }
            _ => items.push(word.into()),
        }
        rest = after.trim_start_matches(is_separator);
    }
    items
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(list: &str) -> Vec<String> {
        let entrants = Lineup::of_mixed(&Options::default(), list).unwrap();
        entrants.into_iter().map(|entrant| entrant.name).collect()
    }

    #[test]
    fn a_list_mixes_orders_and_strategies() {
        assert_eq!(
            names("leg, brown vs gmods"),
            ["leg/brown", "leg/gmods", "vs/brown", "vs/gmods"]
        );
        assert_eq!(
            names("random 7 'y x' brown by degree, atoms"),
            ["random 7", "y x", "brown", "by degree, atoms"]
        );
        assert_eq!(names("brown brown mine := by -atoms, terms"), ["brown", "mine"]);
        assert_eq!(names("").len(), Order::NAMED.len());
    }

    #[test]
    fn auto_is_of_the_same_kind_as_its_rivals() {
        let mut base = Options::default();
        base.set("strategy", "leg").unwrap();
        let last = |list| Lineup::of_mixed(&base, list).unwrap().pop().unwrap().options.strategy;
        assert_eq!((last("auto cad"), last("auto brown")), (Strategy::Auto, Strategy::Leg));
    }
}
