//! Chooses the code that computes jobs, and checks it on this CPU.

use crate::dispatch;
use crate::quickest::VectorSearch;
use crate::vector::Backend;
use knightloop_shared::{Term, printable};
use std::sync::OnceLock;
use std::{fmt, str::FromStr};

/// The kernel that `auto` is, and the faults of those before it.
type Choice = (Kernel, Vec<KernelError>);

static CHOICE: OnceLock<Choice> = OnceLock::new();

/// A way to compute jobs that this CPU can run. Every kernel gives the same tallies.
#[derive(Debug, Clone, Copy, Eq)]
pub struct Kernel {
    name: &'static str,
    backend: Option<Backend>,
    /// Whether a search may take a narrower one, where that is quicker.
    is_auto: bool,
}

/// `auto` equals the kernel whose name it has.
impl PartialEq for Kernel {
    fn eq(&self, other: &Self) -> bool {
        (self.name, self.backend) == (other.name, other.backend)
    }
}

/// Why a kernel cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KernelError {
    /// No kernel has the name.
    #[error("'{0}' is not a kernel; choose from {names}", names = Kernel::NAMES.join(", "))]
    Unknown(String),
    /// The CPU lacks its instructions.
    #[error("this CPU lacks the instructions of the {0} kernel; use the auto kernel")]
    Missing(String),
    /// It computed a small job wrongly.
    #[error("the {0} kernel gives a wrong tally on this CPU, for {1}")]
    Wrong(Kernel, String),
}

impl Kernel {
    /// Every name that parses on some CPU.
    pub const NAMES: &[&str] = &["auto", "avx512", "avx2", "portable", "reference"];
    /// The plain definitions: slow, and easy to check by reading.
    pub const REFERENCE: Kernel = Kernel { name: "reference", backend: None, is_auto: false };
    /// The tuned search without special instructions.
    pub const PORTABLE: Kernel = Kernel { name: "portable", backend: Some(Backend::Portable), is_auto: false };

    /// The widest kernel that agrees with the portable one on this CPU. A search that goes on for some seconds
    /// times the narrower ones too, and takes the quickest.
    pub fn auto() -> Kernel {
        let choose = || Self::first_that_passes(Self::available(), |kernel| kernel.compare(Self::PORTABLE, 10));
        Kernel { is_auto: true, ..CHOICE.get_or_init(choose).0 }
    }

    /// What [`Kernel::auto`] has found wrong with faster kernels, if it has been called. Tell the
    /// user: a CPU that miscomputes with one set of instructions deserves no trust with another.
    pub fn passed_over() -> &'static [KernelError] {
        CHOICE.get().map_or(&[], |choice| &choice.1)
    }

    fn first_that_passes(kernels: Vec<Kernel>, check: impl Fn(Kernel) -> Result<(), KernelError>) -> Choice {
        let mut faults = Vec::new();
        let mut vector = kernels.into_iter().take_while(|&kernel| kernel != Self::PORTABLE);
        let passing = vector.find(|&kernel| check(kernel).map_err(|fault| faults.push(fault)).is_ok());
        (passing.unwrap_or(Self::PORTABLE), faults)
    }

    /// The kernels that this CPU has, the widest first. AVX-512 may come in two builds.
    pub fn available() -> Vec<Kernel> {
        let tuned = Backend::detect().into_iter().map(|(name, backend)| Kernel {
            name,
            backend: Some(backend),
            is_auto: false,
        });
        tuned.chain([Self::REFERENCE]).collect()
    }

    /// Checks small jobs of each search that has vectors against another kernel, in a moment.
    pub fn check(self) -> Result<(), KernelError> {
        self.compare(if self == Self::REFERENCE { Self::PORTABLE } else { Self::REFERENCE }, 8)
    }

    fn compare(self, other: Kernel, length: u32) -> Result<(), KernelError> {
        // Open paths are joined with vectors only from 12 cells on.
        let searches = VectorSearch::ALL.into_iter().filter(|&search| search != VectorSearch::Arms || length >= 10);
        for run in searches.map(|search| search.run(if search == VectorSearch::Arms { length + 2 } else { length })) {
            for planned in run.plan().iter().filter(|planned| !matches!(planned.job.term, Term::Fixed { .. })).take(2) {
                if dispatch::compute(&run, &planned.job, self.backend)
                    != dispatch::compute(&run, &planned.job, other.backend)
                {
                    return Err(KernelError::Wrong(self, format!("{} of {run}", planned.job)));
                }
            }
        }
        Ok(())
    }

    /// Its name, with what sets it apart from another build of that name.
    pub fn description(self) -> String {
        format!("{self}{}", self.backend.map_or("", Backend::remark))
    }

    pub(crate) fn backend(self) -> Option<Backend> {
        self.backend
    }

    /// The back ends that a search may choose from, its own first. Only `auto` has several.
    pub(crate) fn choices(self) -> Vec<Backend> {
        let all = Backend::detect().into_iter().map(|named| named.1);
        let from_own = all.skip_while(|&backend| Some(backend) != self.backend);
        from_own.take(if self.is_auto { usize::MAX } else { 1 }).collect()
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl FromStr for Kernel {
    type Err = KernelError;

    fn from_str(name: &str) -> Result<Self, KernelError> {
        match name {
            "auto" => Ok(Self::auto()),
            _ if !Self::NAMES.contains(&name) => Err(KernelError::Unknown(printable(name))),
            _ => Self::available()
                .into_iter()
                .find(|kernel| kernel.name == name)
                .ok_or(KernelError::Missing(name.into())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_auto_lets_a_search_choose() {
        assert_eq!(Kernel::auto().choices().len(), Kernel::available().len() - 1);
        for kernel in Kernel::available() {
            assert_eq!(kernel.choices(), Vec::from_iter(kernel.backend));
        }
    }

    #[test]
    fn a_kernel_that_miscomputes_is_passed_over_and_named() {
        let [wrong, right] = ["avx512", "avx2"].map(|name| Kernel { name, ..Kernel::PORTABLE });
        let fault = KernelError::Wrong(wrong, "a job".into());
        let check = |kernel| if kernel == wrong { Err(fault.clone()) } else { Ok(()) };
        let choice = |kernels: &[Kernel]| Kernel::first_that_passes(kernels.to_vec(), check);
        assert_eq!(choice(&[wrong, right, Kernel::PORTABLE]), (right, vec![fault.clone()]));
        assert_eq!(choice(&[wrong, Kernel::PORTABLE, Kernel::REFERENCE]), (Kernel::PORTABLE, vec![fault.clone()]));
        assert_eq!(choice(&[right, wrong]), (right, vec![]));
    }
}
