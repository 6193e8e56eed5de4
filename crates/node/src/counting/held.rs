//! Lexicons by number. A method of a napi-rs class spends longer on finding and borrowing its object
//! than a trie does on a look-up, so the calls for one key are functions that take this number.

use std::cell::{Cell, Ref, RefCell};
use std::ops::Deref;
use std::rc::{Rc, Weak};

use ferromap_core::counting::Lexicon;
use napi::{Env, Result};

use crate::OrThrow;

#[derive(Default)]
struct Registry {
    by_id: Vec<Weak<Held>>,
    free_ids: Vec<u32>,
}

thread_local! {
    static REGISTRY: RefCell<Registry> = RefCell::default();
}

pub struct Held {
    lexicon: RefCell<Lexicon>,
    reported: Cell<i64>,
}

impl Held {
    pub fn of(id: u32) -> Rc<Self> {
        let held = REGISTRY.with_borrow(|registry| registry.by_id[id as usize].upgrade());
        held.expect("the facade keeps the lexicon alive")
    }

    pub fn lexicon(&self) -> Ref<'_, Lexicon> {
        self.lexicon.borrow()
    }

    /// The bytes that V8 was told of.
    pub fn reported(&self) -> i64 {
        self.reported.get()
    }

    pub fn change<T>(
        &self,
        env: &Env,
        change: impl FnOnce(&mut Lexicon) -> ferromap_core::Result<T>,
    ) -> Result<T> {
        let result = change(&mut self.lexicon.borrow_mut());
        let bytes = self.lexicon().memory_usage() as i64;
        if bytes != self.reported() {
            env.adjust_external_memory(bytes - self.reported())?;
            self.reported.set(bytes);
        }
        result.or_throw(env)
    }
}

/// Owns a lexicon and its number.
pub struct Handle {
    held: Rc<Held>,
    id: u32,
}

impl Handle {
    pub fn new(lexicon: Lexicon) -> Self {
        let held = Rc::new(Held { lexicon: RefCell::new(lexicon), reported: Cell::new(0) });
        let id = REGISTRY.with_borrow_mut(|Registry { by_id, free_ids }| {
            let id = free_ids.pop().unwrap_or_else(|| {
                by_id.push(Weak::new());
                by_id.len() as u32 - 1
            });
            by_id[id as usize] = Rc::downgrade(&held);
            id
        });
        Self { held, id }
    }

    pub fn id(&self) -> u32 {
        self.id
    }
}

impl Deref for Handle {
    type Target = Held;

    fn deref(&self) -> &Held {
        &self.held
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // At the end of a thread the registry may have gone first.
        _ = REGISTRY.try_with(|registry| {
            let Registry { by_id, free_ids } = &mut *registry.borrow_mut();
            by_id[self.id as usize] = Weak::new();
            free_ids.push(self.id);
        });
    }
}
