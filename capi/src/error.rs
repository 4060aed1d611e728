//! Errors as values that C owns.

use std::ffi::{CStr, CString};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub struct Failure(CString);

impl Failure {
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        Self(c_text(message.as_ref()))
    }

    pub(crate) fn message(&self) -> &CStr {
        &self.0
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error.to_string())
    }
}

/// A zero within it would cut it short.
pub fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

/// Gives null if the work succeeds. A panic becomes an error too, since it must not unwind into C.
pub fn guarded(work: impl FnOnce() -> Result<(), Failure>) -> *mut Failure {
    let outcome = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Failure::new(format!("Entoptic has a fault, so close this runtime: {}", cause.unwrap_or_default())))
    });
    outcome.err().map_or(std::ptr::null_mut(), |failure| Box::into_raw(Box::new(failure)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_with_its_message() {
        let error = guarded(|| panic!("{} is\0 wrong", 1 + 1));
        // SAFETY: it is an error, and is freed once.
        let error = unsafe { Box::from_raw(error) };
        assert!(error.message().to_str().unwrap().ends_with("2 is\u{fffd} wrong"));
    }
}
