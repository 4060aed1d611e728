//! The functions of `include/entoptic.h`, which documents them and what they ask of a caller.
//!
//! All `unsafe` is here and in `pointers.rs`. The other modules turn the engine's data into the header's structures.

#![expect(unsafe_code, reason = "this is the boundary to C")]
#![expect(missing_docs, clippy::missing_safety_doc, reason = "the header has both")]

mod error;
mod inputs;
mod parameters;
mod plan;
mod pointers;
mod runtime;

use std::ffi::{c_char, c_void};

use error::{Failure, guarded};
use inputs::{Frame, Views};
use parameters::Parameter;
use plan::{Plan, Work};
use runtime::Runtime;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_error_message(error: *const Failure) -> *const c_char {
    // SAFETY: it is null, or an error that has not been freed.
    unsafe { error.as_ref() }.map_or(c"", Failure::message).as_ptr()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_error_free(error: *mut Failure) {
    // SAFETY: it is null, or came from `guarded` and is freed once.
    unsafe { pointers::free(error) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_open(
    version: u32,
    graph: *const c_void,
    bytes: usize,
    runtime: *mut *mut Runtime,
) -> *mut Failure {
    guarded(|| {
        // SAFETY: `graph` has so many bytes, and `runtime` may be written.
        let (graph, result) = unsafe { (pointers::bytes(graph, bytes)?, pointers::result(runtime)?) };
        result.write(Box::into_raw(Box::new(Runtime::open(version, graph)?)));
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_close(runtime: *mut Runtime) {
    // SAFETY: it is null, or came from `entoptic_open` and is closed once.
    unsafe { pointers::free(runtime) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_set_graph(runtime: *mut Runtime, graph: *const c_void, bytes: usize) -> *mut Failure {
    guarded(|| {
        // SAFETY: the runtime is open and this thread's alone, and `graph` has so many bytes.
        let (runtime, graph) = unsafe { (pointers::runtime(runtime)?, pointers::bytes(graph, bytes)?) };
        runtime.set_graph(graph)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_restart(runtime: *mut Runtime, adapted_to_cd_m2: f32) -> *mut Failure {
    // SAFETY: the runtime is open and this thread's alone.
    guarded(|| unsafe { pointers::runtime(runtime) }?.restart(adapted_to_cd_m2))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_parameters(
    runtime: *mut Runtime,
    parameters: *mut *const Parameter,
    count: *mut u32,
) -> *mut Failure {
    guarded(|| {
        // SAFETY: the runtime is open and this thread's alone, and both results may be written.
        let (runtime, parameters, count) =
            unsafe { (pointers::runtime(runtime)?, pointers::result(parameters)?, pointers::result(count)?) };
        let listed = runtime.parameters();
        parameters.write(listed.as_ptr());
        count.write(listed.len() as u32);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_set_number(runtime: *mut Runtime, path: *const c_char, number: f32) -> *mut Failure {
    guarded(|| {
        // SAFETY: the runtime is open and this thread's alone, and the path ends with a zero.
        let (runtime, path) = unsafe { (pointers::runtime(runtime)?, pointers::text(path)?) };
        runtime.set_number(path, number)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_set_text(
    runtime: *mut Runtime,
    path: *const c_char,
    text: *const c_char,
) -> *mut Failure {
    guarded(|| {
        // SAFETY: the runtime is open and this thread's alone, and both texts end with a zero.
        let (runtime, path, text) =
            unsafe { (pointers::runtime(runtime)?, pointers::text(path)?, pointers::text(text)?) };
        runtime.set_text(path, text)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_prepare(
    runtime: *mut Runtime,
    views: *const Views,
    plan: *mut *const Plan,
) -> *mut Failure {
    guarded(|| {
        // SAFETY: the runtime is open and this thread's alone, `views` may be read, and `plan` may be written.
        let (runtime, views, plan) =
            unsafe { (pointers::runtime(runtime)?, pointers::copied(views)?, pointers::result(plan)?) };
        plan.write(runtime.prepare(&views)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_shader_code(
    runtime: *mut Runtime,
    shader: u64,
    language: u32,
    code: *mut *const c_void,
    bytes: *mut usize,
) -> *mut Failure {
    guarded(|| {
        // SAFETY: the runtime is open and this thread's alone, and both results may be written.
        let (runtime, code, bytes) =
            unsafe { (pointers::runtime(runtime)?, pointers::result(code)?, pointers::result(bytes)?) };
        let (words, length) = runtime.shader_code(shader, language)?;
        code.write(words.as_ptr().cast());
        bytes.write(length);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn entoptic_advance(
    runtime: *mut Runtime,
    frame: *const Frame,
    work: *mut *const Work,
) -> *mut Failure {
    guarded(|| {
        // SAFETY: the runtime is open and this thread's alone, `frame` may be read, and `work` may be written.
        let (runtime, frame, work) =
            unsafe { (pointers::runtime(runtime)?, pointers::copied(frame)?, pointers::result(work)?) };
        work.write(runtime.advance(&frame)?);
        Ok(())
    })
}
