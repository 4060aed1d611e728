//! Waits for a device, and notices when it is lost.
//!
//! wgpu offers two ways, and neither serves. `Device::poll` panics if the driver loses the device during the wait. A
//! device has only one callback for its loss, which is the host's to set. But an empty submission collects finished work
//! as a poll does, without the panic, and a lost device gives out no memory.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::guarded;
use crate::Error;

/// The pause between two looks is this share of the wait so far, which bounds what it adds to a frame.
const PAUSE_SHARE: f32 = 0.02;
const SHORTEST_PAUSE: Duration = Duration::from_micros(100);
const LONGEST_PAUSE: Duration = Duration::from_millis(20);

pub(crate) fn lost() -> Error {
    Error::Device("it was lost, as happens when its driver is reset or updated".to_owned())
}

/// An error if the device is lost.
pub fn check(device: &wgpu::Device) -> Result<(), Error> {
    let probe = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("entoptic probe"),
        size: wgpu::COPY_BUFFER_ALIGNMENT,
        usage: wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC,
        mapped_at_creation: true,
    });
    probe.get_mapped_range(..).map(drop).map_err(|_| lost())
}

/// Waits for all that has been submitted.
pub fn until_idle(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), Error> {
    let (sender, done) = mpsc::channel();
    // Nobody listens any longer if the device was lost meanwhile.
    queue.on_submitted_work_done(move || sender.send(()).unwrap_or_default());
    for_answer(device, queue, &done)
}

/// Submits commands, and gives the time until they are done.
pub fn time_of(device: &wgpu::Device, queue: &wgpu::Queue, commands: wgpu::CommandBuffer) -> Result<Duration, Error> {
    let start = Instant::now();
    guarded(device, || queue.submit([commands]))?;
    until_idle(device, queue).map(|()| start.elapsed())
}

/// Waits for what one of wgpu's callbacks sends.
pub(crate) fn for_answer<T>(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    answers: &mpsc::Receiver<T>,
) -> Result<T, Error> {
    let start = Instant::now();
    loop {
        guarded(device, || queue.submit([]))?;
        check(device)?;
        if let Ok(answer) = answers.try_recv() {
            return Ok(answer);
        }
        // Unlike a channel's timeout, a sleep is finer than a millisecond on Windows too.
        std::thread::sleep(start.elapsed().mul_f32(PAUSE_SHARE).clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
    }
}
