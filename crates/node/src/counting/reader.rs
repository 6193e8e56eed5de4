//! Reads a text or a frequency list, on this thread or in tasks on the thread pool.
//!
//! A task owns all that it touches, its chunks included, so it may outlive the reader and its worker.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ferromap_core::counting::frequencies::{Columns, ListOptions};
use ferromap_core::counting::text::{Counted, Split};
use ferromap_core::counting::{Lexicon, Outcome, Reading};
use ferromap_core::{Error, ErrorClass};
use napi::bindgen_prelude::{AsyncTask, Utf16String};
use napi::{Env, JsString, Result, Task};
use napi_derive::napi;

use super::held;
use super::pages;
use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi(string_enum = "lowercase")]
pub enum SplitName {
    Words,
    Whitespace,
    Lines,
    Chars,
}

#[napi(string_enum = "kebab-case")]
pub enum ColumnsName {
    WordCount,
    CountWord,
    Word,
}

#[napi(object)]
pub struct Report {
    pub tokens: f64,
    pub encoding: String,
    pub malformed: f64,
}

#[derive(Default)]
struct State {
    reading: Option<Reading>,
    blank: Option<Lexicon>,
    outcome: Option<Outcome>,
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

    fn finish(&mut self) -> ferromap_core::Result<Report> {
        let reading = self.reading.take().expect("the reader was started");
        let Counted { entries, tokens, decoded } = reading.finish()?;
        self.outcome = Some(Outcome::prepare(entries, self.blank.take())?);
        Ok(Report {
            tokens: tokens as f64,
            encoding: decoded.encoding,
            malformed: decoded.malformed as f64,
        })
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

    pub fn take_outcome(&self) -> Outcome {
        self.with_state(|state| state.outcome.take()).expect("the reader has finished")
    }

    fn task(&self, finishes: bool) -> AsyncTask<ReadTask> {
        let (state, chunks) = (self.state.borrow().clone(), self.queue.take());
        AsyncTask::new(ReadTask { state, chunks, finishes })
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
        let split = match split {
            SplitName::Words => Split::Words,
            SplitName::Whitespace => Split::Whitespace,
            SplitName::Lines => Split::Lines,
            SplitName::Chars => Split::Chars,
        };
        self.start(env, Reading::of_text(encoding.as_deref(), split, lowercase))
    }

    #[napi(catch_unwind)]
    pub fn start_list(
        &self,
        env: &Env,
        encoding: Option<String>,
        lowercase: bool,
        columns: Option<ColumnsName>,
        header: Option<bool>,
    ) -> Result<()> {
        let columns = columns.map(|name| match name {
            ColumnsName::WordCount => Columns::WordCount,
            ColumnsName::CountWord => Columns::CountWord,
            ColumnsName::Word => Columns::Word,
        });
        self.start(
            env,
            Reading::of_list(encoding.as_deref(), ListOptions { columns, header, lowercase }),
        )
    }

    /// Lets go of everything. A task that is still running frees the rest when it ends.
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
        self.task(false)
    }

    /// If the lexicon `target`, which the result is for, is empty, finishing also builds its trie and its index.
    #[napi(catch_unwind)]
    pub fn prepare_for(&self, env: &Env, target: f64) -> Result<()> {
        let blank = held::read(env, target, |target| {
            target.trie().is_empty().then(|| target.empty_like()).transpose()
        })?;
        self.with_state(|state| state.blank = blank);
        Ok(())
    }

    /// Reads the queue and finishes, off this thread.
    #[napi(catch_unwind, ts_return_type = "Promise<Report>")]
    pub fn finish_queue(&self) -> AsyncTask<ReadTask> {
        self.task(true)
    }

    #[napi(catch_unwind)]
    pub fn take_entries<'env>(&self, env: &'env Env, page: ViewMut<f64>) -> Result<JsString<'env>> {
        pages::of_entries(env, self.take_outcome().into_entries().or_throw(env)?, page)
    }
}

pub struct ReadTask {
    state: Shared,
    chunks: Vec<Chunk>,
    finishes: bool,
}

impl ReadTask {
    fn run(&mut self) -> ferromap_core::Result<Option<Report>> {
        let mut state = self.state.lock();
        for chunk in self.chunks.drain(..) {
            match chunk {
                Chunk::Bytes(bytes) => state.reading().push_bytes(&bytes)?,
                Chunk::Units(units) => state.reading().push_units(&units)?,
            }
        }
        self.finishes.then(|| state.finish()).transpose()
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
