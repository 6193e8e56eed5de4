//! Reads a text or a frequency list, on this thread or in tasks on the thread pool.
//!
//! A task owns all that it touches, its chunks included, so it may outlive the reader and its worker.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ferromap_core::counting::text::Counted;
use ferromap_core::counting::{Addition, Reading};
use ferromap_core::{Error, ErrorClass};
use napi::bindgen_prelude::{AsyncTask, Utf16String};
use napi::{Env, JsString, Result, Task};
use napi_derive::napi;

use super::key::{Key, batch};
use super::pages;
use super::settings::{ListSettings, Report, SplitName};
use crate::OrThrow;
use crate::views::{View, ViewMut};

#[derive(Default)]
struct State {
    reading: Option<Reading>,
    /// What the reading found, on its way into a collection.
    result: Option<Addition>,
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<State>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn reading(&mut self) -> &mut Reading {
        self.reading.as_mut().expect("the reader was started")
    }

    fn result(&mut self) -> &mut Addition {
        self.result.as_mut().expect("the reader has finished")
    }

    fn finish(&mut self) -> ferromap_core::Result<Report> {
        let reading = self.reading.take().expect("the reader was started");
        let (Counted { entries, tokens, decoded }, list) = reading.finish()?;
        let report = Report::new(decoded, tokens, entries.len(), list);
        self.result = Some(Addition::new(entries));
        Ok(report)
    }
}

enum Chunk {
    Bytes(Vec<u8>),
    Units(Utf16String),
}

/// napi-rs lends the receiver to a task until it ends, so no method here can take `&mut self`.
#[napi]
#[derive(Default)]
pub struct NativeReader {
    state: RefCell<Shared>,
    queue: RefCell<Vec<Chunk>>,
}

impl NativeReader {
    fn with_state<T>(&self, use_state: impl FnOnce(&mut State) -> T) -> T {
        use_state(&mut self.state.borrow().lock())
    }

    fn start(&self, env: &Env, reading: ferromap_core::Result<Reading>) -> Result<()> {
        let reading = reading.or_throw(env)?;
        self.with_state(|state| state.reading = Some(reading));
        Ok(())
    }

    pub fn with_result<T>(&self, use_result: impl FnOnce(&mut Addition) -> T) -> T {
        self.with_state(|state| use_result(state.result()))
    }

    fn task(&self, then: Then) -> AsyncTask<ReadTask> {
        let (state, chunks) = (self.state.borrow().clone(), self.queue.take());
        AsyncTask::new(ReadTask { state, chunks, then })
    }
}

#[napi]
impl NativeReader {
    #[napi(constructor, catch_unwind)]
    pub fn new() -> Self {
        Self::default()
    }

    #[napi(catch_unwind)]
    pub fn start_text(
        &self,
        env: &Env,
        encoding: Option<String>,
        lowercase: bool,
        split: SplitName,
    ) -> Result<()> {
        self.start(env, Reading::of_text(encoding.as_deref(), split.into(), lowercase))
    }

    #[napi(catch_unwind)]
    pub fn start_list(
        &self,
        env: &Env,
        encoding: Option<String>,
        lowercase: bool,
        list: ListSettings,
    ) -> Result<()> {
        self.start(env, Reading::of_list(encoding.as_deref(), list.with(lowercase)))
    }

    /// Lets go of everything.
    #[napi(catch_unwind)]
    pub fn reset(&self) {
        self.state.take();
        self.queue.take();
    }

    #[napi(catch_unwind)]
    pub fn read_bytes(&self, env: &Env, bytes: View<u8>) -> Result<()> {
        self.with_state(|state| state.reading().push_bytes(&bytes)).or_throw(env)
    }

    #[napi(catch_unwind)]
    pub fn read_string(&self, env: &Env, text: Utf16String) -> Result<()> {
        self.with_state(|state| state.reading().push_units(&text)).or_throw(env)
    }

    #[napi(catch_unwind)]
    pub fn finish(&self, env: &Env) -> Result<Report> {
        self.with_state(State::finish).or_throw(env)
    }

    /// Joins small chunks, which are then worth a second thread.
    #[napi(catch_unwind)]
    pub fn queue_bytes(&self, bytes: View<u8>) {
        let mut queue = self.queue.borrow_mut();
        match queue.last_mut() {
            Some(Chunk::Bytes(queued)) => queued.extend_from_slice(&bytes),
            _ => queue.push(Chunk::Bytes(bytes.to_vec())),
        }
    }

    #[napi(catch_unwind)]
    pub fn queue_string(&self, text: Utf16String) {
        self.queue.borrow_mut().push(Chunk::Units(text));
    }

    /// Reads the queue off this thread. The caller waits for one task before it starts the next.
    #[napi(catch_unwind, ts_return_type = "Promise<null>")]
    pub fn read_queue(&self) -> AsyncTask<ReadTask> {
        self.task(Then::Stop)
    }

    /// Reads the queue and finishes, off this thread.
    #[napi(catch_unwind, ts_return_type = "Promise<Report>")]
    pub fn finish_queue(&self) -> AsyncTask<ReadTask> {
        self.task(Then::Finish)
    }

    /// Does the work that `lexiconAdvance` left, off this thread.
    #[napi(catch_unwind, ts_return_type = "Promise<null>")]
    pub fn work(&self) -> AsyncTask<ReadTask> {
        self.task(Then::Work)
    }

    /// `reset`, with the memory freed off this thread.
    #[napi(catch_unwind, ts_return_type = "Promise<null>")]
    pub fn release(&self) -> AsyncTask<ReadTask> {
        self.queue.take();
        AsyncTask::new(ReadTask { state: self.state.take(), chunks: Vec::new(), then: Then::Stop })
    }

    #[napi(catch_unwind)]
    pub fn take_entries<'env>(&self, env: &'env Env, page: ViewMut<f64>) -> Result<JsString<'env>> {
        pages::of_entries(env, self.with_result(Addition::take_batch), page)
    }

    /// Gives the next entries other keys, which take effect with the last of them.
    #[napi(catch_unwind)]
    pub fn respell(
        &self,
        env: &Env,
        pieces: Vec<Key>,
        lengths: View<u32>,
        counts: View<f64>,
    ) -> Result<()> {
        let entries = batch(&pieces, &lengths, &counts).or_throw(env)?;
        self.with_result(|result| result.respell(&entries)).or_throw(env)
    }

    /// Up to `limit` entries from `start` on, and fewer if they are long.
    #[napi(catch_unwind)]
    pub fn copy_entries<'env>(
        &self,
        env: &'env Env,
        start: u32,
        limit: u32,
        page: ViewMut<f64>,
    ) -> Result<JsString<'env>> {
        const BYTES: usize = 256 << 10;
        let slice = self.with_result(|it| it.batch().slice(start as usize, limit as usize, BYTES));
        pages::of_entries(env, slice.or_throw(env)?, page)
    }
}

/// What a task does once it has read its chunks.
enum Then {
    Stop,
    Finish,
    Work,
}

pub struct ReadTask {
    state: Shared,
    chunks: Vec<Chunk>,
    then: Then,
}

impl ReadTask {
    fn run(&mut self) -> ferromap_core::Result<Option<Report>> {
        // Taken, so that it is freed on this thread if the reader has let go of it.
        let shared = std::mem::take(&mut self.state);
        let mut state = shared.lock();
        for chunk in self.chunks.drain(..) {
            match chunk {
                Chunk::Bytes(bytes) => state.reading().push_bytes(&bytes)?,
                Chunk::Units(units) => state.reading().push_units(&units)?,
            }
        }
        match self.then {
            Then::Stop => Ok(None),
            Then::Finish => state.finish().map(Some),
            Then::Work => state.result().work().map(|()| None),
        }
    }
}

impl Task for ReadTask {
    type Output = ferromap_core::Result<Option<Report>>;
    type JsValue = Option<Report>;

    fn compute(&mut self) -> Result<Self::Output> {
        // A panic that left this thread would end the process.
        let panicked =
            |_| Err(Error::new(ErrorClass::Error, "INTERNAL", "reading the text failed"));
        Ok(catch_unwind(AssertUnwindSafe(|| self.run())).unwrap_or_else(panicked))
    }

    fn resolve(&mut self, env: Env, output: Self::Output) -> Result<Self::JsValue> {
        output.or_throw(&env)
    }
}
