//! The settings, and the one table that names, explains, reads and shows them.

use std::sync::LazyLock;
use std::time::Duration;

use super::lookup::lookup;
use super::{NamedOrders, OrderChoice, Refusal};
use crate::budget::Budget;
use crate::engine::{Settings, SimplifyLevel, Strategy};
use crate::logic::Names;
use crate::methods::{Technique, Techniques};
use crate::order::Order;
use crate::syntax::Notation;

/// Settings from the command line, as names and values.
pub type Overrides = Vec<(String, String)>;

/// A value that a setting can take, and its help.
pub type Offer = (&'static str, &'static str);

#[derive(Clone, Debug)]
pub struct Options {
    pub strategy: Strategy,
    pub order: OrderChoice,
    pub named_orders: NamedOrders,
    pub level: SimplifyLevel,
    pub techniques: Techniques,
    pub generic: bool,
    /// Assumed in each problem as it starts.
    pub assume: Option<String>,
    /// The notation of the input, if it is not to be told from its marks.
    pub from: Option<Notation>,
    pub check: bool,
    pub timeout: Option<Duration>,
    pub megabytes: Option<usize>,
    pub jobs: Option<usize>,
    pub panes: bool,
    pub echo: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            strategy: Strategy::default(),
            order: OrderChoice::Heuristic(Order::default()),
            named_orders: NamedOrders::default(),
            level: SimplifyLevel::default(),
            techniques: Techniques::default(),
            generic: false,
            assume: None,
            from: None,
            check: false,
            timeout: None,
            megabytes: Some(4096),
            jobs: None,
            panes: true,
            echo: false,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Setting {
    pub name: &'static str,
    pub help: &'static str,
    /// It changes what a step does, so saved files and exported scripts hold it.
    pub shapes_steps: bool,
    access: Access,
}

#[derive(Clone, Copy)]
enum Access {
    Switch(fn(&mut Options) -> &mut bool),
    Technique(Technique),
    Value {
        show: fn(&Options) -> String,
        read: fn(&mut Options, &str) -> Result<(), Refusal>,
        choices: fn() -> Vec<Offer>,
    },
}

const AUTO: Offer = ("auto", "told from the marks of each text");

const SHAPING: [Setting; 4] = [
    Setting {
        name: "strategy",
        help: "which rules are used, and when",
        shapes_steps: true,
        access: Access::Value {
            show: |options| options.strategy.name().into(),
            read: |options, text| {
                lookup("strategy", text, Strategy::ALL.map(|s| (s.name(), s)))
                    .map(|s| options.strategy = s)
            },
            choices: || Strategy::ALL.map(|s| (s.name(), s.help())).into(),
        },
    },
    Setting {
        name: "order",
        help: "which variable of a block goes next",
        shapes_steps: true,
        access: Access::Value {
            show: |options| options.order.to_string(),
            read: |options, text| {
                options.named_orders.read(text).map(|order| options.order = order)
            },
            choices: || Order::NAMED.map(|order| (order.name(), order.help())).into(),
        },
    },
    Setting {
        name: "simplify",
        help: "how much is simplified after each move",
        shapes_steps: true,
        access: Access::Value {
            show: |options| options.level.name().into(),
            read: |options, text| {
                lookup("level", text, SimplifyLevel::ALL.map(|l| (l.name(), l)))
                    .map(|l| options.level = l)
            },
            choices: || SimplifyLevel::ALL.map(|level| (level.name(), level.help())).into(),
        },
    },
    Setting {
        name: "generic",
        help: "assume that leading coefficients in the parameters are not zero",
        shapes_steps: true,
        access: Access::Switch(|options| &mut options.generic),
    },
];

const OTHERS: [Setting; 8] = [
    Setting {
        name: "from",
        help: "the notation that formulas and files are read in",
        shapes_steps: false,
        access: Access::Value {
            show: |options| options.from.map_or(AUTO.0, Notation::name).into(),
            read: |options, text| {
                let named = Notation::ALL.map(|notation| (notation.name(), Some(notation)));
                lookup("notation", text, named.into_iter().chain([(AUTO.0, None)]))
                    .map(|n| options.from = n)
            },
            choices: || {
                [AUTO].into_iter().chain(Notation::ALL.map(|n| (n.name(), n.help()))).collect()
            },
        },
    },
    Setting {
        name: "assume",
        help: "a formula to assume in each new problem",
        shapes_steps: false,
        access: Access::Value {
            show: |options| or_none(options.assume.as_ref()),
            read: |options, text| {
                optional(text, |text| Ok(text.into())).map(|text| options.assume = text)
            },
            choices: none,
        },
    },
    Setting {
        name: "check",
        help: "check each step as it is made",
        shapes_steps: false,
        access: Access::Switch(|options| &mut options.check),
    },
    Setting {
        name: "timeout",
        help: "seconds that one command may take",
        shapes_steps: false,
        access: Access::Value {
            show: |options| or_none(options.timeout.map(|time| time.as_secs_f64())),
            read: |options, text| optional(text, seconds).map(|time| options.timeout = time),
            choices: none,
        },
    },
    Setting {
        name: "memory",
        help: "megabytes that the process may use, or a size such as 2G",
        shapes_steps: false,
        access: Access::Value {
            show: |options| or_none(options.megabytes),
            read: |options, text| optional(text, megabytes).map(|size| options.megabytes = size),
            choices: none,
        },
    },
    Setting {
        name: "jobs",
        help: "threads that may compute at once; none is one for each core",
        shapes_steps: false,
        access: Access::Value {
            show: |options| or_none(options.jobs),
            read: |options, text| {
                let count = |text| number::<std::num::NonZero<usize>>(text, "a count from 1");
                optional(text, count).map(|jobs| options.jobs = jobs.map(usize::from))
            },
            choices: none,
        },
    },
    Setting {
        name: "panes",
        help: "print the panes after each step, in the REPL and in scripts",
        shapes_steps: false,
        access: Access::Switch(|options| &mut options.panes),
    },
    Setting {
        name: "echo",
        help: "print each line of a script before its reply",
        shapes_steps: false,
        access: Access::Switch(|options| &mut options.echo),
    },
];

fn none() -> Vec<Offer> {
    vec![("none", "")]
}

fn or_none(value: Option<impl ToString>) -> String {
    value.map_or("none".into(), |value| value.to_string())
}

fn optional<'a, T>(
    text: &'a str,
    read: impl Fn(&'a str) -> Result<T, Refusal>,
) -> Result<Option<T>, Refusal> {
    let absent = ["none", "off"].iter().any(|word| text.eq_ignore_ascii_case(word));
    if absent { Ok(None) } else { read(text).map(Some) }
}

fn expected(what: &str, text: &str) -> Refusal {
    Refusal::because(format!("expected {what}, not `{text}`"))
}

pub(super) fn number<T: std::str::FromStr>(text: &str, what: &str) -> Result<T, Refusal> {
    text.parse().map_err(|_| expected(what, text))
}

fn seconds(text: &str) -> Result<Duration, Refusal> {
    let time = text
        .trim_end_matches(['s', ' '])
        .parse()
        .ok()
        .and_then(|s| Duration::try_from_secs_f64(s).ok());
    time.filter(|time| !time.is_zero())
        .ok_or_else(|| expected("seconds above 0, such as 2.5", text))
}

fn megabytes(text: &str) -> Result<usize, Refusal> {
    let (amount, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale = match unit.to_lowercase().trim_end_matches(['i', 'b']) {
        "k" => Some(1.0 / 1024.0),
        "m" => Some(1.0),
        "g" => Some(1024.0),
        _ => unit.is_empty().then_some(1.0),
    };
    let size = scale.zip(amount.trim().parse::<f64>().ok()).map(|(scale, amount)| scale * amount);
    let size = size.filter(|&size| size >= 1.0).map(|size| size as usize);
    size.ok_or_else(|| expected("a size of 1 MB or more, such as 500 or 2G", text))
}

impl Setting {
    pub fn all() -> impl Iterator<Item = Setting> {
        let technique = |t: Technique| Setting {
            name: t.name,
            help: t.help,
            shapes_steps: true,
            access: Access::Technique(t),
        };
        SHAPING.into_iter().chain(Technique::all().into_iter().map(technique)).chain(OTHERS)
    }

    pub fn find(name: &str) -> Result<Setting, Refusal> {
        lookup("setting", name, Setting::all().map(|setting| (setting.name, setting)))
    }

    pub fn value(self, options: &Options) -> String {
        let switch = |on| if on { "on" } else { "off" }.to_owned();
        match self.access {
            Access::Switch(field) => switch(*field(&mut options.clone())),
            Access::Technique(technique) => switch(options.techniques.has(technique)),
            Access::Value { show, .. } => show(options),
        }
    }

    pub fn set(self, options: &mut Options, text: &str) -> Result<(), Refusal> {
        let switch = || lookup("value", text, [("on", true), ("off", false)]);
        match self.access {
            Access::Switch(field) => switch().map(|on| *field(options) = on),
            Access::Technique(technique) => {
                switch().map(|on| options.techniques.set(technique, on))
            }
            Access::Value { read, .. } => read(options, text),
        }
    }

    pub fn choices(self) -> Vec<Offer> {
        match self.access {
            Access::Value { choices, .. } => choices(),
            _ => ["on", "off"].map(|word| (word, "")).into(),
        }
    }
}

impl Options {
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Refusal> {
        Setting::find(name)?.set(self, value.trim())
    }

    /// The name and value of each setting that shapes steps.
    pub fn shaping(&self) -> Vec<(&'static str, String)> {
        Setting::all().filter(|s| s.shapes_steps).map(|s| (s.name, s.value(self))).collect()
    }

    /// With the settings that shape steps as in `other`.
    pub fn shaped_as(&self, other: &Options) -> Options {
        let Options { strategy, order, level, techniques, generic, .. } = other.clone();
        Options { strategy, order, level, techniques, generic, ..self.clone() }
    }

    /// Without assumptions, which belong to a node of the history.
    pub fn settings(&self, names: &Names) -> Settings {
        let Options { strategy, level, generic, .. } = *self;
        Settings {
            strategy,
            order: self.order.resolve(names),
            level,
            techniques: self.techniques.clone(),
            generic,
            ..Settings::default()
        }
    }

    /// The time starts now.
    pub fn budget(&self) -> Budget {
        // Asking reads several files, which shows in the time of a small problem.
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        let memory = self.megabytes.map(|size| size.saturating_mul(1 << 20));
        Budget { memory, jobs: self.jobs.unwrap_or_else(|| *CORES), ..Budget::default() }
            .with_timeout(self.timeout)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_reads_back_as_it_is_shown() {
        let typed = [
            ("order", "random 7"),
            ("order", "x,"),
            ("order", "y x"),
            ("order", r#""a b" "" 'c"d' e"#),
            ("order", r#""by" x"#),
            ("order", "random x"),
            ("timeout", "2.5"),
            ("memory", "none"),
        ];
        let listed = Setting::all()
            .flat_map(|s| s.choices().into_iter().map(move |c| (s.name, c.0.to_owned())));
        for (name, value) in listed.chain(typed.map(|(name, value)| (name, value.into()))) {
            let mut options = Options::default();
            options.set(name, &value).unwrap();
            let shown = Setting::find(name).unwrap().value(&options);
            assert_eq!(shown.trim_end_matches(" 0"), value, "{name}");
        }
    }

    #[test]
    fn limits_must_be_positive_numbers() {
        assert_eq!(megabytes("1.5 GiB").ok(), Some(1536));
        for (name, value) in [
            ("timeout", "-1"),
            ("timeout", "nan"),
            ("memory", "5T"),
            ("memory", "9b"),
            ("jobs", "0"),
        ] {
            assert!(Options::default().set(name, value).is_err(), "{name} {value}");
        }
    }
}
