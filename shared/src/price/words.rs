//! Time and memory, as a person reads them.

const DAY: f64 = 86_400.0;
const YEAR: f64 = 365.25 * DAY;

/// A length of time, in the unit that suits it.
pub fn span(seconds: f64) -> String {
    let (size, unit) = match seconds {
        _ if seconds >= 1e6 * YEAR => return format!("10^{:.0} years", (seconds / YEAR).log10()),
        _ if seconds >= 2.0 * YEAR => (YEAR, "years"),
        _ if seconds >= 3.0 * DAY => (DAY, "days"),
        7200.0.. => (3600.0, "h"),
        120.0.. => (60.0, "min"),
        1.0.. => (1.0, "s"),
        _ => (1e-3, "ms"),
    };
    format!("{:.*} {unit}", usize::from(seconds / size < 10.0), seconds / size)
}

/// An amount of memory, in the unit that suits it.
pub fn size(bytes: u64) -> String {
    let units = [(1e15, "PB"), (1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (size, unit) = units.into_iter().find(|unit| bytes as f64 >= unit.0).unwrap_or((1e3, "kB"));
    format!("{:.1} {unit}", bytes as f64 / size)
}
