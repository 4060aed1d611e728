//! Turns a caller's pointers into references. Each may be null, which is an error, and is otherwise as the header asks.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;

use crate::error::Failure;
use crate::runtime::Runtime;

fn null(what: &str) -> Failure {
    Failure::new(format!("the pointer to {what} is NULL"))
}

pub unsafe fn runtime<'a>(pointer: *mut Runtime) -> Result<&'a mut Runtime, Failure> {
    // SAFETY: the caller promises an open runtime that nothing else uses meanwhile.
    unsafe { pointer.as_mut() }.ok_or_else(|| null("the runtime"))
}

pub unsafe fn result<'a, T>(pointer: *mut T) -> Result<&'a mut MaybeUninit<T>, Failure> {
    // SAFETY: the caller promises room for a `T`, which need not hold one yet.
    unsafe { pointer.cast::<MaybeUninit<T>>().as_mut() }.ok_or_else(|| null("a result"))
}

pub unsafe fn copied<T: Copy>(pointer: *const T) -> Result<T, Failure> {
    // SAFETY: the caller promises a `T`, and the header's structures are valid with any bits.
    unsafe { pointer.as_ref() }.copied().ok_or_else(|| null("a structure"))
}

pub unsafe fn bytes<'a>(pointer: *const c_void, count: usize) -> Result<&'a [u8], Failure> {
    if pointer.is_null() {
        return Err(null("the graph"));
    }
    // SAFETY: the caller promises so many bytes.
    Ok(unsafe { std::slice::from_raw_parts(pointer.cast(), count) })
}

pub unsafe fn text<'a>(pointer: *const c_char) -> Result<&'a str, Failure> {
    if pointer.is_null() {
        return Err(null("a text"));
    }
    // SAFETY: the caller promises a zero at its end.
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| Failure::new("a text is not UTF-8"))
}

pub unsafe fn free<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: the caller promises that it came from `Box::into_raw`, and is not used again.
        drop(unsafe { Box::from_raw(pointer) });
    }
}
