//! Parsers of single values, whose errors say what is allowed.

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use knightloop_proto::limits;
use knightloop_search::Kernel;
use knightloop_shared::printable;
use std::error::Error;
use std::ffi::OsStr;
use std::num::NonZeroUsize;
use std::str::FromStr;
use std::time::Duration;

/// What computes, and on how many threads.
#[derive(clap::Args)]
pub struct Compute {
    /// The code that computes; auto is the fastest that passes a check on this CPU
    #[arg(long, default_value = "auto", value_parser = named::<Kernel>(Kernel::NAMES))]
    pub kernel: Kernel,
    /// How many jobs to compute at once [default: the cores that this process may use]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = whole(1, limits::THREADS as u64))]
    threads: Option<u64>,
}

impl Compute {
    pub fn threads(&self) -> NonZeroUsize {
        // This honours the affinity mask and the cgroup's quota.
        let allowed = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get).min(limits::THREADS);
        NonZeroUsize::new(self.threads.map_or_else(allowed, |threads| threads as usize)).unwrap_or(NonZeroUsize::MIN)
    }
}

pub fn whole(least: u64, most: u64) -> impl Fn(&str) -> Result<u64, String> + Clone {
    move |text| {
        let value = text.parse().ok().filter(|value| (least..=most).contains(value));
        value.ok_or_else(|| format!("'{}' is not a whole number from {least} to {most}", printable(text)))
    }
}

fn real(text: &str, what: &str, least: f64, most: f64) -> Result<f64, String> {
    let value = text.parse().ok().filter(|value| (least..=most).contains(value));
    value.ok_or_else(|| format!("'{}' is not {what} from {least} to {most}", printable(text)))
}

pub fn seconds(least: f64) -> impl Fn(&str) -> Result<Duration, String> + Clone {
    move |text| real(text, "a number of seconds", least, 1e9).map(Duration::from_secs_f64)
}

pub fn fraction(text: &str) -> Result<f64, String> {
    real(text, "a fraction", 0.0, 1.0)
}

/// Parses with `FromStr`, and shows `names` in the help and to completions.
pub fn named<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: Error + Send + Sync + 'static> + Clone + Send + Sync + 'static,
{
    Named(StringValueParser::new().try_map(|text| text.parse::<T>()), names)
}

#[derive(Clone)]
struct Named<P>(P, &'static [&'static str]);

impl<P: TypedValueParser> TypedValueParser for Named<P> {
    type Value = P::Value;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<P::Value, clap::Error> {
        self.0.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.1.iter().map(PossibleValue::new)))
    }
}
