//! The values of the flags.

use std::time::Duration;

use crate::budget::Budget;
use crate::engine::{Level, Order, Settings, Strategy, Technique};
use crate::logic::Names;

pub type Overrides = Vec<(String, String)>;

#[derive(Default)]
pub struct Options {
    settings: Settings,
    pub assume: Option<String>,
    pub check: bool,
    timeout: Option<Duration>,
    megabytes: Option<usize>,
    jobs: Option<usize>,
}

impl Options {
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.try_set(name, value).ok_or_else(|| format!("cannot set {name} to {value}"))
    }

    fn try_set(&mut self, name: &str, value: &str) -> Option<()> {
        let settings = &mut self.settings;
        match name {
            "strategy" => {
                settings.strategy = Strategy::ALL.into_iter().find(|s| s.name() == value)?
            }
            "order" => settings.order = Order::NAMED.into_iter().find(|o| o.name() == value)?,
            "simplify" => settings.level = Level::ALL.into_iter().find(|l| l.name() == value)?,
            "generic" => settings.generic = value == "on",
            "check" => self.check = value == "on",
            "assume" => self.assume = Some(value.to_owned()),
            "timeout" => {
                self.timeout = Some(Duration::try_from_secs_f64(value.parse().ok()?).ok()?)
            }
            "memory" => self.megabytes = Some(value.parse().ok()?),
            "jobs" => self.jobs = Some(value.parse().ok()?),
            _ => settings
                .techniques
                .set(Technique::ALL.into_iter().find(|t| t.name() == name)?, value == "on"),
        }
        Some(())
    }

    pub fn settings(&self, _: &Names) -> Settings {
        self.settings.clone()
    }

    pub fn budget(&self) -> Budget {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let memory = Some(self.megabytes.unwrap_or(4096).saturating_mul(1 << 20));
        Budget { memory, jobs: self.jobs.unwrap_or_else(cores), ..Budget::default() }
            .with_timeout(self.timeout)
    }
}
