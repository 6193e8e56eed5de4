//! A second thread, where the system has one to give.

use std::panic::resume_unwind;
use std::sync::{Mutex, OnceLock};
use std::thread;

pub fn has_second_core() -> bool {
    static ANSWER: OnceLock<bool> = OnceLock::new();
    *ANSWER.get_or_init(|| thread::available_parallelism().is_ok_and(|cores| cores.get() > 1))
}

/// Runs both, side by side if it can.
pub fn join<A, B: Send>(mine: impl FnOnce() -> A, theirs: impl FnOnce() -> B + Send) -> (A, B) {
    // The first thread to be ready takes the job: the thread may be refused, or be slow to start.
    let job = Mutex::new(Some(theirs));
    let take_job = || {
        let taken = job.lock().expect("nothing panics under the lock").take();
        taken.map(|theirs| theirs())
    };
    thread::scope(|scope| {
        let spawn = || thread::Builder::new().spawn_scoped(scope, take_job).ok();
        let helper = has_second_core().then(spawn).flatten();
        let first = mine();
        let wait = || helper?.join().unwrap_or_else(|panic| resume_unwind(panic));
        (first, take_job().or_else(wait).expect("one of the threads took the job"))
    })
}
